using System.Globalization;
using System.Runtime.InteropServices;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Persistence.Vectors;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Audit;

/// <summary>From best to worst.</summary>
internal enum ReplayOutcome
{
    Identical,

    /// <summary>The last digits moved, as another system's maths library can make them.</summary>
    WithinTolerance,

    /// <summary>It differs, but only in figures that a correction since it was stored says that it moves.</summary>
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

/// <summary>A correction that explains some of a run's differences.</summary>
/// <param name="CalculationVersion">The first version of the calculation that has it.</param>
/// <param name="Description">What was wrong.</param>
/// <param name="Lines">The run's lines that it moved; none if it moved only the total.</param>
internal sealed record AppliedCorrection(int CalculationVersion, string Description, IReadOnlyList<string> Lines);

/// <param name="Id">The run.</param>
/// <param name="Outcome">The worst of its parts.</param>
/// <param name="Tolerance">The largest relative gap that is put down to rounding.</param>
/// <param name="Corrections">Those that explain its differences.</param>
/// <param name="Lines">Each line that has a result.</param>
/// <param name="Total">Null if the run was never closed.</param>
internal sealed record ReplayReport(
    long Id, ReplayOutcome Outcome, double Tolerance, IReadOnlyList<AppliedCorrection> Corrections,
    IReadOnlyList<Replayed> Lines, Replayed? Total);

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

        List<LineReplay> lines = [];
        foreach (var line in stored)
        {
            lines.Add(ReplayLine(run, line, sets[line.Line], threads, cancellation));
            progress?.Report((double)lines.Count / stored.Count);
        }

