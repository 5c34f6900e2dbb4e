using static System.FormattableString;

namespace ReserveRisk.Engine;

/// <summary>A point of a spot curve.</summary>
/// <param name="Maturity">In years.</param>
/// <param name="Rate">Compounded annually: 0.03 for 3%.</param>
public sealed record SpotRate(double Maturity, double Rate);

/// <summary>
/// Risk-free spot rates. The forward rate is constant between two maturities, and the spot rate before the first and after the
/// last.
/// </summary>
public sealed class SpotCurve
{
    private const int LongestMaturity = 1000;
    private const int MostPoints = 20_000;

    private readonly double[] maturities, logDiscounts;

    /// <summary>A curve through these points, in any order. One point gives a flat curve.</summary>
    /// <exception cref="ArgumentException">The rates have <see cref="Faults"/>.</exception>
    public SpotCurve(params IReadOnlyList<SpotRate> rates)
    {
        if (Faults(rates).FirstOrDefault() is { } fault)
        {
            throw new ArgumentException(fault, nameof(rates));
        }

        var points = rates.OrderBy(point => point.Maturity).ToArray();
        maturities = Array.ConvertAll(points, point => point.Maturity);
        logDiscounts = Array.ConvertAll(points, point => -point.Maturity * PortableMath.LogOnePlus(point.Rate));
    }

    internal SpotCurve(double[] maturities, double[] logDiscounts)
    {
        (this.maturities, this.logDiscounts) = (maturities, logDiscounts);
    }

    /// <summary>What is wrong with these rates as a curve, each with its remedy.</summary>
    public static IEnumerable<string> Faults(IReadOnlyList<SpotRate> rates)
    {
        if (rates.Count is 0 or > MostPoints)
        {
            yield return Invariant($"A curve needs from 1 to {MostPoints:N0} rates.");
        }

        if (rates.FirstOrDefault(point => point.Maturity is not (>= 0.001 and <= LongestMaturity)) is { } distant)
        {
            yield return Invariant(
                $"A curve's maturities are in years, from 0.001 to {LongestMaturity}, not {distant.Maturity}.");
        }

        if (rates.FirstOrDefault(point => point.Rate is not (>= -0.1 and < 1)) is { } wild)
        {
            yield return Invariant($"A spot rate must be from -0.1 to below 1 (write 3% as 0.03), not {wild.Rate}.");
        }

        if (rates.GroupBy(point => point.Maturity).FirstOrDefault(same => same.Count() > 1) is { } twice)
        {
            yield return Invariant($"A curve has two rates for the maturity {twice.Key}. Keep one.");
        }
    }

    /// <summary>What one, paid so many years from now, is worth today.</summary>
    public double DiscountFactor(double years) => PortableMath.Exp(LogDiscount(years));

    /// <summary>The value of yearly cash flows, each paid in the middle of its year.</summary>
    /// <param name="cashFlows">By future year, starting with the next.</param>
    /// <param name="afterYears">
    /// Values what is still to be paid so many years from now, as at that time, on forward rates.
    /// </param>
    public double PresentValue(IEnumerable<double> cashFlows, int afterYears = 0) =>
        cashFlows.Select((amount, year) => year < afterYears ? 0 : amount * DiscountFactor(year + 0.5)).Sum()
        / DiscountFactor(afterYears);

    internal double LogDiscount(double years)
    {
        var found = Array.BinarySearch(maturities, years);
        var after = found < 0 ? ~found : found;
        if (after == 0 || after == maturities.Length)
        {
            var nearest = Math.Max(0, after - 1);
            return logDiscounts[nearest] * years / maturities[nearest];
        }

        var share = (years - maturities[after - 1]) / (maturities[after] - maturities[after - 1]);
        return logDiscounts[after - 1] + (share * (logDiscounts[after] - logDiscounts[after - 1]));
    }
}
