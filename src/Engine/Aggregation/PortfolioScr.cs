namespace ReserveRisk.Engine;

/// <summary>The SCR that a <see cref="Portfolio"/> of the same lines has, to the bit, for a small part of the work.</summary>
/// <param name="Scr">Minus the 0.5% quantile of the total's CDR, plus the gains that the lines add back.</param>
/// <param name="StandardError">Its Monte Carlo error.</param>
public sealed record PortfolioScr(double Scr, double StandardError)
{
    /// <summary>Reads each line's CDRs once, and no other vector.</summary>
    /// <param name="lines">At least one, with distinct names.</param>
    /// <param name="dependence">By default, a Gaussian copula with the regulation's correlations.</param>
    /// <param name="options">The number of paths that every line has, and the seed of the copula.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The lines, the dependence or the options have faults.</exception>
    public static Outcome<PortfolioScr> Of(
        IEnumerable<PortfolioLine> lines,
        Dependence? dependence = null,
        SimulationOptions? options = null,
        CancellationToken cancellation = default)
    {
        dependence ??= new Dependence();
        options ??= new SimulationOptions();
        var sorted = Portfolio.Checked(lines, options, dependence.Faults());
        var gains = sorted.Sum(line => line.ConvertedGain);
        return Structure.Of(sorted, dependence, options).Then(structure => Of(structure, gains, options.Count, cancellation));
    }

    // Parts are added rank by rank, so the total's k-th lowest CDR is the sum of the parts' k-th lowest. Only the ranks around
    // the SCR are wanted, and those can be found without ordering a part.
    private static Outcome<PortfolioScr> Of(Structure structure, double gains, int count, CancellationToken cancellation)
    {
        var levels = PathSummary.LevelsAroundScr(count);
        var clusters = structure.Clusters.Select(cluster => (Cdr: CdrOf(cluster, count, cancellation), Conversion: 1.0));
        var lone = structure.Lone.Select(line => (Cdr: CdrOf(line, count, cancellation), line.Conversion));
        double lower = 0, upper = 0, errorVariance = 0;
        foreach (var (cdr, conversion) in clusters.Concat(lone))
        {
            var moments = SampleMoments.Of(cdr.Span);
            if (!moments.IsFinite)
            {
                return Outcome.Refused<PortfolioScr>(Overflow.Notice);
            }

            var brackets = new OrderStatistics(cdr, moments).Brackets(levels);
            var error = PathSummary.ScrError(count, levels, Array.ConvertAll(brackets, each => conversion * each.Quantile));
            errorVariance += error * error;
            lower += conversion * brackets[1].Lower;
            upper += conversion * brackets[1].Upper;
        }

        var loss = 0 - Bracket.At(PathSummary.ScrLevel, count, lower, upper).Quantile;
        return double.IsFinite(loss + errorVariance)
            ? Outcome.Of(new PortfolioScr(loss + gains, Math.Sqrt(errorVariance)))
            : Outcome.Refused<PortfolioScr>(Overflow.Notice);
    }

    private static ReadOnlyMemory<double> CdrOf(Cluster cluster, int count, CancellationToken cancellation)
    {
        var (sums, ranking) = (new double[count], new Ranking(count));
        foreach (var (group, scores) in cluster.Groups.Zip(cluster.Scores))
        {
            var places = ranking.Order(scores);
            foreach (var line in group)
            {
                var cdr = CdrOf(line, count, cancellation);
                var cdrAlone = new SimulatedPaths(cdr, Payments: default, BestEstimateNext: default);
                new Placement(cdrAlone, ranking.Order(cdr.Span), places, line.Conversion).AddCdrTo(sums);
            }
        }

        return sums;
    }

    private static ReadOnlyMemory<double> CdrOf(PortfolioLine line, int count, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var cdr = line.LoadCdr?.Invoke() ?? line.LoadPaths().Cdr;
        return cdr.Length == count
            ? cdr
            : throw new ArgumentException($"{line.Name} has {cdr.Length} paths, and the options say {count}.");
    }
}
