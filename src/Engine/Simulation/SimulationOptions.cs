using System.Collections.ObjectModel;

namespace ReserveRisk.Engine;

/// <summary>Which sources of error a simulation includes (4.3.2).</summary>
public enum ErrorSources
{
    /// <summary>Both: the prediction error, and the only choice that gives an SCR to report.</summary>
    All,

    /// <summary>Next year's randomness alone: the factors and the tail are taken as known.</summary>
    Process,

    /// <summary>The uncertainty of the factors and the tail alone.</summary>
    Estimation,
}

/// <summary>How to simulate. The same options and triangle give the same bits on any machine.</summary>
public sealed record SimulationOptions
{
    /// <summary>The paper's number of paths.</summary>
    public const int DefaultCount = 300_000;

    /// <summary>A constant, so that noise does not move the SCR between valuations.</summary>
    public const long DefaultSeed = 1;

    /// <summary>The most paths that one simulation may have.</summary>
    public const int MaxCount = 20_000_000;

    /// <summary>The most future years that may be simulated.</summary>
    public const int MaxYears = 200;

    /// <summary>The largest <see cref="Size"/>. Its vectors take about a gigabyte.</summary>
    public const int MaxSize = 40_000_000;

    /// <summary>
    /// The number of paths; 0 gives the closed forms alone. More paths extend fewer, leaving the first as they were.
    /// </summary>
    public int Count { get; init; } = DefaultCount;

    /// <summary>Any number, 0 included.</summary>
    public long Seed { get; init; } = DefaultSeed;

    /// <summary>The line's name. Lines with different names draw independent numbers from one seed.</summary>
    public string Line { get; init; } = "";

    /// <summary>The sources of error to simulate.</summary>
    public ErrorSources Errors { get; init; }

    /// <summary>The official method, which gives the SCR.</summary>
    public Method Method { get; init; }

    /// <summary>Methods to run beside it. One that refuses leaves a warning, and does not stop the valuation.</summary>
    public IReadOnlyList<Method> Challengers { get; init; } = [];

    /// <summary>
    /// The future years that the recursive and the calibrated method simulate. More years leave the earlier ones as they were.
    /// </summary>
    public int Years { get; init; } = 1;

    /// <summary>The recursive bootstrap's law of process error.</summary>
    public ProcessDistribution ProcessDistribution { get; init; }

    /// <summary>The Bayesian method's priors and chains.</summary>
    public BayesianSettings Bayesian { get; init; } = new();

    /// <summary>The calibrated method's constants.</summary>
    public CalibratedSettings Calibrated { get; init; } = new();

    /// <summary>
    /// The version of the sampler to run for each method, as a stored <see cref="Simulation.SamplerVersion"/> gives it. A method
    /// that is not named runs its newest. One that lacks the version refuses, with the notice <c>unknown-sampler</c>.
    /// </summary>
    public IReadOnlyDictionary<Method, int> SamplerVersions { get; init; } = ReadOnlyDictionary<Method, int>.Empty;

    /// <summary>Paths times years, summed over the methods. Each takes 24 bytes.</summary>
    public long Size => Methods().Sum(method => (long)Count * YearsOf(method));

    /// <summary>The most threads to use; all processors by default. It changes no result.</summary>
    public int? Threads { get; init; }

    /// <summary>What is wrong with these options, each with its remedy.</summary>
    public IEnumerable<string> Faults()
    {
        if (Count is < 0 or > MaxCount)
        {
            yield return FormattableString.Invariant(
                $"The number of simulations must be from 0 (closed form only) to {MaxCount:N0}.");
        }
        else if (Years is < 1 or > MaxYears)
        {
            yield return $"The number of years must be from 1 to {MaxYears}.";
        }
        else if (Size > MaxSize)
        {
            yield return FormattableString.Invariant(
                $"Paths times years, over all methods, come to {Size:N0}, and the limit is {MaxSize:N0}. Ask for fewer.");
        }

        if (!Methods().All(Enum.IsDefined) || !Enum.IsDefined(ProcessDistribution))
        {
            yield return "A method or the process distribution is not one of those on offer.";
        }

        foreach (var fault in Bayesian.Faults().Concat(Calibrated.Faults()))
        {
            yield return fault;
        }

        if (Threads < 1)
        {
            yield return "The number of threads must be at least 1.";
        }

        if (!Enum.IsDefined(Errors))
        {
            yield return "The errors to simulate must be all, process or estimation.";
        }
    }

    /// <summary>The official method first, and none twice.</summary>
    internal IReadOnlyList<Method> Methods() => [.. Challengers.Prepend(Method).Distinct()];

    // The size is asked for before the faults are known, so the method may be undefined.
    private int YearsOf(Method method) => MethodCatalogue.Standard.Find(method)?.Years(this) ?? 1;
}
