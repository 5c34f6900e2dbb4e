using System.Net;
using System.Text;
using ClosedXML.Excel;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Reports.Exports;
using static ReserveRisk.Pipeline.Tests.Harness.ReviewStore;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Reports.Tests;

public sealed class BoardPageTests(PostgreSqlServer server)
{
    [Fact]
    public async Task A_signed_report_opens_with_the_board_s_page_and_has_its_effects_unasked()
    {
        using var test = Company(server);
        var before = test.Reviewed(YearBefore);
        var plain = test.Run();
        test.Assume("motor", new() { Tail = new() { UltimateAge = 14 } });
        test.Change(all => all with { Company = all.Company with { Name = "<b>Acme</b> & Co" } });
        var run = test.Reviewed();
        Assert.Contains("have not been worked out", await Html(test, run.Id));
        Approve(test, run.Id, "Reserves are <adequate>.");
        var entries = test.Count("log_entries");

        var html = await Html(test, run.Id);
        using var book = new XLWorkbook(await Export(test, run.Id, ExportFormat.Excel));

        var first = FirstPage(html);
        string[] inOrder =
        [
            "<h1><b>Acme</b> & Co</h1>", "Official: approved by Reviewer", $"{run.Scr():N0}", $"{run.Total!.CalibratedScr:N0}",
            $"{run.Total.StandardFormula!.Charge:N0}", $"from {before.Scr():N0} at 31 December 2008",
            "Changed assumptions for motor added", "Answer: Accepted", "Reserves are <adequate>.",
        ];
        Assert.All(inOrder, text => Assert.Contains(text, first));
        Assert.Equal(inOrder, inOrder.OrderBy(text => first.IndexOf(text, StringComparison.Ordinal)));
        Assert.DoesNotMatch("<b>Acme|<adequate>|ultimateAge", html);
        Assert.DoesNotMatch("[0-9a-f]{64}", html[..html.IndexOf("Appendix:", StringComparison.Ordinal)]);
        Assert.Contains($"+{run.Scr() - plain.Scr():N0}", html);
        Assert.Equal(entries, test.Count("log_entries"));

        var sheet = book.Worksheet("Register");
        var row = sheet.CellsUsed().Single(cell => cell.GetString().StartsWith("A tail is fitted", StringComparison.Ordinal));
        IXLCell Under(string heading) => sheet.Cell(
            row.Address.RowNumber, sheet.Row(2).CellsUsed().Single(cell => cell.GetString() == heading).Address.ColumnNumber);
        Near.Equal(run.Scr() - plain.Scr(), Under("Effect on the SCR").Value.GetNumber(), 1e-12);
        Assert.Equal(("Author", "Reviewer"), (Under("Author").GetString(), Under("Approver").GetString()));
        Assert.Equal(new DateTime(2010, 1, 5), Under("Written on").Value.GetDateTime());
    }

    [Fact]
    public async Task A_run_that_is_not_the_official_one_says_so_first()
    {
        using var test = Company(server);
        var (superseded, official, draft, withdrawn) = (test.Run().Id, test.Run().Id, test.Run().Id, test.Run().Id);
        Approve(test, superseded, null);
        Approve(test, official, null);
        RunWithdrawal.Withdraw(test.Store, withdrawn, TestStore.Starter, "A slip");
        test.Import("empty", TestClaims.Nothing);
        var incomplete = test.Run().Id;

        Assert.DoesNotContain("class=\"banner\"", FirstPage(await Html(test, official)));
        Assert.Contains("This run is superseded", FirstPage(await Html(test, superseded)));
        Assert.Contains("This is a draft", FirstPage(await Html(test, draft)));
        Assert.Contains("must not be used. The reason: A slip", FirstPage(await Html(test, withdrawn)));
        Assert.Contains("no figure for the company: the run is incomplete", FirstPage(await Html(test, incomplete)));
    }

    [Fact]
    public async Task What_does_not_fit_the_first_page_follows_it_whole()
    {
        using var test = Company(server);
        var id = test.Run().Id;
        var commentary = string.Join(' ', Enumerable.Range(0, 900).Select(word => $"word{word}"));
        var answer = string.Join(' ', Enumerable.Repeat("Because.", 300));
        RunReview.Approve(test.Store, id, TestStore.Reviewer, new(answer) { Commentary = commentary }, Cancellation);

        var html = WebUtility.HtmlDecode(await Html(test, id));

        var findings = test.Report(id).Findings;
        Assert.Contains(findings, finding => finding.Reason == answer);
        Assert.All(["word0 word1", "(in full overleaf)", "Overleaf: "], text => Assert.Contains(text, FirstPage(html)));
        Assert.DoesNotContain("word899", FirstPage(html));
        Assert.All(findings.Select(finding => finding.Message).Append(commentary), text => Assert.Contains(text, html));
    }

    private static void Approve(TestStore test, long id, string? commentary) =>
        RunReview.Approve(test.Store, id, TestStore.Reviewer, new("Accepted") { Commentary = commentary }, Cancellation);

    private static string FirstPage(string html) => WebUtility.HtmlDecode(
        html[html.IndexOf("<main>", StringComparison.Ordinal)..html.IndexOf("</section>", StringComparison.Ordinal)]);

    private static async Task<string> Html(TestStore test, long id) =>
        Encoding.UTF8.GetString((await Export(test, id, ExportFormat.Html)).ToArray());

    private static async Task<MemoryStream> Export(TestStore test, long id, ExportFormat format)
    {
        var stream = new MemoryStream();
        await RunExport.Prepare(test.Store, id, format, new()).WriteAsync(stream, Cancellation);
        stream.Position = 0;
        return stream;
    }
}
