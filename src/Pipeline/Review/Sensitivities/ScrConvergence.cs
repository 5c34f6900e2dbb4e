using System.Data.Common;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Pipeline.Review.Sensitivities;

/// <summary>The SCR on the first so many paths, with its Monte Carlo error.</summary>
internal sealed record ConvergencePoint(int Paths, double Scr, double StandardError);

/// <summary>A run's SCRs as the paths grow. Each list ends with the run's own figure.</summary>
/// <param name="Total">Empty if the company has no vectors.</param>
/// <param name="Lines">Each line that was simulated, by name.</param>
internal sealed record ScrConvergence(
    IReadOnlyList<ConvergencePoint> Total, IReadOnlyDictionary<string, IReadOnlyList<ConvergencePoint>> Lines)
{
    public const string Kind = "convergence";

    // With fewer paths, under five lie beyond the SCR.
    private const int FewestPaths = 1000;

    /// <summary>Null until the run's follow-up is done. It reads no vector.</summary>
    public static ScrConvergence? Find(DbConnection db, long runId) => RunAttachments.Find<ScrConvergence>(db, runId, Kind);

    /// <summary>One line's alone; with none named, all.</summary>
    public ScrConvergence Of(string? line) => line is null ? this : new([], Lines.Where(each => each.Key == line).ToDictionary());

    public ScrConvergence OfCompany() => new(Total, new Dictionary<string, IReadOnlyList<ConvergencePoint>>());

    /// <summary>More paths extend fewer, so a line's first paths are the very ones that a smaller run would have drawn.</summary>
    public static ScrConvergence Measure(Store store, long runId, CancellationToken cancellation)
    {
        var (lines, total, sets) =
            store.Read(db => (RunResults.Lines(db, runId), RunResults.Total(db, runId), db.VectorSets(runId)));

        // What the SCR adds to the vectors' loss, a fallback or an expected gain, is the whole run's at every point.
        IReadOnlyList<ConvergencePoint> Points(ReadOnlyMemory<double> cdr, double scr, double error, double added)
        {
            cancellation.ThrowIfCancellationRequested();
            var earlier = Counts().TakeWhile(count => count < cdr.Length).Select(count =>
            {
                var (partScr, partError) = PathSummary.ScrOf(cdr[..count]);
                return new ConvergencePoint(count, partScr + added, partError);
            });
            return [.. earlier, new(cdr.Length, scr, error)];
        }

        return new(
            total?.Scr is { } scr && sets.Contains(RunVectors.Total)
                ? Points(
                    RunVectors.CdrOf(store, runId, RunVectors.Total), scr, total.ScrStandardError ?? 0,
                    (total.FallbackScr ?? 0) + total.GainAddedBack)
                : [],
            lines.Where(line => line.Simulation is not null).ToDictionary(
                line => line.Name,
                line =>
                    Points(RunVectors.OfficialCdr(store, runId, line), line.Simulation!.Scr, line.Simulation.ScrStandardError,
                    line.Simulation.GainAddedBack)));
    }

    private static IEnumerable<int> Counts()
    {
        for (var decade = FewestPaths; ; decade *= 10)
        {
            yield return decade;
            yield return 2 * decade;
            yield return 5 * decade;
        }
    }
}
