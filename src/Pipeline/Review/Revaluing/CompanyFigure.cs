using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.Revaluing;

/// <summary>A total, stored or revalued, with the lines and the settings that it was made from.</summary>
internal sealed record CompanyFigure(
    TotalResult Total, IReadOnlyDictionary<string, LineFigure> Lines, Dependence Dependence, RunSettings Settings)
{
    /// <exception cref="BadInputException">The run has not closed.</exception>
    public static CompanyFigure Stored(FrozenRun run) => run.Store.Read(db => new CompanyFigure(
        Named(run, RunResults.Total(db, run.Run.Id))
            ?? throw new BadInputException($"Run {run.Run.Id} has not finished, or was stopped, so it cannot be revalued."),
        RunResults.Lines(db, run.Run.Id).ToDictionary(line => run.NameOf(line.Name), line => LineFigure.Stored(run, line)),
        run.Configuration.Company.Dependence,
        run.Settings));

    private static TotalResult? Named(FrozenRun run, TotalResult? total) => total is null ? null : total with
    {
        Lines =
        [
            .. total.Lines.Select(line => line with { Name = run.NameOf(line.Name) })
                .OrderBy(line => line.Name, StringComparer.Ordinal),
        ],
    };
}
