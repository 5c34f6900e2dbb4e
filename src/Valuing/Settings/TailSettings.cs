using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

/// <summary>A tail as the configuration gives it: fitted up to an ultimate age, or by hand with a mean.</summary>
internal sealed record TailSettings
{
    private const double LargestGiven = 1000;

    private static readonly TailCurve UsualCurve = new FittedTail().Curve;

    public static SettingGroup Definition { get; } = new(typeof(TailSettings),
    [
        new(nameof(UltimateAge), "Ultimate age", "The age up to which a tail is fitted.")
        {
            Hint = "In years, from 1.",
            Limits = new(2, Tail.MaxYears),
        },
        new(nameof(FitFrom), "Fit from age", "Fit the tail from this age on, counted from 1.")
        {
            Option = "--tail-fit-from",
            Placeholder = "AGE",
            Limits = new(1),
            Otherwise = "the first age",
        },
        new(nameof(FitTo), "Fit to age", "Fit the tail up to the factor that starts at this age.")
        {
            Option = "--tail-fit-to",
            Placeholder = "AGE",
            Limits = new(3),
            Otherwise = "the last factor",
        },
        new(nameof(Curve), "Curve", "The curve of a fitted tail.")
        {
            Option = "--tail-curve",
            WhenNull = UsualCurve,
        },
        new(nameof(Mean), "Factor", "The tail factor, given by hand.")
        {
            Option = "--tail-mean",
            Placeholder = "FACTOR",
            Limits = Bounds.AboveZero(LargestGiven),
        },
        new(nameof(StandardDeviation), "Standard deviation", "The standard deviation of a tail given by hand.")
        {
            Option = "--tail-sd",
            Placeholder = "SD",
            Limits = new(0, LargestGiven),
        },
        new(nameof(Years), "Years to pay",
            "The years over which a tail given by hand is paid. On the command line, with no factor given, the years past "
            + "the last age for which a tail is fitted.")
        {
            Option = "--tail-years",
            Limits = new(1, Tail.MaxYears),
        },
        new(nameof(Distribution), "Distribution", "The law of the simulated tail factor.") { Option = "--tail-distribution" },
    ]);

    public int? UltimateAge { get; init; }

    public int? FitFrom { get; init; }

    public int? FitTo { get; init; }

    public TailCurve? Curve { get; init; }

    public double? Mean { get; init; }

    public double? StandardDeviation { get; init; }

    public int? Years { get; init; }

    public TailDistribution Distribution { get; init; }

    internal bool IsGiven => Mean is not null || StandardDeviation is not null;

    public Tail ToTail() => IsGiven
        ? new GivenTail(Mean ?? double.NaN, StandardDeviation ?? double.NaN, Years ?? 0) { Distribution = Distribution }
        : new FittedTail
        {
            Years = Years,
            UltimateAge = UltimateAge,
            FitFrom = FitFrom,
            FitTo = FitTo,
            Curve = Curve ?? UsualCurve,
            Distribution = Distribution,
        };

    public IEnumerable<string> Faults(bool isStored) =>
        IsGiven && ((UltimateAge ?? FitFrom ?? FitTo) is not null || Curve is not null)
            ? ["A tail is either fitted (an ultimate age, a range, a curve) or given by hand (a mean and a deviation), not both."]
        : isStored && !IsGiven && (Years is not null || UltimateAge is null)
            ? ["A stored fitted tail takes an ultimateAge, not years, so that its horizon stays put as the triangle grows."]
        : ToTail().Faults();
}
