using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Revaluing;

/// <summary>Values changed inputs for their SCR alone: the official method's first year, and no challenger.</summary>
internal sealed class Revaluer(CancellationToken cancellation)
{
    // Past this, a line's CDRs are dropped, and simulated again when a total asks for them.
    private long bytesLeft = 256L << 20;

    public LineFigure Value(LineRequest request) => Keep(() => Simulate(request));

    /// <summary>A valued line with the stress's best estimate and paths. It has notices only if it is refused.</summary>
    public LineFigure Stress(LineFigure line, Func<Valuation> loadValuation, Stress stress) => Keep(() =>
    {
        var before = line.Result;
        var outcome = before.LacksCaseReserves && stress.Inflation is not null
            ? Outcome.Refused<StressedLine>(Notice.Error(
                "stress-impossible", "Incurred amounts alone do not say when claims will be paid. Give the payments too."))
            : stress.ApplyTo(loadValuation(), cancellation);
        return outcome.Value is { } after
            ? (before with { BestEstimate = after.BestEstimate, Simulation = after.Simulation, Notices = [] }, after.Paths)
            : (LineValuation.Unvalued(before.Name, before.Basis, before.ValuationDate, outcome.Notices), null);
    });

    public CompanyFigure Close(IEnumerable<LineFigure> lines, CompanyAssumptions company, RunSettings settings, DateOnly? date)
    {
        LineFigure[] all = [.. lines.OrderBy(line => line.Result.Name, StringComparer.Ordinal)];
        var closing =
            all.Select(line => new ClosingLine(line.Result, new(), line.LoadPaths, () => null) { LoadCdr = line.LoadCdr });
        var total = CompanyValuation.CloseScr(new([.. closing], company, settings, date), cancellation);
        return new(total, all.ToDictionary(line => line.Result.Name), company.Dependence, settings);
    }

    private LineFigure Keep(Func<(LineResult Result, SimulatedPaths? Paths)> simulate)
    {
        var (result, paths) = simulate();
        var worst = result.Simulation is { } summary ? LineFigure.Beyond(summary, paths!.Cdr.Span) : [];
        bytesLeft -= (long)sizeof(double) * (paths?.Cdr.Length ?? 0);
        var kept = bytesLeft >= 0 ? paths?.Cdr : null;
        return new(result, () => simulate().Paths!, new(worst)) { LoadCdr = () => kept ?? simulate().Paths!.Cdr };
    }

    private (LineResult Result, SimulatedPaths? Paths) Simulate(LineRequest request)
    {
        var (result, paths) = LineValuation.Value(request with { OfficialOnly = true }, null, cancellation);
        return (result, paths is [var official, ..] ? official.Paths : null);
    }
}
