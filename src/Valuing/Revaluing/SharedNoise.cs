using MathNet.Numerics.LinearRegression;
using MathNet.Numerics.Statistics;

namespace ReserveRisk.Valuing.Revaluing;

/// <summary>
/// The Monte Carlo error of a difference between two SCRs. A sample quantile errs, to first order, in proportion to the number of
/// paths beyond the true one (Bahadur 1966). So two SCRs' errors are correlated as far as the same paths are the worst in both.
/// </summary>
internal static class SharedNoise
{
    private const int FewestToCompare = 10;

    /// <param name="before">Null for a line that was not there.</param>
    /// <param name="after">Null for a line that is gone.</param>
    /// <param name="unit">The unit of the answer.</param>
    public static double OfChange(LineFigure? before, LineFigure? after, double unit)
    {
        var (first, second) = Errors(before, after);
        first *= (before?.Result.Basis.Unit ?? unit) / unit;
        second *= (after?.Result.Basis.Unit ?? unit) / unit;
        var apart = Math.Clamp(1 - Correlation(before, after), 0, 2);
        return Math.Sqrt(((first - second) * (first - second)) + (2 * first * second * apart));
    }

    /// <summary>
    /// The company's paths are reordered, so its error has independent parts: one from each line's own paths, and one from the
    /// copula's draws. That is exact for lines added rank by rank. Under a copula the parts are weighted as for normal lines.
    /// </summary>
    public static double OfChange(CompanyFigure before, CompanyFigure after, double unit)
    {
        if (before.Total.Scr == after.Total.Scr)
        {
            return 0;
        }

        var (first, second) = (new Side(before, unit), new Side(after, unit));
        var (counts, isSameSeed) =
            (new[] { before.Settings.Simulations, after.Settings.Simulations }, before.Settings.Seed == after.Settings.Seed);

        // More paths extend fewer, so two samples share only the paths of the smaller.
        var shared = Math.Sqrt((double)counts.Min() / counts.Max());
        var ofLines = first.Conversions.Keys.Union(second.Conversions.Keys).Sum(name =>
        {
            var (earlier, later) = (before.Lines.GetValueOrDefault(name), after.Lines.GetValueOrDefault(name));
            var errors = Errors(earlier, later);
            var (one, other) = (first.Term(name, errors.Before), second.Term(name, errors.After));
            var correlation = TailOverlap.NormalCorrelation(Correlation(earlier, later) / shared);
            return one.Variance + other.Variance - (2 * shared * one.Covariance(other, correlation));
        });

        var plain = first.Copula.PlainVariance + second.Copula.PlainVariance;
        var scale = plain == 0 ? 0 : (first.StatedInCopulas + second.StatedInCopulas) / plain;
        var covariance = isSameSeed ? shared * first.Copula.Covariance(second.Copula) : 0;
        var ofCopula = first.Copula.Covariance(first.Copula) + second.Copula.Covariance(second.Copula) - (2 * covariance);
        return Math.Sqrt(Math.Max(0, ofLines) + Math.Max(0, scale * ofCopula));
    }

    /// <summary>
    /// Each SCR's own error, in its own unit. A stated error rests on few paths, and the gap between two would mostly be their
    /// scatter. So the two are pooled, and shared out again by the widths of the two tails, which are far better known.
    /// </summary>
    private static (double Before, double After) Errors(LineFigure? before, LineFigure? after)
    {
        var (first, second) = (TailWidth(before), TailWidth(after));
        if (first <= 0 || second <= 0)
        {
            return (before?.StandardError ?? 0, after?.StandardError ?? 0);
        }

        var multiple = ((before!.StandardError / first) + (after!.StandardError / second)) / 2;
        return (multiple * first, multiple * second);
    }

    // From the 0.5% point to the 5% point, over the root of the paths.
    private static double TailWidth(LineFigure? line)
    {
        if (line?.Result.Simulation is not { } simulation)
        {
            return 0;
        }

        double At(double level) => simulation.Cdr.Quantiles.Single(quantile => quantile.Level == level).Value;
        return (At(0.05) - At(0.005)) / Math.Sqrt(simulation.Count);
    }

    private static double Correlation(LineFigure? before, LineFigure? after)
    {
        if (before?.Result.Simulation is not { } first || after?.Result.Simulation is not { } second)
        {
            return 0;
        }

        if (first.Digest == second.Digest)
        {
            return 1;
        }

        var (one, other) = (before.WorstPaths.Value, after.WorstPaths.Value);
        var (p, q) = ((double)one.Count / first.Count, (double)other.Count / second.Count);
        var byChance = p * q * Math.Min(first.Count, second.Count);
        var spread = Math.Sqrt(one.Count * (1 - p) * other.Count * (1 - q));
        (double Before, double After)[] common =
            [.. one.Where(path => other.ContainsKey(path.Key)).Select(path => (path.Value, other[path.Key]))];
        var overlap = spread == 0 ? 0 : (common.Length - byChance) / spread;
        if (first.Count != second.Count || common.Length < FewestToCompare || after.StandardError == 0)
        {
            return overlap;
        }

        // A change too small to swap many paths moves the SCR as it moves a single path, which is less than the swaps imply.
        // Both are variances in units of the SCR's own, and their harmonic sum follows whichever is the smaller.
        var bySwaps = 2 * Math.Max(1 - overlap, 1 / spread);
        var byPath = Scatter(common) / (after.StandardError * after.StandardError);
        return 1 - (bySwaps * byPath / (bySwaps + byPath) / 2);
    }

    /// <summary>The variance of the later CDRs about their straight line on the earlier ones.</summary>
    private static double Scatter((double Before, double After)[] paths)
    {
        var (intercept, slope) = SimpleRegression.Fit(paths);
        return double.IsFinite(slope)
            ? paths.Average(path => Math.Pow(path.After - intercept - (slope * path.Before), 2))
            : paths.Select(path => path.After).PopulationVariance();
    }

    /// <summary>The sources of one total's error.</summary>
    private sealed class Side
    {
        public Side(CompanyFigure company, double unit)
        {
            var (total, rescaling) = (company.Total, company.Total.Unit / unit);
            Copula = new CopulaNoise(company, unit);
            Conversions = total.Lines.ToDictionary(share => share.Name, share => share.Conversion * rescaling);
            var whole = (total.ScrStandardError ?? 0) * rescaling;
            var rankByRank = Conversions.Where(line => !Copula.Joins(line.Key))
                .Sum(line => Math.Pow(line.Value * company.Lines[line.Key].StandardError, 2));
            StatedInCopulas = Math.Max(0, (whole * whole) - rankByRank);
        }

        public CopulaNoise Copula { get; }

        /// <summary>From each line's unit to that of the answer.</summary>
        public Dictionary<string, double> Conversions { get; }

        /// <summary>The variance that the total states for its copulas, which it measures as for plain samples.</summary>
        public double StatedInCopulas { get; }

        public NoiseTerm Term(string line, double error) =>
            new(Conversions.GetValueOrDefault(line) * error, Copula.WithTotal(line));
    }
}
