using System.Collections;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;
using static ReserveRisk.Pipeline.Configuration.Words.ValueWords;

namespace ReserveRisk.Pipeline.Configuration.Words;

/// <summary>A sentence on a record, with the names of the settings that it covers.</summary>
internal sealed record Phrase(string Sentence, params string[] Said);

/// <summary>The trade's own sentences for the settings that a label and a value would put awkwardly. Null is none.</summary>
internal static class Phrases
{
    // Past these, a list is summed up.
    private const int MostRates = 6, MostMatrixLines = 6;

    public static string? OfValue(Setting setting, object value) => (setting.Name, value) switch
    {
        (nameof(Settings.EffectiveFrom), _) => $"The version applies to valuation dates from {Of(value)} on.",
        (nameof(RunSettings.Simulations), 0) => "No paths are simulated, so there is the closed form only.",
        (nameof(RunSettings.Simulations), _) => $"Each line is simulated on {Of(value)} paths.",
        (nameof(RunSettings.Seed), _) => $"The seed of the random numbers is {value}.",
        (_, ErrorSources.All) => "Both process and estimation error are simulated.",
        (_, ErrorSources) => $"Only the {Of(value)} error is simulated.",
        (_, Reinsurance) => $"The amounts are {Of(value)} of reinsurance.",
        (_, OriginYear) => $"The origins are {Of(value)} years.",
        (nameof(LineBasis.Currency), _) => $"The amounts are in {value}.",
        (nameof(LineBasis.Unit), double unit) => $"The amounts are in {Units(unit)}.",
        (nameof(LineBasis.Segment), _) => $"The line's Solvency II segment is {Of(value)}.",
        (nameof(LineBasis.FirstValuationDate), _) => $"The line is left out of runs for dates before {Of(value)}.",
        (nameof(LineBasis.LastValuationDate), _) => $"The line is retired: runs for dates after {Of(value)} leave it out.",
        (nameof(LineBasis.MergeInto), _) => $"The line is merged into {value}, and valued with it on its assumptions.",
        (nameof(LineBasis.OriginalName), _) => $"The line was first called {value}.",
        (nameof(LineAssumptions.Project), _) => $"The official projection is of {Of(value)} claims.",
        (nameof(LineAssumptions.Method), _) => $"The official method is {Of(value)}.",
        (nameof(LineAssumptions.Challengers), IEnumerable<Method> methods) =>
            $"The official method is challenged by {List(methods.Select(method => Of(method)))}.",
        (nameof(LineAssumptions.NewestOriginShare), DictionaryEntry { Key: int months, Value: double share }) =>
            $"When the newest origin is {Count(months, "month")} old, {Percent(share)} of its claims have occurred.",
        (_, ProcessDistribution) => $"The process error is {Of(value)}.",
        (_, LastSigma.Mack) => "A column with one link ratio gets its variance by Mack's rule.",
        (_, LastSigma.LogLinear) => "A column with one link ratio gets its variance from a log-linear fit.",
        (_, Variances.Latest) => "The variances come from the latest triangle.",
        (_, Variances.Pooled) => "The variances are pooled with those of 3, 6 and 9 months before.",
        (_, Scaling.Multiplicative) => "The line is scaled to its booked reserve, by multiplying every future amount.",
        (_, Scaling.Additive) => "The line is moved to its booked reserve, by adding the difference to its reserves.",
        (nameof(LinkRules.KeepLatest), _) => $"Each factor uses only its {Of(value)} latest link ratios.",
        (nameof(LinkRules.DropHighest), int count) => Dropped(count, "highest"),
        (nameof(LinkRules.DropLowest), int count) => Dropped(count, "lowest"),
        (nameof(LinkRules.ResidualLimit), _) => $"Link ratios with a residual further than {Of(value)} from zero are left out.",
        (nameof(Dependence.Correlation), _) => $"Every pair of lines has a correlation of {Of(value)}.",
        (_, Copula) => $"The lines are joined by a {Of(value)} copula.",
        (nameof(Dependence.DegreesOfFreedom), _) => $"The Student-t copula has {Of(value)} degrees of freedom.",
        (nameof(CompanyAssumptions.Discount), bool isOn) => $"Discounted figures are {(isOn ? "" : "not ")}worked out.",
        (nameof(CompanyAssumptions.ReverseStress), bool isOn) => $"The reverse stress is {(isOn ? "" : "not ")}worked out.",
        (_, Jurisdiction) => $"The risk margin follows the rules of {Of(value)}.",
        (_, ScrRunOff.OneYearError) => "In the risk margin, future SCRs run off with the one-year error.",
        (_, ScrRunOff.Reserve) => "In the risk margin, future SCRs run off with the reserve.",
        (nameof(LineBooks.FallBackToStandardFormula), bool isOn) => isOn
            ? "If the model refuses the line, it is charged the standard formula."
            : "If the model refuses the line, it has no SCR.",
        _ => null,
    };

