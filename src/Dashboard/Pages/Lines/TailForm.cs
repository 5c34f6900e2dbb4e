using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Dashboard.Pages.Lines;

internal enum TailKind
{
    None,
    Fitted,
    GivenByHand,
}

/// <summary>A tail as a form holds it: the fields of both kinds, of which only the chosen kind's count.</summary>
internal sealed record TailForm
{
    public TailKind Kind { get; set; }

    public int? UltimateAge { get; set; }

    public int? FitFrom { get; set; }

    public int? FitTo { get; set; }

    public TailCurve? Curve { get; set; }

    public double? Mean { get; set; }

    public double? StandardDeviation { get; set; }

    public int? Years { get; set; }

    public TailDistribution Distribution { get; set; }

    public static TailForm Of(TailSettings? tail) => tail is null ? new() : new()
    {
        Kind = tail.Mean is null ? TailKind.Fitted : TailKind.GivenByHand,
        UltimateAge = tail.UltimateAge,
        FitFrom = tail.FitFrom,
        FitTo = tail.FitTo,
        Curve = tail.Curve,
        Mean = tail.Mean,
        StandardDeviation = tail.StandardDeviation,
        Years = tail.Years,
        Distribution = tail.Distribution,
    };

    /// <exception cref="BadInputException">A field that the chosen kind needs is blank.</exception>
    public TailSettings? ToSettings() => this switch
    {
        { Kind: TailKind.None } => null,
        { Kind: TailKind.Fitted, UltimateAge: null } =>
            throw new BadInputException("Give the ultimate age up to which the tail is fitted."),
        { Kind: TailKind.Fitted } =>
            new() { UltimateAge = UltimateAge, FitFrom = FitFrom, FitTo = FitTo, Curve = Curve, Distribution = Distribution },
        { Mean: { } mean, StandardDeviation: { } deviation, Years: not null } when double.IsFinite(mean + deviation) =>
            new() { Mean = Mean, StandardDeviation = StandardDeviation, Years = Years, Distribution = Distribution },
        _ => throw new BadInputException("A tail given by hand needs its factor, its standard deviation and its years."),
    };
}
