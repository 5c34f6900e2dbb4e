using ReserveRisk.Engine;

namespace ReserveRisk.Claims;

/// <summary>The days from one date to another, both included.</summary>
internal sealed record DateRange(DateOnly From, DateOnly To);

/// <summary>An annual triangle with the dates that it stands for.</summary>
/// <param name="Triangle">Cumulative amounts whose last diagonal is the valuation date.</param>
/// <param name="ValuationDate">Null if the data is undated.</param>
/// <param name="OriginPeriods">One for each of the triangle's origins; null if the data is undated.</param>
/// <param name="NewestOriginMonths">How many months of the newest origin year have passed: 12 once it is whole.</param>
internal sealed record DatedTriangle(
    Triangle Triangle,
    DateOnly? ValuationDate,
    IReadOnlyList<DateRange>? OriginPeriods,
    int NewestOriginMonths)
{
    /// <summary>The age in months of the triangle's first column. The others follow 12 months apart.</summary>
    public int FirstAgeMonths => Triangle.FirstAgeMonths ?? 12;

    /// <summary>What the claims older than the first origin paid in the last twelve months; null if that is not known.</summary>
    public double? PriorPaidInYear { get; init; }

    /// <summary>The payments on the same origins and ages, where this is the incurred triangle of a line that has both.</summary>
    public DatedTriangle? Paid { get; init; }

    /// <summary>The date at which a cell is valued; null if the data is undated.</summary>
    public DateOnly? DateOf(int origin, int age) =>
        OriginPeriods is null ? null : (Month.Of(OriginPeriods[origin].From) + (FirstAgeMonths - 1 + (12 * age))).LastDay;
}
