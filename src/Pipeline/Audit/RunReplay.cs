using System.Globalization;
using System.Runtime.InteropServices;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Audit;

/// <summary>From best to worst.</summary>
internal enum ReplayOutcome
{
    Identical,

    /// <summary>The last digits moved, as another system's maths library can make them.</summary>
    WithinTolerance,

    /// <summary>It differs, and the calculation has been corrected since it was stored.</summary>
    Corrected,
    Differs,
}

/// <summary>A line or the total, replayed.</summary>
/// <param name="Name">The line; null for the total.</param>
/// <param name="Outcome">How it compares.</param>
/// <param name="Gap">The largest relative gap in any figure or vector; null if they cannot be compared.</param>
/// <param name="Where">The figure or vector that has it.</param>
/// <param name="StoredScr">As stored.</param>
/// <param name="ReplayedScr">As computed now.</param>
internal sealed record Replayed(
    string? Name, ReplayOutcome Outcome, double? Gap, string? Where, double? StoredScr, double? ReplayedScr);

/// <param name="Id">The run.</param>
/// <param name="Outcome">The worst of its parts.</param>
/// <param name="Tolerance">The largest relative gap that is put down to rounding.</param>
/// <param name="Corrections">Those made since the run, if it differs.</param>
/// <param name="Lines">Each line that has a result.</param>
/// <param name="Total">Null if the run was never closed.</param>
internal sealed record ReplayReport(
    long Id, ReplayOutcome Outcome, double Tolerance, IReadOnlyList<Correction> Corrections, IReadOnlyList<Replayed> Lines,
    Replayed? Total);

/// <summary>
/// Computes a run again from its snapshots and its assumptions, and compares every figure and vector. It stores nothing.
/// </summary>
internal sealed class RunReplay(Store store, IReadOnlyList<Correction> corrections)
{
    public const double Tolerance = 1e-9;

    // These count or hash paths, or are scaled by a tiny error, so a last digit moves them far. The vectors speak for them.
    private static readonly string[] Brittle = ["digest", "histogram", "selfCheck", "negativePaths"];

    /// <exception cref="BadInputException">There is no such run, or it has no result yet.</exception>
    public ReplayReport Replay(long runId, int? threads, IProgress<double>? progress, CancellationToken cancellation)
    {
        var run = FrozenRun.Load(store, runId);
        var (outcome, stored, sets) =
            store.Read(db => (db.FindOutcome(runId), db.LineOutcomes(runId), db.VectorSets(runId).ToLookup(set => set.Line)));
        if (outcome is null || stored.Count == 0)
        {
            throw new BadInputException(
                $"Run {runId} has {(outcome is null ? "not finished" : "no result")}, so there is nothing to replay.");
        }

        List<LineResult> results = [];
        OrderedDictionary<string, Replayed> lines = [];
        var oldest = int.MaxValue;
        foreach (var line in stored)
        {
            var (result, paths) = run.Value(line.Line, threads, cancellation);
            var document = store.Read(db => db.ReadDocument(line.ResultHash));
            var version = ResultJson.FromBytes<LineResult>(document).CalculationVersion;
            var vectors = VectorGaps(
                runId, sets[line.Line], paths.ToDictionary(each => RunVectors.SetOf(line.Line, each), each => each.Paths));
            lines[line.Line] = Judge(
                line.Line, [.. FigureGaps(document, ResultJson.ToBytes(result)), .. vectors], version, line.Scr, result.Scr);
            results.Add(result);
            oldest = Math.Min(oldest, version);
            progress?.Report((double)lines.Count / stored.Count);
        }

        Replayed? total = null;
        if (outcome.ResultHash is { } hash)
        {
            // Stored vectors that have just been confirmed need not be simulated a second time.
            SimulatedPaths Paths(LineResult line) => lines[line.Name].Outcome == ReplayOutcome.Identical
                ? RunVectors.Official(store, runId, line)
                : run.Value(line.Name, threads, cancellation).Paths[0].Paths;

            var closed = run.Close(results, Paths, threads, cancellation);
            var figures = FigureGaps(store.Read(db => db.ReadDocument(hash)), ResultJson.ToBytes(closed.Total));
            var vectors = VectorGaps(
                runId, sets[StoredVector.Total], closed.Paths is null ? [] : new() { [RunVectors.Total] = closed.Paths });
            total = Judge(null, [.. figures, .. vectors], oldest, outcome.Scr, closed.Total.Scr);
        }

        var parts = lines.Values.Append(total).OfType<Replayed>().Select(part => part.Outcome).ToList();
        var since =
            corrections.Where(correction => parts.Contains(ReplayOutcome.Corrected) && correction.CalculationVersion > oldest);
        return new(runId, parts.Max(), Tolerance, [.. since], [.. lines.Values], total);
    }

