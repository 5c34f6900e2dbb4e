using System.Text.RegularExpressions;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Review.Findings;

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
