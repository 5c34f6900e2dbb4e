using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>A run's discounted, ceded and net vectors. They are not stored, but drawn again from its frozen inputs.</summary>
/// <param name="Run">The run.</param>
/// <param name="Lines">Its lines' results, by name.</param>
/// <param name="Total">Null if it has not closed.</param>
internal sealed record ViewVectors(FrozenRun Run, IReadOnlyList<LineResult> Lines, TotalResult? Total)
{
    /// <exception cref="BadInputException">There is no such run.</exception>
    public static ViewVectors Load(Store store, long runId)
    {
        var (lines, total) = store.Read(db => (RunResults.Lines(db, runId), RunResults.Total(db, runId)));
        return new(FrozenRun.Load(store, runId), lines, total);
    }

    /// <summary>Whether the result of a line, or with none named the company's, has the view with its paths.</summary>
    public bool Has(string? line, ViewKind view) => ResultOf(line)?.In(view)?.Digest is not null;

    public ViewDrawing Drawing(CancellationToken cancellation) => ViewDrawing.Of(
        Run.Closing(Lines, line => RunVectors.Official(Run.Store, Run.Run.Id, line), null, cancellation), cancellation);

    /// <summary>Vectors that the run <see cref="Has"/>, under the name of their method and their view.</summary>
    /// <exception cref="BadInputException">They no longer give the stored figures.</exception>
    public MethodPaths Draw(string? line, ViewKind view, ViewDrawing drawing)
    {
        var stored = ResultOf(line)!;
        var paths = drawing.Draw(line).Value?.PathsAsIn(stored, view) ?? throw new BadInputException(
            $"The {view.Name()} paths of {line ?? "the company"} no longer give the figures that run {Run.Run.Id} stored. "
            + $"`reserverisk replay {Run.Run.Id}` says why.");
        var method = (stored as LineResult)?.Simulation!.Method ?? RunVectors.Total.Method;
        return new($"{method}/{view.Name()}", Year: 1, paths);
    }

    private IViewed? ResultOf(string? line) => line is null ? Total : Lines.FirstOrDefault(each => each.Name == line);
}
