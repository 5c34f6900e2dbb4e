using System.Text;
using ReserveRisk.Engine;
using ReserveRisk.Reports.Charts;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports.Exports.Report;

/// <summary>The committee's report: one HTML file with no script and no outside request, laid out for A4.</summary>
internal static class HtmlReport
{
    // Past these, the report would be too long to read, and it points to the workbook.
    private const int MostLinesInFull = 12, MostFindings = 30;

    public static void Write(RunPack pack, Stream stream)
    {
        var (page, run) = (new ReportPage(), pack.Run);
        page.Add($"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>Reserve risk at {run.ValuationDate:O}, run {run.Id}</title><style>
            """);
        page.AddTrusted(StyleSheet());
        page.Add($$"""
            @page { @bottom-left { content: "Reserve risk at {{run.ValuationDate:O}}, run {{run.Id}}, {{pack.Standing}}"; } }
            </style></head><body><main>
            <header><p class="kicker">ReserveRisk · one-year reserve risk · Solvency II</p>
            <h1>Reserve risk at {{run.ValuationDate:d MMMM yyyy}}</h1>
            <p>Run {{run.Id}} · {{ResultJson.Name(run.Status)}} ·
            <span class="standing {{pack.Standing}}">{{Standing(pack)}}</span></p></header>
            """);
        Headline(page, pack);
        Banner(page, pack);
        Findings(page, pack);
        WhatItIs(page, pack);
        WhyItMoved(page, pack);
        WhetherItHeld(page, pack);
        page.AddTrusted("<section><h2>The model's limits</h2><ul>");
        foreach (var limit in ModelLimits.All)
        {
            page.Add($"<li>{limit}</li>");
        }

        page.AddTrusted("</ul></section><section><h2>Where it came from</h2>");
        page.AddTable(ProvenanceTables.Provenance(pack));
        page.AddTable(ProvenanceTables.Data(run));
        page.AddTrusted("</section>");
        Appendix(page, pack);
        page.AddTrusted("</main></body></html>");
        stream.Write(Encoding.UTF8.GetBytes(page.ToString()));
    }

    private static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
    }

    private static string Standing(RunPack pack) => pack.Run switch
    {
        { Withdrawn: { } withdrawn } => $"Withdrawn by {withdrawn.By} on {withdrawn.At.UtcDateTime:yyyy-MM-dd}",
        { Official: true, Approvals: [.., var last] } => $"Official: approved by {last.By} on {last.At.UtcDateTime:yyyy-MM-dd}",
        { Approvals.Count: > 0 } => "Superseded by a later approval",
        _ => "Draft: not approved",
    };

    private static void Headline(ReportPage page, RunPack pack)
    {
        var (total, bridge) = (pack.Run.Total!, pack.Run.Bridge);
        var scale = Show.Scale(total);
        void Tile(string label, string figure, string? remark) =>
            page.Add($"<div class=\"tile\"><span>{label}</span><strong>{figure}</strong><span>{remark}</span></div>");

        page.AddTrusted("<div class=\"tiles\">");
        var error = $"± {Figures.Amount(total.ScrStandardError, scale)} Monte Carlo error";
        Tile(Show.In("SCR", LineBasis.Money(total.Currency, total.Unit)), Figures.Amount(total.Scr, scale),
            total.Scr is null ? "no figure for the company" : error);
        Tile("Change", Figures.Change(bridge?.Total?.Change, scale),
            bridge?.Total is null ? "no SCR to compare" : $"since {bridge.FromDate:O}");
        Tile("SCR over best estimate", Figures.Percent(Figures.Share(total.Scr, total.BestEstimate)),
            total.IsComplete ? $"of {Figures.Amount(total.BestEstimate, scale)}" : null);
        Tile("Standard formula", Figures.Amount(total.StandardFormula?.Charge, scale),
            total.StandardFormula?.Charge is null ? "needs every line's segment and figure" : "on the same lines");
        page.AddTrusted("</div>");
        if (CalibratedGap.InWords(total) is { } calibrated)
        {
            page.Add($"<p>{calibrated}</p>");
        }
    }

    private static void Banner(ReportPage page, RunPack pack)
    {
        if (pack.Run.Settings.Errors != ErrorSources.All)
        {
            page.AddTrusted("<p class=\"banner\">Only part of the error was simulated: this SCR is not for reporting.</p>");
        }
    }

    // However many findings there are, every one that takes an answer is printed with it.
    private static void Findings(ReportPage page, RunPack pack)
    {
        var shown = pack.Run.Findings.Where((finding, index) => index < MostFindings || finding.NeedsReason).ToList();
        page.Add($"<section><h2>Findings</h2><p>{FindingTables.Verdict(pack.Run.Findings).Written}.</p><ul>");
        foreach (var finding in shown)
        {
            page.Add($"<li><strong>{FindingTables.SubjectAndWeight(finding)}.</strong> {finding.Message}");
            page.Add($"<span class=\"note\">[{finding.Code}: {FindingTables.Status(finding).Written}]</span>");
            if (finding.Reason is { } reason)
            {
                page.Add($"<br><em>Answer: {reason}</em>");
            }

            page.AddTrusted("</li>");
        }

        if (pack.Run.Findings.Count > shown.Count)
        {
            page.Add($"<li>{pack.Run.Findings.Count - shown.Count} more, which the workbook lists.</li>");
        }

        page.AddTrusted("</ul></section>");
    }

    private static void WhatItIs(ReportPage page, RunPack pack)
    {
        var total = pack.Run.Total!;
        page.AddTrusted("<section><h2>What it is</h2>");
        HistoryPoint[] points = [.. pack.History.Select(HistoryPoint.Of)];
        if (points.Where(point => point.Scr is not null).ToList() is [_, .., var latest])
        {
            SvgChart.Add(page, HistoryCharts.Scr(points, latest, withStandardFormula: true));
        }

        page.AddTable(CompanyTables.Lines(pack.Run.Lines, total));
        page.AddTable(CompanyTables.Totals(total));
        if (BookedTables.Reconciliation(pack.Run.Lines, total) is { } booked)
        {
            page.AddTable(booked);
        }

        foreach (var table in new[] { ViewTables.OfCompany(total), ViewTables.ByLine(pack.Run.Lines) }.OfType<ReportTable>())
        {
            page.AddTable(table);
        }

        if (total.StandardFormula is { } formula)
        {
            page.AddTable(CapitalTables.Segments(total, formula));
        }

        if (total is { Scr: not null, Cdr.Histogram.Width: > 0 })
        {
            SvgChart.Add(page, DistributionCharts.Cdr(total)!);
        }

        page.AddTrusted("</section>");
    }

    private static void WhyItMoved(ReportPage page, RunPack pack)
    {
        page.AddTrusted("<section><h2>Why it moved</h2>");
        if (pack.Run.Bridge is not { } bridge)
        {
            page.AddTrusted("<p>No bridge is stored for this run.</p></section>");
            return;
        }

        if (bridge is { Total: { } movement, FromDate: { } from })
        {
            SvgChart.Add(page, ReviewCharts.Waterfall(movement, from, pack.Run.ValuationDate));
            foreach (var table in BridgeTables.Of(bridge, movement))
            {
                page.AddTable(table);
            }
        }

        if (bridge.Total is null || bridge.Lines.Count > 1)
        {
            foreach (var table in BridgeTables.ByLine(bridge))
            {
                page.AddTable(table);
            }
        }

        foreach (var notice in bridge.Notices)
        {
            page.Add($"<p>{notice.Message}</p>");
        }

        page.AddTrusted("</section>");
    }

    private static void WhetherItHeld(ReportPage page, RunPack pack)
    {
        var record = pack.TrackRecord;
        page.AddTrusted("<section><h2>Whether it held</h2>");
        if (record.Years is [.., var latest])
        {
            page.AddTable(BacktestTables.YearByYear(record.Years));
            page.AddTable(BacktestTables.OneYear(latest, latest.Lines) with { OwnNote = null });
            page.AddTable(BacktestTables.Breaches(record));
            page.AddTable(BacktestTables.Methods("Each method, on the lines", record.Methods));
        }
        else
        {
            page.AddTrusted("<p>No prediction is a year old yet, so none can be set against what happened.</p>");
        }

        foreach (var table in StressTables.Of(pack.Run.Total!, isBrief: true))
        {
            page.AddTable(table);
        }

        page.AddTable(SensitivityTables.Cases(pack.Sensitivities));
        if (pack.Convergence is { Total.Count: > 1 } convergence)
        {
            page.AddTable(SensitivityTables.Convergence(convergence.OfCompany()));
        }

        page.AddTrusted("</section>");
    }

    private static void Appendix(ReportPage page, RunPack pack)
    {
        if (pack.Run.Lines.Count > MostLinesInFull)
        {
            page.Add(
                $"<p>With more than {MostLinesInFull} lines, their own figures and assumptions are left to the workbook.</p>");
            return;
        }

        page.AddTable(AssumptionTables.Departures(pack));
        foreach (var line in pack.Run.Lines.Where(line => line.Status == LineStatus.Valued))
        {
            page.Add($"<section class=\"line\"><h2>Line {line.Name}</h2>");
            page.Add($"<p>Basis: {line.Basis.Describe()}. Tail factor: {Figures.Factor(line.Tail?.Factor)}.</p>");
            if (line.Simulation is { Cdr.Histogram.Width: > 0 } paths)
            {
                SvgChart.Add(page, DistributionCharts.Cdr(line, paths));
            }

            page.AddTable(LineTables.Errors(line));
            if (line.SelectedFactors is not null)
            {
                page.AddTable(LineTables.Factors(line));
            }

            if (line.PaidAndIncurred is not null)
            {
                page.AddTable(IncurredTables.Projections(line)!);
                page.AddTable(IncurredTables.ByOrigin(line)!);
            }

            if (VarianceTables.Pooled(line) is { } pooled)
            {
                page.AddTable(pooled);
            }

            if (line.Challengers.Count > 0)
            {
                page.AddTable(LineTables.Challengers(line));
            }

            page.AddTrusted("</section>");
        }
    }
}