        List<Verdict> verdicts = [.. lines.Select(line => line.Verdict)];
        var total = outcome.ResultHash is null
            ? null
            : ReplayTotal(run, outcome, lines, sets[StoredVector.Total], threads, cancellation);
        verdicts.AddRange(total is null ? [] : [total]);
        var applied = corrections.Where(correction => verdicts.Any(verdict => verdict.Causes.Contains(correction)))
            .Select(correction => new AppliedCorrection(
                correction.CalculationVersion,
                correction.Description,
                [.. lines.Where(line => line.Verdict.Causes.Contains(correction)).Select(line => line.Result.Name)]));
        var worst = verdicts.Max(verdict => verdict.Part.Outcome);
        return new(runId, worst, Tolerance, [.. applied], [.. lines.Select(line => line.Verdict.Part)], total?.Part);
    }

    private LineReplay ReplayLine(
        FrozenRun run, LineOutcome line, IEnumerable<VectorSet> sets, int? threads, CancellationToken cancellation)
    {
        var (result, paths) = run.Value(line.Line, threads, cancellation);
        var document = store.Read(db => db.ReadDocument(line.ResultHash));
        var dated = run.Snapshot(line.Line).Then(data => QuarterEnd.TriangleAt(data, run.Run.ValuationDate)).Value;
        var assumptions = run.Configuration.For(line.Line).Assumptions;
        var stored = new StoredLine(assumptions, ResultJson.FromBytes<LineResult>(document), dated);

        var replayedPaths = paths.ToDictionary(each => RunVectors.SetOf(line.Line, each), each => each.Paths);
        var figures = FigureGaps(document, ResultJson.ToBytes(result));
        var vectors = VectorGaps(run.Run.Id, sets, replayedPaths);
        var touching = Since(stored.Result.CalculationVersion).Where(correction => correction.TouchesLine(stored));
        return new(stored, result, Judge(line.Line, figures, vectors, touching, line.Scr, result.Scr));
    }

    private Verdict ReplayTotal(
        FrozenRun run, RunOutcome outcome, List<LineReplay> lines, IEnumerable<VectorSet> sets, int? threads,
        CancellationToken cancellation)
    {
        // Stored vectors that have just been confirmed need not be simulated a second time.
        var identical = lines.Where(line => line.Verdict.Part.Outcome == ReplayOutcome.Identical)
            .Select(line => line.Result.Name).ToHashSet();
        SimulatedPaths Paths(LineResult line) => identical.Contains(line.Name)
            ? RunVectors.Official(store, run.Run.Id, line)
            : run.Value(line.Name, threads, cancellation).Paths[0].Paths;

        var closed = run.Close(lines.Select(line => line.Result), Paths, threads, cancellation);
        var document = store.Read(db => db.ReadDocument(outcome.ResultHash!));
        var figures = FigureGaps(document, ResultJson.ToBytes(closed.Total));
        var vectors = VectorGaps(run.Run.Id, sets, closed.Paths is null ? [] : new() { [RunVectors.Total] = closed.Paths });

        var stored = new StoredTotal(
            ResultJson.FromBytes<TotalResult>(document), [.. lines.Select(line => line.Stored)], run.Configuration.Company,
            run.Run.ValuationDate);
        var oldest = lines.Min(line => line.Stored.Result.CalculationVersion);
        var touching = Since(oldest).Where(correction => correction.TouchesTotal(stored))
            .Union(lines.SelectMany(line => line.Verdict.Causes));
        return Judge(null, figures, vectors, touching, outcome.Scr, closed.Total.Scr);
    }

    private IEnumerable<Correction> Since(int version) => corrections.Where(each => each.CalculationVersion > version);

    // Archived vectors that are out of reach may differ in a last digit or in all. If that decides, there is no verdict.
    private static Verdict Judge(
        string? name, IEnumerable<(string, double)> figures, VectorComparison vectors, IEnumerable<Correction> touching,
        double? storedScr, double? scr)
    {
        List<(string, double)> measured = [.. figures, .. vectors.Gaps];
        var unmeasured = vectors.Unmeasured.Select(each => (each.Where, double.PositiveInfinity));
        var atWorst = Judge(name, [.. measured, .. unmeasured], touching, storedScr, scr);
        if (atWorst.Part.Outcome != ReplayOutcome.Differs || vectors.Unmeasured.Count == 0)
        {
            return atWorst;
        }

        var atBest = Judge(name, measured, touching, storedScr, scr);
        return atBest.Part.Outcome == ReplayOutcome.Differs ? atBest : throw vectors.Unmeasured[0].Cause;
    }

    private static Verdict Judge(
        string? name, List<(string Where, double Size)> gaps, IEnumerable<Correction> touching, double? storedScr, double? scr)
    {
        if (storedScr != scr)
        {
            gaps.Add(("scr", Gap(storedScr, scr)));
        }

        Verdict Of(ReplayOutcome outcome, List<(string Where, double Size)> among, params IReadOnlyList<Correction> causes)
        {
            var (where, size) = among.MaxBy(gap => gap.Size);
            return new(new(name, outcome, double.IsFinite(size) ? size : null, where, storedScr, scr), causes);
        }

        if (gaps.Count == 0)
        {
            return new(new(name, ReplayOutcome.Identical, 0, null, storedScr, scr), []);
        }

        var real = gaps.FindAll(gap => !(gap.Size <= Tolerance));
        if (real.Count == 0)
        {
            return Of(ReplayOutcome.WithinTolerance, gaps);
        }

        var causes = touching.Where(correction => real.Any(gap => correction.Moves(gap.Where))).ToList();
        var unexplained = real.FindAll(gap => !causes.Any(correction => correction.Moves(gap.Where)));
        return unexplained.Count > 0 ? Of(ReplayOutcome.Differs, unexplained) : Of(ReplayOutcome.Corrected, real, causes);
    }

    // A later release may add figures and reword notices, so only the stored figures are looked for.
    private static IEnumerable<(string, double)> FigureGaps(byte[] stored, byte[] replayed) =>
        JsonDifference.Between(stored, replayed)
            .Where(figure => figure.Before is not null && figure.Path != "calculationVersion")
            .Where(figure => !figure.Path.Contains("notices[", StringComparison.Ordinal))
            .Select(figure =>
                (figure.Path, Brittle.Any(figure.Path.Contains) ? 0 : Gap(Number(figure.Before), Number(figure.After))));

    private VectorComparison VectorGaps(long runId, IEnumerable<VectorSet> stored, Dictionary<VectorSet, SimulatedPaths> replayed)
    {
        var comparison = new VectorComparison([], []);
        foreach (var set in stored.Union(replayed.Keys))
        {
            var where = $"vectors of {set.Method}, year {set.Year}";
            if (!stored.Contains(set) || !replayed.TryGetValue(set, out var now))
            {
                comparison.Gaps.Add((where, double.PositiveInfinity));
                continue;
            }

            try
            {
                foreach (var (old, fresh) in Vectors(RunVectors.AsStored(store, runId, set)).Zip(Vectors(now)))
                {
                    if (!MemoryMarshal.AsBytes(old.Span).SequenceEqual(MemoryMarshal.AsBytes(fresh.Span)))
                    {
                        comparison.Gaps.Add((where, Gap(old.Span, fresh.Span)));
                    }
                }
            }
            catch (ArchiveOutOfReachException outOfReach)
            {
                if (!RunVectors.AreSealed(store, runId, set, now))
                {
                    comparison.Unmeasured.Add((where, outOfReach));
                }
            }
        }

        return comparison;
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

    /// <param name="Part">How it compares.</param>
    /// <param name="Causes">The corrections that explain its differences, if they explain them all.</param>
    private sealed record Verdict(Replayed Part, IReadOnlyList<Correction> Causes);

    /// <param name="Gaps">Where the stored vectors differ, and by how much.</param>
    /// <param name="Unmeasured">Where only their hashes could be compared, and differ.</param>
    private sealed record VectorComparison(
        List<(string Where, double Size)> Gaps, List<(string Where, ArchiveOutOfReachException Cause)> Unmeasured);

    private sealed record LineReplay(StoredLine Stored, LineResult Result, Verdict Verdict);
}
