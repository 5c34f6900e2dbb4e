using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Revaluing;

/// <summary>Values changed inputs for their SCR alone: the official method's first year, and no challenger.</summary>
internal sealed class Revaluer(CancellationToken cancellation)
{
    // Past this, a line's vectors are dropped, and simulated again when a total asks for them.
    private long bytesLeft = 256L << 20;

    public LineFigure Value(LineRequest request)
    {
        var (result, paths) = Simulate(request);
        var worst = result.Simulation is { } summary ? LineFigure.Beyond(summary, paths!.Cdr.Span) : [];
        bytesLeft -= 3L * sizeof(double) * request.Settings.Simulations;
        var kept = bytesLeft >= 0 ? paths : null;
        return new(result, () => kept ?? Simulate(request).Paths!, new(worst));
    }

    public CompanyFigure Close(IEnumerable<LineFigure> lines, CompanyAssumptions company, RunSettings settings, DateOnly date)
    {
        LineFigure[] all = [.. lines.OrderBy(line => line.Result.Name, StringComparer.Ordinal)];
        var closing = all.Select(line => new ClosingLine(line.Result, new(), line.LoadPaths, () => null));
        var total = CompanyValuation.Close(new([.. closing], company, settings, date) { ScrOnly = true }, cancellation).Total;
        return new(total, all.ToDictionary(line => line.Result.Name), company.Dependence, settings);
    }

    private (LineResult Result, SimulatedPaths? Paths) Simulate(LineRequest request)
    {
        var (result, paths) = LineValuation.Value(request with { OfficialOnly = true }, null, cancellation);
        return (result, paths is [var official, ..] ? official.Paths : null);
    }
}
