using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

internal enum UspMethod
{
    Method1,
    Method2,
}

/// <summary>A segment's inputs to the standard formula. A σ that is null is the regulation's at the valuation date.</summary>
internal sealed record SegmentSettings
{
    public double? ReserveSigma { get; init; }

    public double? PremiumSigma { get; init; }

    /// <summary>In the company's currency and unit. It gives a second charge, for premium and reserve risk together.</summary>
    public double PremiumVolume { get; init; }

    /// <summary>DIV, the factor for geographical diversification.</summary>
    public double Div { get; init; } = 1;

    /// <summary>The method shown to be the more accurate. By default the more conservative applies (Article 220).</summary>
    public UspMethod? UspMethod { get; init; }

    public IEnumerable<string> Faults()
    {
        if (ReserveSigma is not (null or (>= 0 and <= 1)) || PremiumSigma is not (null or (>= 0 and <= 1)))
        {
            yield return "A sigma must be from 0 to 1: write 9% as 0.09.";
        }

        if (PremiumVolume is not (>= 0 and <= Triangle.MaxAmount))
        {
            yield return "The premium volume must be an amount from 0 to 1e18.";
        }

        if (Div is not (> 0 and <= 1))
        {
            yield return "DIV must be above 0 and at most 1.";
        }
    }
}

/// <summary>What the company's books say of a line, in the line's own currency and unit.</summary>
internal sealed record LineBooks
{
    public IReadOnlyList<BookedReserve> BookedReserves { get; init; } = [];

    /// <summary>If the model refuses the line, charge the standard formula on its booked reserve.</summary>
    public bool FallBackToStandardFormula { get; init; }

    /// <summary>For USP method 1. With none, the triangle is re-reserved at earlier dates.</summary>
    public IReadOnlyList<BookedYear> History { get; init; } = [];

    public IEnumerable<string> Faults()
    {
        if (BookedReserves.Any(reserve => reserve.Amount is not (>= 0 and <= Triangle.MaxAmount)))
        {
            yield return "A booked reserve must be an amount from 0 to 1e18.";
        }

        if (FallBackToStandardFormula && BookedReserves.Count == 0)
        {
            yield return "Falling back to the standard formula needs a booked reserve.";
        }

        if (History.Any(
            year => !(Math.Abs(year.Opening) + Math.Abs(year.Payments) + Math.Abs(year.Closing) <= Triangle.MaxAmount)))
        {
            yield return "The history's amounts must be no larger than 1e18.";
        }

        var twice = History.CountBy(year => year.YearEnd.Year).Where(year => year.Value > 1);
        foreach (var fault in Dated.Faults(BookedReserves, "booked reserves")
            .Concat(twice.Select(year => $"The history has two years that end in {year.Key}. Keep one.")))
        {
            yield return fault;
        }
    }
}

internal sealed record BookedReserve : IDated
{
    public DateOnly? Date { get; init; }

    public required double Amount { get; init; }
}

/// <summary>One financial year of the claims that were outstanding at its start.</summary>
internal sealed record BookedYear
{
    public required DateOnly YearEnd { get; init; }

    /// <summary>The best estimate at the year's start.</summary>
    public required double Opening { get; init; }

    public required double Payments { get; init; }

    /// <summary>The best estimate at the year's end, for the same claims.</summary>
    public required double Closing { get; init; }
}
