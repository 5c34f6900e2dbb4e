using ReserveRisk.Valuing.Capital;

namespace ReserveRisk.Pipeline.Review.Revaluing;

/// <summary>
/// The Monte Carlo error of a difference between two SCRs. A sample quantile errs, to first order, in proportion to the number of
/// paths beyond the true one (Bahadur 1966). So two SCRs' errors are correlated as far as the same paths are the worst in both.
/// </summary>
internal static class SharedNoise
{
    /// <param name="before">Null for a line that was not there.</param>
    /// <param name="after">Null for a line that is gone.</param>
    /// <param name="unit">The unit of the answer.</param>
    public static double OfChange(LineFigure? before, LineFigure? after, double unit)
    {
        double Error(LineFigure? line) => line is null ? 0 : line.StandardError * (line.Result.Basis.Unit / unit);
        return OfDifference(Error(before), Error(after), Correlation(before, after));
    }

    /// <summary>
    /// The company's paths are reordered, so its error is split instead: each line's own, scaled by the share of its SCR that is
    /// allocated to it, and a rest from the copula's draws. That is exact for lines added rank by rank. Under a copula it errs on
    /// the high side.
    /// </summary>
    public static double OfChange(CompanyFigure before, CompanyFigure after, double unit)
    {
        if (before.Total.Scr == after.Total.Scr)
        {
            return 0;
        }

        var (first, second) = (Split(before.Total, before.Lines, unit), Split(after.Total, after.Lines, unit));
        var (counts, sameDraws) =
            (new[] { before.Settings.Simulations, after.Settings.Simulations }, before.Draws == after.Draws);
        var copula = OfDifference(first.Copula, second.Copula, sameDraws ? Math.Sqrt((double)counts.Min() / counts.Max()) : 0);
        var lines = first.Lines.Keys.Union(second.Lines.Keys).Select(name => OfDifference(
            first.Lines.GetValueOrDefault(name),
            second.Lines.GetValueOrDefault(name),
            Correlation(before.Lines.GetValueOrDefault(name), after.Lines.GetValueOrDefault(name))));
        return Math.Sqrt(lines.Append(copula).Sum(error => error * error));
    }

    private static (Dictionary<string, double> Lines, double Copula) Split(
        TotalResult total, IReadOnlyDictionary<string, LineFigure> lines, double unit)
    {
        var errors = total.Lines.ToDictionary(share => share.Name, share =>
            (share.Scr > 0 ? Math.Clamp((share.AllocatedScr / share.Scr) ?? 1, 0, 1) : 1)
            * share.Conversion * lines[share.Name].StandardError * (total.Unit / unit));
        var whole = (total.ScrStandardError ?? 0) * (total.Unit / unit);
        return (errors, Math.Sqrt(Math.Max(0, (whole * whole) - errors.Values.Sum(error => error * error))));
    }

    private static double OfDifference(double first, double second, double correlation) =>
        Math.Sqrt(((first - second) * (first - second)) + (2 * first * second * Math.Clamp(1 - correlation, 0, 2)));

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
        var (p, q) = ((double)one.Length / first.Count, (double)other.Length / second.Count);
        var byChance = p * q * Math.Min(first.Count, second.Count);
        var spread = Math.Sqrt(one.Length * (1 - p) * other.Length * (1 - q));
        return spread == 0 ? 0 : (one.Intersect(other).Count() - byChance) / spread;
    }
}
