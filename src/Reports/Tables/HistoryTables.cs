using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports.Tables;

/// <summary>Runs, and figures by valuation date.</summary>
internal static class HistoryTables
{
    /// <summary>Every figure that the runs have, with a partial SCR marked as such.</summary>
    public static ReportTable ByDate(IEnumerable<HistoryRow> rows) => ByDate(rows.Select(row =>
        new Dated(row)
        {
            Gap = row.PartialScr is null ? null : $"part: {Figures.Amount(row.PartialScr, row.BestEstimate)}",
            Findings = row.Findings.Count == 0 ? Figures.None : FindingTables.Verdict(row.Findings),
        }));

    /// <summary>A best estimate is given only beside an SCR.</summary>
    public static ReportTable ByDate(IEnumerable<RunSummary> runs) => ByDate(runs.Select(run =>
        new Dated(HistoryRow.Of(run) with { BestEstimate = run.Scr is null ? null : run.BestEstimate })
        {
            Error = run.ScrStandardError,
        }));

    /// <summary>Only the figures that cover the whole risk, each with its change from the date before.</summary>
    public static ReportTable ByDate(IEnumerable<(HistoryPoint Now, HistoryPoint? Before)> points) => ByDate(points.Select(each =>
    {
        var (now, before) = each;
        var whole = HistoryRow.Of(now.Run) with
        {
            Scr = now.Scr,
            BestEstimate = now.BestEstimate,
            StandardFormula = now.StandardFormula,
            Currency = now.Currency,
            Unit = now.Unit,
        };
        return new Dated(whole)
        {
            Status = Statuses.Of(now.Run),
            Gap = now.Scr is null ? now.Gap : null,
            Change = now.ChangeFrom(before),
            RelativeChange = now.RelativeChangeFrom(before),
            Line = now.Line?.Line,
        };
    }));

    public static ReportTable LineChanges(HistoryPoint company, IEnumerable<(HistoryPoint Now, HistoryPoint? Before)> lines) =>
        TableBuilder.Of(
                $"The lines at {Show.Day(company.Date)}", lines.Select(each => (each.Now, each.Before, Summary: each.Now.Line!)))
            .Text("Line", row => row.Summary.Line).Link(row => new Place.Line(row.Summary.RunId, row.Summary.Line))
            .Money(row => row.Now.Money)
            .Amount("SCR", row => row.Now.Scr)
            .Change("Change", row => row.Now.ChangeFrom(row.Before))
            .Figure(Headings.RelativeChange, row => Entry.PercentChange(row.Now.RelativeChangeFrom(row.Before)))
            .Amount("Best estimate", row => row.Now.BestEstimate)
            .Figure(Headings.ShareOfBestEstimate, row => Entry.Percent(row.Now.ShareOfBestEstimate))
            .Label("Status", row => Statuses.Of(row.Summary))
            .Label("Over time", _ => "History").Link(row => new Place.LineHistory(row.Summary.Line))
            .Scale(row => row.Now.Money == company.Money ? Math.Max(company.Scale, row.Now.Scale) : row.Now.Scale);

    public static ReportTable Runs(IEnumerable<RunSummary> runs) => TableBuilder.Of("Runs", runs)
        .Label("Run", run => $"Run {run.Id}").Link(run => new Place.Run(run.Id))
        .Label("Date", run => run.ValuationDate)
        .Label("Status", Statuses.Of)
        .Figure("SCR", run => Entry.Amount(run.FullScr, HistoryPoint.Of(run).Scale))
        .Label(ReportTable.MoneyHeading, run => run.Unit is null ? null : Show.Money(run.Currency, run.Unit))
        .Count("Lines", run => run.LineCount)
        .Count("Paths", run => run.Simulations)
        .Label("Started", run => Entry.Moment(run.At))
        .Text("By", run => run.Actor.ToString());

    private static ReportTable ByDate(IEnumerable<Dated> dates) => TableBuilder.Of("SCR by valuation date", dates)
        .Label("Date", date => date.Row.ValuationDate)
            .Link(date => date.Line is null ? new Place.Run(date.Row.Id) : new Place.Line(date.Row.Id, date.Line))
        .Count("Run", date => date.Row.Id)
        .Label("Status", date => date.Status)
        .Label("Standing", date => ResultJson.Name(date.Row.Standing)).Detail(Media.Page)
        .Money(date => LineBasis.Money(date.Row.Currency, date.Row.Unit ?? 1))
        .Figure("SCR", date => Entry.Amount(date.Row.Scr) with { Aside = date.Gap })
        .Amount(Headings.MonteCarloError, date => date.Error)
        .Change("Change", date => date.Change)
        .Figure(Headings.RelativeChange, date => Entry.PercentChange(date.RelativeChange))
        .Amount("Best estimate", date => date.Row.BestEstimate)
        .Figure(Headings.ShareOfBestEstimate, date => Entry.Ratio(date.Row.Scr, date.Row.BestEstimate)).Detail(Media.Terminal)
        .Amount("Standard formula", date => date.Row.StandardFormula)
        .Label("Findings", date => date.Findings)
        .WithoutEmptyColumns();

    private sealed record Dated(HistoryRow Row)
    {
        public Entry Status { get; init; } = Statuses.Of(Row);

        /// <summary>What stands in for an SCR that is missing.</summary>
        public string? Gap { get; init; }

        public Entry Findings { get; init; } = Entry.Blank;

        public double? Error { get; init; }

        public double? Change { get; init; }

        public double? RelativeChange { get; init; }

        public string? Line { get; init; }
    }
}
