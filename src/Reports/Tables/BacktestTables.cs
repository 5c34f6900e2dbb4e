using ReserveRisk.Engine;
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

    public static ReportTable OfFile(FileBacktest backtest, bool breachesOnly)
    {
        var years = YearsOf(backtest).Where(row => !breachesOnly || row.Year.Breach == true || IsWholeFile(row.Year));
        var subject = HasCuts(backtest) ? "Each year against its prediction" : "The last year against its prediction";
        return Years(breachesOnly ? "The lines that lost more than their SCR" : subject, years);
    }

    /// <summary>The discounted, ceded and net years of a file; null if there are none.</summary>
    public static ReportTable? ViewsOfFile(FileBacktest backtest, bool breachesOnly) => Views(YearsOf(backtest)
        .Where(row => !breachesOnly || row.Year.Views?.Any(test => test.Breach == true) == true || IsWholeFile(row.Year)));

    /// <summary>The discounted, ceded and net figures of one year; null if there are none.</summary>
    public static ReportTable? ViewsOfYear(IEnumerable<TestedYear> lines) => Views(lines.Select(line => ((Backtest?)null, line)));

    /// <summary>The same over several years.</summary>
    /// <param name="years">In the order to list them.</param>
    /// <param name="isListed">Chooses among each year's lines and its company.</param>
    public static ReportTable? ViewsByYear(IEnumerable<Backtest> years, Func<TestedYear, bool> isListed) =>
        Views(years.SelectMany(year => year.Lines.Append(year.Total).Where(isListed).Select(line => ((Backtest?)year, line))));

    /// <param name="subject">What was tested.</param>
    /// <param name="methods">The official one first.</param>
    public static ReportTable Methods(string subject, IReadOnlyList<MethodRecord> methods) => TableBuilder.Of(subject, methods)
        .Label("Method", method => method.Method).Total("A sound model")
        .Count("Years", method => method.Tested)
        .Count("Breaches", method => method.Breaches)
        .WithLevels()
        .Figure("Score at 99.5%", method => Entry.Fixed(method.Score.AtScr, 4))
        .Figure("Score, all levels", method => Entry.Fixed(method.Score.All, 3))
        .Note("Each level gives the share of the losses that passed it. A lower score is better: it charges a model for "
            + "losses that it missed, and for capital that it did not need.");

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
            .Count("Years cut", row => row.Year.YearEnd is null ? row.Year.Cut : null)
            .Label("Year to", row => row.Period?.ToDate ?? row.Year.YearEnd)
                .Link(row => row.Period is { } period ? new Place.RunValidation(period.ToRun) : null)
            .Text("Line", row => NameOf(row.Year))
                .Link(row => row is { Period: null, Year.Name: { } name } ? new Place.LineBacktest(name) : null)
            .Money(row => LineBasis.Money(row.Year.Currency, row.Year.Unit))
            .Change("From payments", row => row.Year.FromPayments)
            .Change("From re-reserving", row => row.Year.FromReReserving)
            .Change("Realised CDR", row => row.Year.RealisedCdr)
            .Amount("Paid past the last age", row => row.Year.PaymentsPastLastAge)
            .Explained("What was paid past the last age of a line with no tail is not in its realised CDR. On incurred claims, "
                + "that column is the movement in the incurred amounts.")
            .Amount("SCR", row => row.Year.Scr)
            .Figure("Percentile", row => Entry.Percentile(row.Year.Percentile))
            .Label("Outcome", row => Statuses.Of(row.Year))
            .Amount(Headings.CalibratedScr, row => Calibrated(row.Year)?.Scr)
            .Figure("Its percentile", row => Percentile(Calibrated(row.Year)))
            .Note("The realised claims development result (CDR) is the sum of its two parts, and a loss is negative. "
                + "A breach is a loss beyond the SCR of a year before: a percentile under 0.5%. "
                + "A release above 99.5% is as extreme.")
            .Scale(row => Show.Scale(row.Year.Scr, row.Year.BestEstimate))
            .WithoutEmptyColumns();

    private static ReportTable? Views(IEnumerable<(Backtest? Period, TestedYear Year)> years)
    {
        var rows = (
            from row in years
            from test in (row.Year.Views ?? []).OrderBy(each => ViewTables.PlaceOf(each.View))
            select (row.Period, row.Year, Test: test)).ToList();
        if (rows.Count == 0)
        {
            return null;
        }

        return TableBuilder.Of("Discounted and net years against their predictions", rows)
            .Count("Years cut", row => row.Year.YearEnd is null ? row.Year.Cut : null)
            .Label("Year to", row => row.Period?.ToDate ?? row.Year.YearEnd)
            .Text("Line", row => NameOf(row.Year))
            .Money(row => LineBasis.Money(row.Year.Currency, row.Year.Unit))
            .Label("View", row => ViewTables.Label(row.Test.View))
            .Change("Realised CDR", row => row.Test.RealisedCdr)
            .Amount("SCR", row => row.Test.Scr)
            .Figure("Percentile", row => Entry.Percentile(row.Test.Percentile))
            .Label("Outcome", row => Outcome(row.Test))
            .Note("Each year is on the curve and the treaties of its start, and is set against its own view's distribution.")
            .Scale(row => Show.Scale(row.Year.Scr, row.Year.BestEstimate))
            .WithoutEmptyColumns();
    }

    private static Entry Outcome(TestedView test) => test.Breach switch
    {
        true => Entry.Status("breach", Tone.Bad),
        false => Entry.Status("held", Tone.Good),
        null => Entry.Status("not tested", Tone.Plain),
    };

    private static IEnumerable<(Backtest? Period, TestedYear Year)> YearsOf(FileBacktest backtest)
    {
        var hasCuts = HasCuts(backtest);
        return backtest.Lines.Concat(backtest.Totals).OrderBy(year => year.Cut)
            .Select(year => ((Backtest?)null, hasCuts ? year : year with { Cut = null, YearEnd = null }));
    }

    private static bool HasCuts(FileBacktest backtest) => backtest.Lines.Any(line => line.Cut > 1);

    private static bool IsWholeFile(TestedYear year) => year is { Name: null, Company: null };

    private static TableBuilder<MethodRecord> WithLevels(this TableBuilder<MethodRecord> table)
    {
        foreach (var (index, level) in MethodRecord.Levels.Index())
        {
            table.Figure($"Past {level:0.#%}", method => Entry.Percent(method.Passed[index].Share))
                .Total(Entry.Percent(1 - level));
        }

        return table;
    }

    private static string NameOf(TestedYear year) =>
        year.Name ?? (year.Company is { } company ? $"{company}, in total" : Headings.Company);

    private static MethodTest? Calibrated(TestedYear year) =>
        year.Methods.Skip(1).FirstOrDefault(test => test.Method == Method.Calibrated.Name());

    private static Entry Percentile(MethodTest? test) =>
        Entry.Percentile(test?.Percentile) with { Aside = test?.Breach == true ? "breach" : null };

    private static Entry Percentile(TestedYear? year) => year switch
    {
        { Breach: true } => Entry.Percentile(year.Percentile) with { Tone = Tone.Bad, Aside = "breach" },
        not null when year.IsExtreme() => Entry.Percentile(year.Percentile) with { Tone = Tone.Warning, Aside = "extreme" },
        _ => Entry.Percentile(year?.Percentile),
    };
}
