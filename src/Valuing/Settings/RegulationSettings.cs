using ReserveRisk.Claims.Definitions;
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
    public static SettingGroup Definition { get; } = new(typeof(SegmentSettings),
    [
        new(nameof(ReserveSigma), "Reserve σ", "The standard deviation for the segment's reserve risk.")
        {
            Hint = "Write 9% as 0.09.",
            Limits = Bounds.Fraction,
            Otherwise = "the regulation's at the valuation date",
        },
        new(nameof(PremiumSigma), "Premium σ", "The standard deviation for the segment's premium risk.")
        {
            Hint = "Write 9% as 0.09.",
            Limits = Bounds.Fraction,
            Otherwise = "the regulation's at the valuation date",
        },
        new(nameof(PremiumVolume), "Premium volume",
            "The premium volume, in the company's currency and unit. It gives a second charge, for premium and reserve risk "
            + "together.")
        {
            Limits = Bounds.Amount,
        },
        new(nameof(NonProportionalCover), "Non-proportional cover",
            "Whether the segment has non-proportional reinsurance. From 2027-01-30 the 80% factor on its premium σ needs it."),
        new(nameof(Div), "DIV", "The factor for geographical diversification.") { Limits = Bounds.AboveZero(1) },
        new(nameof(UspMethod), "USP method", "The USP method that is shown to be the more accurate.")
        {
            Otherwise = "the more conservative (Article 220)",
        },
    ]);

    public double? ReserveSigma { get; init; }

    public double? PremiumSigma { get; init; }

    public double PremiumVolume { get; init; }

    public bool NonProportionalCover { get; init; }

    public double Div { get; init; } = 1;

    public UspMethod? UspMethod { get; init; }

    public IEnumerable<string> Faults() => Definition.Faults(this);
}

/// <summary>What the company's books say of a line, in the line's own currency and unit.</summary>
internal sealed record LineBooks
{
    public static SettingGroup Definition { get; } = new(typeof(LineBooks),
    [
        new(nameof(BookedReserves), "Booked reserves", "The line's booked reserve at each date.")
        {
            Parts = BookedReserve.Definition,
        },
        new(nameof(FallBackToStandardFormula), "Fall back",
            "Charge the standard formula on a line that the model refuses. It needs a segment, and a booked reserve or else "
            + "case reserves.")
        {
            Option = "--fallback",
        },
        new(nameof(History), "Booked history", "The booked run-off of earlier years, for USP method 1.")
        {
            Parts = BookedYear.Definition,
            Otherwise = "the triangle is re-reserved at earlier dates",
        },
    ]);

    public IReadOnlyList<BookedReserve> BookedReserves { get; init; } = [];

    public bool FallBackToStandardFormula { get; init; }

    public IReadOnlyList<BookedYear> History { get; init; } = [];

    public IEnumerable<string> Faults()
    {
        foreach (var fault in BookedReserves.SelectMany(reserve => reserve.Faults()))
        {
            yield return fault;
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
    public static SettingGroup Definition { get; } = new(typeof(BookedReserve),
    [
        new(nameof(Date), "Date", "The date at which the reserve was booked.") { Otherwise = "it holds at every date" },
        new(nameof(Amount), "Booked reserve", "A line's undiscounted booked reserve, which is set against the model's.")
        {
            Option = "--booked-reserve",
            Placeholder = "[LINE=]AMOUNT",
            Limits = Bounds.Amount,
        },
    ]);

    public DateOnly? Date { get; init; }

    public required double Amount { get; init; }

    public IEnumerable<string> Faults() => Definition.Faults(this, setting => $"A booked reserve's {setting.Key}");
}

/// <summary>One financial year of the claims that were outstanding at its start.</summary>
internal sealed record BookedYear
{
    public static SettingGroup Definition { get; } = new(typeof(BookedYear),
    [
        new(nameof(YearEnd), "Year-end", "The last day of the financial year."),
        new(nameof(Opening), "Opening", "The best estimate at the year's start."),
        new(nameof(Payments), "Payments", "What was paid in the year on the claims that were outstanding at its start."),
        new(nameof(Closing), "Closing", "The best estimate at the year's end, for the same claims."),
    ]);

    public required DateOnly YearEnd { get; init; }

    public required double Opening { get; init; }

    public required double Payments { get; init; }

    public required double Closing { get; init; }
}
