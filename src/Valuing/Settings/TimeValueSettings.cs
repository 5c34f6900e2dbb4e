using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

/// <summary>A spot curve: a file when it is written, and the file's rates once it is stored.</summary>
internal sealed record CurveSettings : IDated
{
    /// <summary>The date of the curve. A file with a column of dates gives its own.</summary>
    public DateOnly? Date { get; init; }

    /// <summary>By default the company's.</summary>
    public string? Currency { get; init; }

    public string? File { get; init; }

    /// <summary>Where the rates came from: the file's name, unless something else is given.</summary>
    public string? Source { get; init; }

    public IReadOnlyList<SpotRate> Rates { get; init; } = [];

    public IEnumerable<string> Faults() => new LineBasis { Currency = Currency }.Faults().Concat(
        File is null == (Rates.Count == 0) ? ["A curve takes either a file or rates."]
        : File is null ? SpotCurve.Faults(Rates)
        : []);
}

/// <summary>What future SCRs are taken to run off with.</summary>
internal enum ScrRunOff
{
    OneYearError,
    Reserve,
}

/// <summary>The risk margin's choices. A parameter that is null is the regime's at the valuation date.</summary>
internal sealed record RiskMarginSettings
{
    public Jurisdiction Jurisdiction { get; init; }

    public ScrRunOff RunOff { get; init; }

    public double? CostOfCapital { get; init; }

    public double? Lambda { get; init; }

    public double? Floor { get; init; }

    public IEnumerable<string> Faults() => new[] { CostOfCapital, Lambda, Floor }.All(value => value is null or (>= 0 and <= 1))
        ? []
        : ["The risk margin's costOfCapital, lambda and floor must be from 0 to 1: write 6% as 0.06."];

    public RiskMarginRegime At(DateOnly? date)
    {
        var regime = RiskMarginRegime.At(date, Jurisdiction);
        return (CostOfCapital ?? Lambda ?? Floor) is null ? regime : new RiskMarginRegime(
            $"{regime.Name}, overridden", CostOfCapital ?? regime.CostOfCapital, Lambda ?? regime.Lambda, Floor ?? regime.Floor);
    }
}
