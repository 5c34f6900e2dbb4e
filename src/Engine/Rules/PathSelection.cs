using System.Numerics;
using System.Runtime.CompilerServices;
using static ReserveRisk.Engine.PathBlock;

namespace ReserveRisk.Engine;

/// <summary>
/// <see cref="LinkSelection"/> for a block of paths: each path chooses afresh among a column's observed and simulated links,
/// so a ratio that is dropped today may count next year. A mask of all ones marks the paths on which a link is kept.
/// </summary>
internal sealed class PathSelection
{
    private readonly LinkRules rules;
    private readonly LinkRatio[][] observed;
    private readonly double[] withNoRatio;
    private readonly int[,] oldestKept;
    private readonly SimulatedLink?[,] simulated;

    // One column's links, oldest first, on as many paths as a vector holds.
    private readonly Candidate[] candidates;

    public PathSelection(Projection projection, int years)
    {
        var (triangle, ages) = (projection.Fit.Triangle, projection.Fit.Columns.Count);
        var beforeRules = projection.Fit.Mask.BeforeRules();
        rules = projection.Assumptions.Rules;
        observed = [.. projection.Fit.Columns.Select((column, age) =>
            ChainLadder.Links(triangle, beforeRules, age).Select(column.AsSelected).ToArray())];
        withNoRatio = [.. projection.Fit.Columns.Select(column => column.IsSelected ? column.Factor : 1)];
        oldestKept = new int[ages, years];
        simulated = new SimulatedLink?[ages, years];
        candidates = new Candidate[triangle.Origins.Count];
        for (var age = 0; age < ages; age++)
        {
            for (var year = 0; year <= Math.Min(age, years - 1); year++)
            {
                oldestKept[age, year] = rules.OldestKept(triangle, age, year + 1);
            }
        }
    }

    public void Record(int age, int year, int origin, double[] start, double[] end)
    {
        var link = simulated[age, year] ??= new SimulatedLink(origin, new double[Size], new double[Size]);
        start.CopyTo(link.Start, 0);
        end.CopyTo(link.End, 0);
    }

    /// <summary>The column's factor at the end of a year, counted from 0.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Refit(int age, int year, double[] factors)
    {
        var (oldest, known) = (oldestKept[age, year], 0);
        foreach (var link in observed[age])
        {
            if (link.Origin >= oldest)
            {
                candidates[known++] = new Candidate(Vector.Create(link.Start), Vector.Create(link.End));
            }
        }

        var results = Vectors(factors);
        for (var n = 0; n < results.Length; n++)
        {
            var count = known;
            for (var past = 0; past <= year; past++)
            {
                if (simulated[age, past] is { } link && link.Origin >= oldest)
                {
                    candidates[count++] = new Candidate(Vectors(link.Start)[n], Vectors(link.End)[n]);
                }
            }

            results[n] = Select(candidates.AsSpan(0, count), withNoRatio[age]);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private Vector<double> Select(Span<Candidate> links, double factorWithNoRatio)
    {
        foreach (ref var link in links)
        {
            link.IsKept = Vector<double>.AllBitsSet;
        }

        if (rules.DropHighest + rules.DropLowest is > 0 and var drops && links.Length >= drops + LinkRules.FewestKept)
        {
            var applies =
                Vector.GreaterThanOrEqual<double>(Fit(links).Ratios, Vector.Create<double>(drops + LinkRules.FewestKept));
            for (var drop = 0; drop < drops; drop++)
            {
                DropExtreme(links, drop < rules.DropHighest ? 1 : -1, applies);
            }
        }

        if (rules.ResidualLimit is { } limit && links.Length > LinkRules.FewestKept)
        {
            DropOutliers(links, limit);
        }

        var (factor, _, ratios) = Fit(links);
        return Vector.ConditionalSelect(Vector.IsZero(ratios), Vector.Create(factorWithNoRatio), factor);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static (Vector<double> Factor, Vector<double> Volume, Vector<double> Ratios) Fit(Span<Candidate> links)
    {
        Vector<double> starts = default, ends = default, ratios = default;
        foreach (ref var link in links)
        {
            starts += link.Start & link.IsKept;
            ends += link.End & link.IsKept;
            ratios += Vector<double>.One & link.IsKeptRatio;
        }

        return (Vector.ConditionalSelect(Vector.IsZero(ratios), Vector<double>.One, ends / starts), starts, ratios);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DropExtreme(Span<Candidate> links, double sign, Vector<double> pending)
    {
        var extreme = Vector.Create(double.NegativeInfinity);
        foreach (ref var link in links)
        {
            var isBeyond = link.IsKeptRatio & Vector.GreaterThan<double>(link.Ratio * sign, extreme);
            extreme = Vector.ConditionalSelect(isBeyond, link.Ratio * sign, extreme);
        }

        foreach (ref var link in links)
        {
            var isFirst = pending & link.IsKeptRatio & Vector.Equals<double>(link.Ratio * sign, extreme);
            link.IsKept &= ~isFirst;
            pending &= ~isFirst;
        }
    }

    // With d = √C·(f_ij − f_j), the adjusted residual is past the limit when d²·n/(n − 1) > limit²·σ².
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void DropOutliers(Span<Candidate> links, double limit)
    {
        var (factor, volume, ratios) = Fit(links);
        Vector<double> squares = default, outliers = default;
        foreach (ref var link in links)
        {
            link.Square = (Vector.Abs(link.Start) * (link.Ratio - factor) * (link.Ratio - factor)) & link.IsKeptRatio;
            squares += link.Square;
        }

        var bound = squares * (limit * limit) / ratios;
        foreach (ref var link in links)
        {
            outliers += Vector<double>.One & Vector.GreaterThan<double>(link.Square, bound);
        }

        var noise = Vector.Abs(volume) * (ratios - Vector<double>.One) * (Column.RoundingNoise * Column.RoundingNoise);
        var applies = Vector.GreaterThanOrEqual<double>(squares, noise)
            & Vector.GreaterThanOrEqual<double>(ratios - outliers, Vector.Create<double>(LinkRules.FewestKept));
        foreach (ref var link in links)
        {
            link.IsKept &= ~(applies & Vector.GreaterThan<double>(link.Square, bound));
        }
    }

    private sealed record SimulatedLink(int Origin, double[] Start, double[] End);

    private struct Candidate(Vector<double> start, Vector<double> end)
    {
        public readonly Vector<double> Start = start, End = end, Ratio = end / start;
        public Vector<double> IsKept, Square;

        public readonly Vector<double> IsKeptRatio => Vector.AndNot(IsKept, Vector.IsZero(Start));
    }
}