    public static string? OfNone(Setting setting) => setting.Name switch
    {
        nameof(Settings.EffectiveFrom) => "The version applies to every valuation date.",
        nameof(LineBasis.MergeInto) => "The line is valued on its own.",
        nameof(LineAssumptions.Tail) => "There is no tail.",
        nameof(LineAssumptions.Scale) => "The model's reserve stands.",
        nameof(LineAssumptions.BornhuetterFerguson) => "Every origin is reserved by the chain ladder.",
        nameof(LinkRules.KeepLatest) => "Each factor uses link ratios of any age.",
        _ => null,
    };

    public static Phrase? OfRecord(object record) => record switch
    {
        Exclusion exclusion => new($"{Excluded(exclusion)} are left out.", nameof(exclusion.Origins), nameof(exclusion.Payments)),
        TailSettings { Mean: not null, StandardDeviation: not null, Years: not null } tail => new(
            $"The tail factor is given as {Number(tail.Mean)}, with a standard deviation of {Number(tail.StandardDeviation)}, "
            + $"and is paid over {Count(tail.Years, "year")}.",
            nameof(tail.Mean), nameof(tail.StandardDeviation), nameof(tail.Years)),
        TailSettings { UltimateAge: { } age, Curve: { } curve } tail => new(
            $"A tail is fitted up to age {age}, on the {Of(curve)} curve.", nameof(tail.UltimateAge), nameof(tail.Curve)),
        FactorSetting selection => Selected(selection),
        PriorSettings rule => Priors(rule),
        QuotaShareSettings treaty => new(
            $"A quota share cedes {Percent(treaty.Share)} of the claims of {Origins(treaty)}.",
            nameof(treaty.Share), nameof(treaty.Origins)),
        CoverSettings cover => Cover(cover),
        ExchangeRate rate => new(
            $"One {rate.Currency} is worth {Number(rate.Rate)} of the company's currency{At(rate.Date)}.",
            nameof(rate.Currency), nameof(rate.Rate), nameof(rate.Date)),
        BookedReserve booked => new(
            $"The booked reserve is {Number(booked.Amount)}{At(booked.Date)}.", nameof(booked.Amount), nameof(booked.Date)),
        SegmentCorrelation pair => new(
            $"The segments \"{Of(pair.First)}\" and \"{Of(pair.Second)}\" have a correlation of {Number(pair.Correlation)}.",
            nameof(pair.First), nameof(pair.Second), nameof(pair.Correlation)),
        CorrelationMatrix matrix => new(Correlations(matrix), nameof(matrix.Lines), nameof(matrix.Rows)),
        CurveSettings { Rates.Count: > 0 } curve => new(
            $"The spot curve{At(curve.Date)} has {Rates(curve.Rates)}.", nameof(curve.Date), nameof(curve.Rates)),
        StressSettings stress => new($"The stress \"{stress.Name}\" is tried.", nameof(stress.Name)),
        _ => null,
    };

    private static string At(DateOnly? date) => date is null ? "" : $" at {Of(date)}";

    private static string Origins(Treaty treaty) => treaty.Origins is null ? "all origins" : Period(treaty.Origins);

    private static string Units(double unit) => unit switch
    {
        1 => "units",
        1e3 => "thousands",
        1e6 => "millions",
        _ => $"units of {Number(unit)}",
    };

    private static string Dropped(int count, string end) => count switch
    {
        0 => $"Each factor keeps its {end} link ratio.",
        1 => $"Each factor leaves out its {end} link ratio.",
        _ => $"Each factor leaves out its {count} {end} link ratios.",
    };

