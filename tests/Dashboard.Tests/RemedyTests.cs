using System.Text.Encodings.Web;
using System.Text.RegularExpressions;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Reports;

namespace ReserveRisk.Tests.Dashboard;

public sealed partial class RemedyTests(SampleSite sample)
{
    [Fact]
    public void Every_finding_and_every_notice_with_a_remedy_has_its_place_in_the_table()
    {
        var notices = Rows("docs/notices.md");
        var toMend = notices.Where(cells => cells[1] != "Info" && cells[^1].Split(',')[0] is not ("" or "None"));
        var findings = Codes(Rows("docs/findings.md")).ToList();

        Assert.Contains("no-tail", Codes(toMend));
        Assert.Empty(Codes(toMend).Union(findings).Except(Remedy.ByCode.Keys));
        Assert.Empty(Remedy.ByCode.Keys.Except(Codes(notices)).Except(findings));
    }

    [Fact]
    public async Task Each_remedy_s_link_leads_to_its_control()
    {
        using var visitor = sample.Site.TokenHolder();
        var run = sample.Site.Store.Read(db => db.FindRunSummary(3))!;
        var links = Remedy.ByCode.Where(code => code.Value != Remedy.OfRefusal)
            .SelectMany(code => new[] { "../x", null }.Select(line => Links.To(run, new Finding(code.Key, line, "", false))))
            .OfType<string>().Distinct().Select(link => link.Split('#'));

        foreach (var page in links.GroupBy(link => link[0]))
        {
            var html = await visitor.Html(page.Key);
            Assert.All(page.SelectMany(link => link[1..]), control => Assert.Contains($" id=\"{control}\"", html));
        }

        var refusal = new Finding("a-new-refusal", "motor", "", false) { Severity = Severity.Error };
        Assert.Equal("/runs/3/line/assumptions?name=motor#remedies", Links.To(run, refusal));
        Assert.Contains("#assumptions.tail\">Set the tail", await visitor.Html("/"));
    }

    [Fact]
    public void A_finding_on_several_lines_leads_to_each_one_s_control_or_to_the_page_that_has_them_all()
    {
        var run = sample.Site.Store.Read(db => db.FindRunSummary(3))!;
        string LinksOf(string code, params string[] lines)
        {
            using var html = new StringWriter();
            var remark = Remark.Of(run, [new Finding(code, null, "", false) { Lines = lines }])[0];
            remark.ToRemedy!.WriteTo(html, HtmlEncoder.Default);
            return html.ToString();
        }

        Assert.Matches(
            "^Set the tail: <a .*name=a#assumptions.tail\">a</a>, <a .*#assumptions.tail\">&lt;b&gt;</a>.$",
            LinksOf("no-tail", "a", "<b>"));
        Assert.EndsWith("#change\">8 more</a>.", LinksOf("no-tail", [.. Enumerable.Range(1, 20).Select(line => $"{line}")]));
        Assert.Contains("/data/set-up", LinksOf("added-rank-by-rank", "a", "b"));
    }

    [Fact]
    public async Task A_run_links_to_a_retired_line_s_books_and_to_the_paths_of_its_views()
    {
        await using var site = await Site.Start();
        using var visitor = site.TokenHolder();
        SampleSite.Load(site, "kept", "gone");
        SampleSite.Configure(site, settings =>
        {
            var usual = settings.OtherLines;
            var retired = usual with { Basis = usual.Basis with { LastValuationDate = new(2025, 12, 31) } };
            return (settings with { Company = settings.Company with { Discount = true } }).WithLine("gone", retired);
        });
        var run = await site.Run("2026-03-31");
        var page = WebUtility.HtmlDecode(await visitor.Html($"/runs/{run}"));

        var books = $"/runs/{run}/line/assumptions?name=gone";
        Assert.Contains($"{books}#books.bookedReserves", page);
        Assert.Contains(" id=\"books.bookedReserves\"", await visitor.Html(books));
        var paths = $"/api/runs/{run}/export?format=csv&view=discounted";
        Assert.Contains(paths, page);
        Assert.Contains("discounted", await visitor.Html(paths));
        Assert.DoesNotContain("view=ceded", page);
    }

    [Theory]
    [InlineData("Set newestOriginShare for an age of 6 months.", "Set \"Newest origin's share\" for an age of 6 months.")]
    [InlineData("If they do, retire a line with `reserverisk retire`.", "If they do, retire a line.")]
    [InlineData("lines.myLine: schedule.lastDate is early.", "myLine: \"Last date\" is early.")]
    public void A_page_names_the_control_and_not_the_key_or_the_command(string stored, string shown) =>
        Assert.Equal(shown, BrowserWords.Of(stored));

    private static List<string[]> Rows(string file) => [.. File.ReadLines(Checkout.File(file))
        .Where(line => line.StartsWith("| `", StringComparison.Ordinal))
        .Select(line => line[1..^1].Split('|', StringSplitOptions.TrimEntries))];

    private static IEnumerable<string> Codes(IEnumerable<string[]> rows) =>
        rows.SelectMany(cells => Code().Matches(cells[0])).Select(code => code.Groups[1].Value);

    [GeneratedRegex("`([^`]+)`")]
    private static partial Regex Code();
}
