using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Audit;

/// <summary>Every correction since release 1.0.0. Each rise of the Engine's calculation version has at least one.</summary>
internal static class Corrections
{
    private static readonly DateOnly Review = new(2027, 1, 30);

    public static IReadOnlyList<Correction> All { get; } =
    [
        new(2, "A fitted tail took its columns for ages of 1, 2, 3 years, whatever they were. It touches lines with a fitted "
            + "tail whose first column is not 12 months old, as for annual origins between year-ends.")
        {
            TouchesLine = line => line.Assumptions.Tail is { IsGiven: false } && line.Dated?.FirstAgeMonths is not (null or 12),
        },
        new(2, "Origins past the last age were charged tail that had already elapsed. It touches lines with a tail that have "
            + "more origins than ages, or an oldest part-period.")
        {
            TouchesLine = line => line.Assumptions.Tail is not null && HasOriginPastLastAge(line),
        },
        new(2, "The last age for Bornhuetter-Ferguson was counted in columns, not in development years. It touches lines that "
            + "have that age, if their first column is over 12 months old or it reaches origins past the last age.")
        {
            TouchesLine = line => line.Assumptions.BornhuetterFerguson?.ThroughAge is { } age
                && (line.Dated?.FirstAgeMonths > 12 || (HasOriginPastLastAge(line) && age >= line.Dated!.Triangle.Ages.Count)),
        },
        new(2, "The errors of a part year were scaled as its reserve is, which understated them. It touches lines whose "
            + "newest origin has only partly occurred.")
        {
            TouchesLine = HasPartYear,
        },
        new(2, "An expected gain lowered the SCR. It touches lines with priors or link rules.")
        {
            TouchesLine = CanDrift,
            Figures = "scr|expectedShortfall|diversificationBenefit|riskMargin",
        },
        new(2, "Future SCRs in the risk margin carried the first year's drift, and followed a closed form that knows no priors "
            + "or link rules. It touches the risk margin of a company with such a line.")
        {
            TouchesTotal = total => total.Lines.Any(CanDrift),
            Figures = @"^timeValue\.riskMargin",
        },
        new(2, "The undertaking-specific parameters counted an origin of a few months as an accident year. It touches segments "
            + "with annual origins between year-ends.")
        {
            TouchesTotal = total => total.Lines.Any(line => line.Dated?.FirstAgeMonths < 12 || HasPartYear(line)),
            Figures = @"^standardFormula\..*(method|usp|qis5)",
        },
        new(2, "From 2027-01-30 geographical diversification was allowed in segments 6, 10 and 11, and the 80% premium factor "
            + "needed no cover. It touches the standard formula of those dates, where a DIV or a premium volume is given.")
        {
            TouchesTotal = total => total.Date >= Review && total.Company.Segments.Values.Any(HasDivOrPremium),
            Figures = "standardFormula",
        },
        new(2, "The expected shortfall left out the lines on the standard formula, and could be below the SCR. It touches "
            + "totals with such a line.")
        {
            TouchesTotal = total => total.Result.FallbackScr is not null,
            Figures = "^expectedShortfall$",
        },
    ];

    private static bool HasOriginPastLastAge(StoredLine line) =>
        line.Dated?.Triangle is { } triangle && (triangle.Prior is not null || triangle.YearsBack(0) > triangle.LatestAge(0));

    private static bool HasPartYear(StoredLine line) =>
        line.Dated?.NewestOriginMonths is { } months
        && line.Assumptions.NewestOriginShare.GetValueOrDefault(months, months / 12.0) < 1;

    private static bool CanDrift(StoredLine line) => line.Result.Notices.Any(notice => notice.Code == "closed-form-approximate");

    private static bool HasDivOrPremium(SegmentSettings segment) => segment.Div < 1 || segment.PremiumVolume > 0;
}
