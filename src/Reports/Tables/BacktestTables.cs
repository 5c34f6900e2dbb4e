using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Backtests;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports.Tables;

/// <summary>What happened, against what was predicted a year before.</summary>
internal static class BacktestTables
{
    private const int MostYearsAcross = 8;

    public static ReportTable EveryYearAndLine(TrackRecord record) => Years(
        "Realised against predicted",
        record.Years.SelectMany(year => year.Lines.Append(year.Total).Select(line => ((Backtest?)year, line))));

    /// <param name="years">In the order to list them.</param>
    /// <param name="line">Null for the company.</param>
    public static ReportTable YearByYear(IEnumerable<Backtest> years, string? line = null) => Years(
        $"{line ?? "The company"}, year by year",
        years.SelectMany(year => year.Lines.Append(year.Total).Where(each => each.Name == line)
            .Select(each => ((Backtest?)year, each))));

    public static ReportTable OneYear(Backtest year, IEnumerable<TestedYear> lines) =>
        Years($"The year from {year.FromDate:O} to {year.ToDate:O}, against run {year.FromRun}",
            lines.Select(line => ((Backtest?)null, line)));

    public static ReportTable OfFile(FileBacktest backtest, bool breachesOnly) => Years(
        breachesOnly ? "The lines that lost more than their SCR" : "The last year against its prediction",
        backtest.Lines.Where(line => !breachesOnly || line.Breach == true).Append(backtest.Total).OfType<TestedYear>()
            .Select(line => ((Backtest?)null, line)));

    public static ReportTable Breaches(TrackRecord record) =>
        TableBuilder.Of("Breaches against the number expected", record.ByLine)
            .Text("Line", line => line.Key).Total(Headings.Company)
            .Count("Years tested", line => line.Value.Tested).Total(Entry.Count(record.Total.Tested))
            .Count("Breaches", line => line.Value.Breaches).Total(Entry.Count(record.Total.Breaches))
            .Figure("Expected", line => Entry.Expected(line.Value.Expected)).Total(Entry.Expected(record.Total.Expected))
            .Note(record.Notices is [var overlap, ..] ? overlap.Message : null);

    public static ReportTable PercentilesByLine(TrackRecord record, IEnumerable<KeyValuePair<string, BreachCount>> lines) =>
        TableBuilder.Of("Percentiles by line and year", lines)
            .Text("Line", line => line.Key).Link(line => new Place.LineBacktest(line.Key))
            .Figure("Breaches", line => $"{line.Value.Breaches} of {line.Value.Tested}")
            .FigureForEach(record.Years.TakeLast(MostYearsAcross), year => Show.Month(year.ToDate),
                (line, year) => Percentile(year.Lines.FirstOrDefault(each => each.Name == line.Key)));

    public static ReportTable Bands(BacktestSummary summary) =>
        TableBuilder.Of("Where the realised CDRs fell", summary.Percentiles)
            .Label("Percentile", band => $"{Figures.Percent(band.From)} to {Figures.Percent(band.To)}")
            .Count("Lines", band => band.Count)
            .Figure("Expected", band => Entry.Expected(band.Expected));

    private static ReportTable Years(string subject, IEnumerable<(Backtest? Period, TestedYear Year)> years) =>
        TableBuilder.Of(subject, years)
            .Label("Year to", row => row.Period?.ToDate)
                .Link(row => row.Period is { } period ? new Place.RunValidation(period.ToRun) : null)
            .Text("Line", row => row.Year.Name ?? Headings.Company)
                .Link(row => row is { Period: null, Year.Name: { } name } ? new Place.LineBacktest(name) : null)
            .Money(row => LineBasis.Money(row.Year.Currency, row.Year.Unit))
            .Change("From payments", row => row.Year.FromPayments)
            .Change("From re-reserving", row => row.Year.FromReReserving)
            .Change("Realised CDR", row => row.Year.RealisedCdr)
            .Amount("Paid past the last age", row => row.Year.PaymentsPastLastAge)
            .Explained("What was paid past the last age of a line with no tail is not in its realised CDR.")
            .Amount("SCR", row => row.Year.Scr)
            .Figure("Percentile", row => Entry.Percentile(row.Year.Percentile))
            .Label("Outcome", row => Statuses.Of(row.Year))
            .Note("The realised claims development result (CDR) is the sum of its two parts, and a loss is negative. "
                + "A breach is a loss beyond the SCR of a year before: a percentile under 0.5%. "
                + "A release above 99.5% is as extreme.")
            .Scale(row => Show.Scale(row.Year.Scr, row.Year.BestEstimate))
            .WithoutEmptyColumns();

    private static Entry Percentile(TestedYear? year) => year switch
    {
        { Breach: true } => Entry.Percentile(year.Percentile) with { Tone = Tone.Bad, Aside = "breach" },
        not null when year.IsExtreme() => Entry.Percentile(year.Percentile) with { Tone = Tone.Warning, Aside = "extreme" },
        _ => Entry.Percentile(year?.Percentile),
    };
}
