using ReserveRisk.Engine;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Revaluing;

/// <summary>A line's result, stored or revalued, with the way to its official vectors.</summary>
/// <param name="Result">The summary.</param>
/// <param name="LoadPaths">To be called only if the line was simulated.</param>
/// <param name="WorstPaths">The CDRs of the worst 0.5% of the paths, by path; none if the line was not simulated.</param>
internal sealed record LineFigure(LineResult Result, Func<SimulatedPaths> LoadPaths, Lazy<Dictionary<int, double>> WorstPaths)
{
    /// <summary>The CDRs of <see cref="LoadPaths"/>, where it is quicker to load them alone.</summary>
    public Func<ReadOnlyMemory<double>>? LoadCdr { get; init; }

    public double StandardError => Result.Simulation?.ScrStandardError ?? 0;

    public static LineFigure Of(LineResult result, Func<SimulatedPaths> loadPaths) =>
        new(result, loadPaths, new(() => result.Simulation is { } summary ? Beyond(summary, loadPaths().Cdr.Span) : []));

    public static Dictionary<int, double> Beyond(PathSummary summary, ReadOnlySpan<double> cdr)
    {
        var loss = summary.Scr - summary.GainAddedBack;
        Dictionary<int, double> paths = [];
        for (var path = 0; path < cdr.Length; path++)
        {
            if (cdr[path] < -loss)
            {
                paths[path] = cdr[path];
            }
        }

        return paths;
    }

    public double? ScrIn(double unit) => Result.Scr * (Result.Basis.Unit / unit);

    /// <summary>The same figures under another currency, unit or segment.</summary>
    public LineFigure On(LineBasis basis) => this with { Result = Result with { Basis = basis } };
}
