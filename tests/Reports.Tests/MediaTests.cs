using System.Text.Encodings.Web;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Reports.Charts;
using ReserveRisk.Reports.Exports.Report;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Reports.Tables;
using static ReserveRisk.Pipeline.Tests.Harness.ReviewStore;

namespace ReserveRisk.Reports.Tests;

/// <summary>One definition reads the same on a page, in the terminal, in the workbook and in the report.</summary>
public sealed class MediaTests(PostgreSqlServer server)
{
    private static readonly Func<ReportTable, string[][]>[] EveryMedium =
        [Rendered.OnPage, Rendered.InTerminal, Rendered.InWorkbook, Rendered.InReport];

    [Fact]
    public void Every_medium_writes_each_kind_of_figure_alike_and_keeps_users_text_as_text()
    {
        const string Name = "=1+<b>[red]&amp;";
        ReportTable table = TableBuilder.Of("Kinds", [1234.5678])
            .Text("Name", _ => Name)
            .Label("Date", _ => new DateOnly(2025, 12, 31))
            .Amount("Amount", amount => -amount)
            .Change("Change", amount => amount)
            .Count("Count", _ => 12_000)
            .Figure("Factor", _ => Entry.Factor(1.0004949))
            .Figure("σ", _ => Entry.Sigma(0.036249))
            .Figure("Relative", _ => Entry.PercentChange(0.1234))
            .Figure("Percentile", _ => Entry.Percentile(0.0042));

        Assert.All(EveryMedium, render => Assert.Equal<string[]>(
            [
                ["Name", "Date", "Amount", "Change", "Count", "Factor", "σ", "Relative", "Percentile"],
                [Name, "2025-12-31", "-1,234.57", "+1,234.57", "12,000", "1.00049", "3.62%", "+12.3%", "0.42%"],
            ],
            render(table)));
    }

    [Fact]
    public void A_medium_leaves_out_only_its_detail_and_the_workbook_has_everything()
    {
        ReportTable table = TableBuilder.Of("Detail", [1])
            .Count("Always", one => one)
            .Count("Wide", one => one).Detail().Explained("Wide is detail.")
            .Count("Off the page", one => one).Detail(Media.Page);

        Assert.Equal(["Always", "Wide"], Rendered.OnPage(table)[0]);
        Assert.Equal(["Always", "Off the page"], Rendered.InTerminal(table)[0]);
        Assert.Equal(["Always", "Off the page"], Rendered.InReport(table)[0]);
        Assert.Equal(["Always", "Wide", "Off the page"], Rendered.InWorkbook(table)[0]);
        Assert.Equal(("Wide is detail.", null), (table.For(Media.Page).Note, table.For(Media.Report).Note));
    }

    [Fact]
    public void Rows_in_one_money_share_their_decimals_and_a_shared_money_moves_to_the_title()
    {
        static ReportTable Of(params (string Money, double Amount)[] rows) =>
            TableBuilder.Of("Lines", rows).Money(row => row.Money).Amount("SCR", row => row.Amount);

        var mixed = Of(("EUR", 50_000), ("EUR", 12.34), ("USD millions", 12.34));
        Assert.Equal(["SCR", "50,000", "12", "12.34"], Rendered.InReport(mixed).Select(row => row[1]));
        Assert.Equal(("Lines", "Lines, in EUR"), (mixed.Title, Of(("EUR", 1), ("EUR", 2)).Title));
    }

    [Fact]
    public void Own_sigma_is_the_undertaking_s_estimate_and_USP_sigma_the_blend_in_every_medium()
    {
        using var test = Company(server);
        var total = test.Run().Total!;
        var formula = total.StandardFormula!;
        var motor = formula.Segments.Single(segment => segment.Lines.Contains("motor"));
        var credibility = motor.Method2.Credibility!.Value;
        var own = motor.Method2.OwnSigma!.Value;
        Assert.NotEqual($"{100 * own:F2}%", $"{100 * motor.Method2.Sigma:F2}%");
        Assert.InRange(motor.Method2.Sigma!.Value, credibility * own, motor.StandardSigma);

        Assert.All(EveryMedium, render =>
        {
            var (usps, segments) = (render(CapitalTables.Usps(formula)), render(CapitalTables.Segments(total, formula)));
            var method2 = usps.Single(row => row[0] == motor.Name && row[1] == "2");
            Assert.Equal($"{100 * own:F2}%", method2[usps[0].IndexOf("Own σ")]);
            Assert.Equal($"{100 * motor.Method2.Sigma:F2}%", method2[usps[0].IndexOf("USP σ")]);
            var segment = segments.Single(row => row[0] == motor.Name);
            Assert.Equal($"{100 * motor.UspSigma:F2}%", segment[segments[0].IndexOf("USP σ")]);
            Assert.DoesNotContain(segments[0], heading => heading.Contains("Own"));
        });
    }

    [Fact]
    public void A_run_s_figures_stand_under_the_same_headings_in_every_medium()
    {
        using var test = Company(server);
        var run = test.Run();
        var motor = run.Line("motor");

        Assert.All(EveryMedium, render =>
        {
            var (lines, errors) = (render(CompanyTables.Lines(run.Lines, run.Total)), render(LineTables.Errors(motor)));
            Assert.Equal($"{motor.Scr:N0}", lines.Single(row => row[0] == "motor")[lines[0].IndexOf("SCR")]);
            Assert.Equal($"{motor.ClosedForm!.Total.Process:N0}", errors[^1][errors[0].IndexOf("Process")]);
        });
    }

    [Fact]
    public void A_chart_marks_the_same_scr_on_a_page_and_in_the_report()
    {
        using var test = Company(server);
        var run = test.Run();
        var chart = DistributionCharts.Cdr(run.Total!)!;
        using var page = new StringWriter();
        var report = new ReportPage();

        chart.ToHtml().WriteTo(page, HtmlEncoder.Default);
        SvgChart.Add(report, chart);

        Assert.All([page.ToString(), report.ToString()], html => Assert.Contains($"SCR {run.Scr():N0}", html));
        Assert.Throws<NotSupportedException>(() => SvgChart.Add(report, chart with { LogValues = true }));
    }
}
