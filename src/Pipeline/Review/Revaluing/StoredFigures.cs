using ReserveRisk.Claims;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Revaluing;

namespace ReserveRisk.Pipeline.Review.Revaluing;

/// <summary>A closed run's results, in the form that a revaluation is set against.</summary>
internal static class StoredFigures
{
    /// <exception cref="BadInputException">The run has not closed.</exception>
    public static CompanyFigure Of(FrozenRun run) => run.Store.Read(db => new CompanyFigure(
        Named(run, RunResults.Total(db, run.Run.Id))
            ?? throw new BadInputException($"Run {run.Run.Id} has not finished, or was stopped, so it cannot be revalued."),
        RunResults.Lines(db, run.Run.Id).ToDictionary(line => run.NameOf(line.Name), line => OfLine(run, line)),
        run.Configuration.Company.Dependence,
        run.Settings));

    private static LineFigure OfLine(FrozenRun run, LineResult result) => new(
        run.Named(result),
        () => RunVectors.Official(run.Store, run.Run.Id, result),
        new(() => result.Simulation is { } paths
            ? LineFigure.Beyond(paths, RunVectors.OfficialCdr(run.Store, run.Run.Id, result))
            : []))
    {
        LoadCdr = () => RunVectors.OfficialCdr(run.Store, run.Run.Id, result),
    };

    private static TotalResult? Named(FrozenRun run, TotalResult? total) => total is null ? null : total with
    {
        Lines =
        [
            .. total.Lines.Select(line => line with { Name = run.NameOf(line.Name) })
                .OrderBy(line => line.Name, StringComparer.Ordinal),
        ],
    };
}
