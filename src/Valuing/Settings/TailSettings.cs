using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

/// <summary>A tail as the configuration gives it: fitted up to an ultimate age, or by hand with a mean.</summary>
internal sealed record TailSettings
{
    /// <summary>Of a fitted tail, in development years counted from 1.</summary>
    public int? UltimateAge { get; init; }

    public int? FitFrom { get; init; }

    public int? FitTo { get; init; }

    /// <summary>Of a fitted tail; exponential by default.</summary>
    public TailCurve? Curve { get; init; }

    public double? Mean { get; init; }

    public double? StandardDeviation { get; init; }

    /// <summary>The years over which a given tail is paid. In <c>calc</c> alone, it may also be a fitted tail's length.</summary>
    public int? Years { get; init; }

    public TailDistribution Distribution { get; init; }

    private bool IsGiven => Mean is not null || StandardDeviation is not null;

    public Tail ToTail() => IsGiven
        ? new GivenTail(Mean ?? double.NaN, StandardDeviation ?? double.NaN, Years ?? 0) { Distribution = Distribution }
        : new FittedTail
        {
            Years = Years,
            UltimateAge = UltimateAge,
            FitFrom = FitFrom,
            FitTo = FitTo,
            Curve = Curve ?? TailCurve.Exponential,
            Distribution = Distribution,
        };

    public IEnumerable<string> Faults(bool isStored) =>
        IsGiven && ((UltimateAge ?? FitFrom ?? FitTo) is not null || Curve is not null)
            ? ["A tail is either fitted (an ultimate age, a range, a curve) or given by hand (a mean and a deviation), not both."]
        : isStored && !IsGiven && (Years is not null || UltimateAge is null)
            ? ["A stored fitted tail takes an ultimateAge, not years, so that its horizon stays put as the triangle grows."]
        : ToTail().Faults();
}