    private static string Excluded(Exclusion exclusion) => (exclusion.Origins, exclusion.Payments) switch
    {
        ({ } origins, { } paid) => $"The link ratios of {Period(origins)}{Ages(origins, paid)}, in {Period(paid)},",
        ({ } origins, null) => $"All link ratios of {Period(origins)}",
        (null, { } paid) => $"The link ratios of every origin, in {Period(paid)},",
        _ => "All link ratios",
    };

    // One year of origins and one year of payments meet in one link.
    private static string Ages(DateRange origins, DateRange paid)
    {
        static bool IsOneYear(DateRange range) => IsWholeMonths(range) && Month.Of(range.To) - Month.Of(range.From) == 11;
        var months = Month.Of(paid.From) - Month.Of(origins.From);
        if (!IsOneYear(origins) || !IsOneYear(paid) || months <= 0)
        {
            return "";
        }

        return months % 12 == 0 ? $" from age {months / 12} to {(months / 12) + 1}" : $" from {months} to {months + 12} months";
    }

    private static Phrase Selected(FactorSetting selection)
    {
        var which = selection.FromMonths is null
            ? "Every factor that is not selected by its age"
            : $"The factor from {selection.Describe()}";
        return selection.Average is null
            ? new($"{which} is selected as {Number(selection.Factor)}.", nameof(selection.FromMonths), nameof(selection.Factor))
            : new(
                $"{which} is the {Of(selection.Average)} average of its link ratios.",
                nameof(selection.FromMonths), nameof(selection.Average));
    }

    private static Phrase Priors(PriorSettings rule)
    {
        static string Prior(PriorPeriod prior)
        {
            var amount = prior.Ultimate is null
                ? $"{Percent(prior.LossRatio)} of a premium of {Number(prior.Premium)}"
                : Number(prior.Ultimate);
            return $"{amount} for {Period(new(prior.From, prior.To))}";
        }

        var which = rule.ThroughAge is { } age ? $"Origins up to age {age}" : "Origins with a prior";
        return new(
            $"{which} are reserved by Bornhuetter-Ferguson, expecting {List(rule.Priors.Select(Prior))}.",
            nameof(rule.ThroughAge), nameof(rule.Priors));
    }

    private static Phrase Cover(CoverSettings cover)
    {
        var lines = cover is SharedCoverSettings shared ? $" on {List(shared.Lines)} together" : "";
        var start = cover.Start is { } day ? $", counting payments {(day.Day == 1 ? "from" : "after")} {Of(day)}" : "";
        return new(
            $"An adverse development cover{lines} pays up to {Number(cover.Limit)} above {Number(cover.Attachment)} "
            + $"on the claims of {Origins(cover)}{start}.",
            nameof(SharedCoverSettings.Lines), nameof(cover.Limit), nameof(cover.Attachment), nameof(cover.Origins),
            nameof(cover.Start));
    }

    private static string Correlations(CorrelationMatrix matrix)
    {
        var pairs = (
            from row in matrix.Lines.Zip(matrix.Rows).Index()
            from cell in matrix.Lines.Zip(row.Item.Second).Skip(row.Index + 1)
            select (Lines: $"{row.Item.First} and {cell.First}", Correlation: cell.Second)).ToList();
        if (matrix.Lines.Count > MostMatrixLines && pairs.Count > 0)
        {
            return $"A matrix gives the correlations of {matrix.Lines.Count} lines, from "
                + $"{Number(pairs.Min(pair => pair.Correlation))} to {Number(pairs.Max(pair => pair.Correlation))}.";
        }

        return $"A matrix gives the correlations: {List(pairs.Select(pair => $"{Number(pair.Correlation)} for {pair.Lines}"))}.";
    }

    private static string Rates(IReadOnlyList<SpotRate> rates)
    {
        static string Rate(SpotRate point) => $"{Percent(point.Rate)} at {Count(point.Maturity, "year")}";
        return rates.Count <= MostRates
            ? List(rates.Select(Rate))
            : $"{rates.Count} rates, from {Rate(rates[0])} to {Rate(rates[^1])}";
    }
}
