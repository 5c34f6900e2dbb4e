namespace ReserveRisk.Engine;

/// <summary>A line to be added to others.</summary>
/// <param name="Name">Distinct among the lines. It names the line's random streams.</param>
/// <param name="LoadPaths">
/// Gives the line's vectors, the same at every call. Lines are loaded one at a time, on the caller's thread.
/// </param>
public sealed record PortfolioLine(string Name, Func<SimulatedPaths> LoadPaths)
{
    /// <summary>A line that has just been valued, with paths.</summary>
    /// <exception cref="ArgumentException">Nothing was simulated.</exception>
    public static PortfolioLine Of(string name, Valuation valuation, Segment? segment = null) => valuation.Paths is { } paths
        ? new PortfolioLine(name, () => paths) { Segment = segment, GainAddedBack = valuation.Simulation!.GainAddedBack }
        : throw new ArgumentException("A line needs simulated paths to be added to others.", nameof(valuation));

    /// <summary>Gives the CDRs alone to <see cref="PortfolioScr"/>, where that is quicker than loading all three.</summary>
    public Func<ReadOnlyMemory<double>>? LoadCdr { get; init; }

    /// <summary>For a renamed line, the name that goes on naming its random streams, so that the total does not move.</summary>
    public string? OriginalName { get; init; }

    internal string StreamName => OriginalName ?? Name;

    /// <summary>Its Solvency II segment, which sets its default correlations.</summary>
    public Segment? Segment { get; init; }

    /// <summary>What its amounts are multiplied by, to be in the total's currency and unit.</summary>
    public double Conversion { get; init; } = 1;

    /// <summary>Its <see cref="PathSummary.GainAddedBack"/>, in its own money. The total adds back the same.</summary>
    public double GainAddedBack { get; init; }

    internal double ConvertedGain => Conversion * GainAddedBack;
}
