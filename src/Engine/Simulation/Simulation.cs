using System.Diagnostics.CodeAnalysis;

namespace ReserveRisk.Engine;

/// <summary>The simulated standard deviation of the CDR set against the value that it must converge to.</summary>
/// <param name="Exact">The true standard deviation, for the sources of error that were simulated.</param>
/// <param name="Gap">Simulated less exact, in Monte Carlo standard errors.</param>
public sealed record SelfCheck(double Exact, double Gap);

/// <summary>The summary of one line's simulation, with what is needed to repeat it.</summary>
public sealed record Simulation : PathSummary
{
    /// <summary>For reading a stored summary back.</summary>
    public Simulation()
    {
    }

    [SetsRequiredMembers]
    internal Simulation(PathSummary summary)
        : base(summary)
    {
    }

    /// <summary>The method's name.</summary>
    public string Method { get; init; } = "";

    /// <summary>The version of the method's sampler. A version, once released, draws the same paths for good.</summary>
    public int SamplerVersion { get; init; }

    /// <summary>The seed.</summary>
    public long Seed { get; init; }

    /// <summary>The sources of error that were simulated.</summary>
    public ErrorSources Errors { get; init; }

    /// <summary>The recursive bootstrap's law of process error; null for the other methods, which have their own.</summary>
    public ProcessDistribution? ProcessDistribution { get; init; }

    /// <summary>The mean CDR of a line whose priors or link rules can make it differ from zero; otherwise null.</summary>
    public double? ExpectedResult { get; init; }

    /// <summary>Each origin's CDR, oldest first.</summary>
    public IReadOnlyList<Moments> ByOrigin { get; init; } = [];

    /// <summary>Each simulated year. The first is the one that the other figures describe.</summary>
    public IReadOnlyList<FutureYear> ByYear { get; init; } = [];

    /// <summary>The paths on which a simulated cumulative amount fell below zero, in any year. They are kept as drawn.</summary>
    public int NegativePaths { get; init; }

    /// <summary>The check against the closed form; null where the method or a rule has none.</summary>
    public SelfCheck? SelfCheck { get; init; }

    /// <summary>A GLM bootstrap's scale parameter φ.</summary>
    public double? Scale { get; init; }

    /// <summary>How well the Bayesian method's chains mixed.</summary>
    public Convergence? Convergence { get; init; }
}