    private Replayed Judge(string? name, List<(string Where, double Size)> gaps, int version, double? storedScr, double? scr)
    {
        if (storedScr != scr)
        {
            gaps.Add(("scr", Gap(storedScr, scr)));
        }

        if (gaps.Count == 0)
        {
            return new(name, ReplayOutcome.Identical, 0, null, storedScr, scr);
        }

        var (where, size) = gaps.MaxBy(gap => gap.Size);
        var outcome = size <= Tolerance ? ReplayOutcome.WithinTolerance
            : corrections.Any(correction => correction.CalculationVersion > version) ? ReplayOutcome.Corrected
            : ReplayOutcome.Differs;
        return new(name, outcome, double.IsFinite(size) ? size : null, where, storedScr, scr);
    }

    // A later release may add figures and reword notices, so only the stored figures are looked for.
    private static IEnumerable<(string, double)> FigureGaps(byte[] stored, byte[] replayed) =>
        JsonDifference.Between(stored, replayed)
            .Where(figure => figure.Before is not null && figure.Path != "calculationVersion")
            .Where(figure => !figure.Path.Contains("notices[", StringComparison.Ordinal))
            .Select(figure =>
                (figure.Path, Brittle.Any(figure.Path.Contains) ? 0 : Gap(Number(figure.Before), Number(figure.After))));

    private IEnumerable<(string, double)> VectorGaps(
        long runId, IEnumerable<VectorSet> stored, Dictionary<VectorSet, SimulatedPaths> replayed)
    {
        foreach (var set in stored.Union(replayed.Keys))
        {
            var where = $"vectors of {set.Method}, year {set.Year}";
            if (!stored.Contains(set) || !replayed.TryGetValue(set, out var now))
            {
                yield return (where, double.PositiveInfinity);
                continue;
            }

            var then = RunVectors.Read(store, runId, set);
            foreach (var (old, fresh) in Vectors(then).Zip(Vectors(now)))
            {
                if (!MemoryMarshal.AsBytes(old.Span).SequenceEqual(MemoryMarshal.AsBytes(fresh.Span)))
                {
                    yield return (where, Gap(old.Span, fresh.Span));
                }
            }
        }
    }

    private static ReadOnlyMemory<double>[] Vectors(SimulatedPaths paths) => [paths.Cdr, paths.Payments, paths.BestEstimateNext];

    /// <summary>The largest gap on any path, relative to the largest amount on any.</summary>
    private static double Gap(ReadOnlySpan<double> stored, ReadOnlySpan<double> replayed)
    {
        var (gap, scale) = (stored.Length == replayed.Length ? 0 : double.PositiveInfinity, double.Epsilon);
        for (var path = 0; path < Math.Min(stored.Length, replayed.Length); path++)
        {
            (gap, scale) = (Math.Max(gap, Math.Abs(stored[path] - replayed[path])), Math.Max(scale, Math.Abs(replayed[path])));
        }

        return double.IsNaN(gap) ? double.PositiveInfinity : gap / scale;
    }

    // Below 1 the gap is absolute, since a figure that is only rounding noise has no digits to keep.
    private static double Gap(double? stored, double? replayed) => stored is { } then && replayed is { } now
        ? Math.Abs(then - now) / Math.Max(1, Math.Abs(now))
        : double.PositiveInfinity;

    private static double? Number(string? json) => double.TryParse(json, CultureInfo.InvariantCulture, out var number)
        ? number
        : null;
}
