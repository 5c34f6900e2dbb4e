using System.Text;
using ReserveRisk.Reports.Charts;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Exports.Report;

/// <summary>The committee's report: one HTML file with no script and no outside request, laid out for A4.</summary>
internal static class HtmlReport
{
    // Past these, the report would be too long to read, and it points to the workbook.
    private const int MostLinesInFull = 12, MostAssumptions = 150;

    public static void Write(RunPack pack, Stream stream)
    {
        var (page, run) = (new ReportPage(), pack.Run);
        var company = pack.CompanyName is { } name ? $"{name}: " : "";
        page.Add($"""
            <!doctype html>
            <html lang="en"><head><meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">
            <meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'">
            <title>{company}Reserve risk at {run.ValuationDate:O}, run {run.Id}</title><style>
            """);
        page.AddTrusted(StyleSheet());
        page.Add($$"""
            @page { @bottom-left { content: "Reserve risk at {{run.ValuationDate:O}}, run {{run.Id}}, {{pack.Standing}}"; } }
            </style></head><body><main>
            """);
        new BoardPage(page, pack).Write();
        WhatItIs(page, pack);
        WhyItMoved(page, pack);
        WhetherItHeld(page, pack);
        page.AddTrusted("<section><h2>The model's limits</h2><ul>");
        foreach (var limit in ModelLimits.All)
        {
            page.Add($"<li>{limit}</li>");
        }

        page.AddTrusted("</ul></section>");
        Assumptions(page, pack);
        EachLine(page, pack);
        page.AddTrusted("<section class=\"appendix\"><h2>Appendix: where it came from</h2>");
        page.AddTable(ProvenanceTables.Provenance(pack));
        page.AddTable(ProvenanceTables.Data(run));
        AddAssumptions(page, RegisterTables.Recorded(pack.Register));
        page.AddTrusted("</section>");
        page.AddTrusted("</main></body></html>");
        stream.Write(Encoding.UTF8.GetBytes(page.ToString()));
    }

    private static string StyleSheet()
    {
        using var reader = new StreamReader(typeof(HtmlReport).Assembly.GetManifestResourceStream("report.css")!);
        return reader.ReadToEnd();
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
        // The first page has said why there is no bridge.
        if (pack.Run.Bridge is not { FromRun: not null } bridge)
        {
            return;
        }

        page.AddTrusted("<section><h2>Why it moved, step by step</h2>");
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

        AddAssumptions(page, AssumptionTables.Since(bridge, pack.AssumptionChanges));
        foreach (var notice in bridge.Notices)
        {
            page.Add($"<p>{BrowserWords.Of(notice.Message)}</p>");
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
            if (BacktestTables.ViewsOfYear([latest.Total]) is { } views)
            {
                page.AddTable(views);
            }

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
            page.AddTable(SensitivityTables.Convergence(convergence.OfCompany(), Show.Scale(pack.Run.Total!)));
        }

        page.AddTrusted("</section>");
    }

    private static void Assumptions(ReportPage page, RunPack pack)
    {
        var isWide = pack.Register.Entries.Count > 0;
        page.Add($"<section class=\"{(isWide ? "wide" : "")}\"><h2>The assumptions</h2>");
        page.Add($"<p>{(isWide ? null : "No judgement departs from the defaults.")}</p>");
        AddAssumptions(page, RegisterTables.Judgements(pack.Register));
        page.AddTrusted("</section>");
    }

    private static void AddAssumptions(ReportPage page, ReportTable table)
    {
        page.AddTable(table.Slice(0, MostAssumptions));
        if (table.Rows.Count > MostAssumptions)
        {
            page.Add($"<p>These are the first {MostAssumptions} of {table.Rows.Count:N0}. The workbook has them all.</p>");
        }
    }

    private static void EachLine(ReportPage page, RunPack pack)
    {
        if (pack.Run.Lines.Count > MostLinesInFull)
        {
            page.Add($"<p>With more than {MostLinesInFull} lines, their own figures are left to the workbook.</p>");
            return;
        }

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
