namespace ReserveRisk.Engine.Tests.Simulations;

/// <summary>
/// Section 4.3.1 as it is written, one path at a time, for a positive triangle or trapezoid. It shares nothing with the
/// Engine: the tail's moments and the random numbers are handed to it.
/// </summary>
internal sealed class PlainBootstrap
{
    private readonly double[][] c;
    private readonly double[] f, sigma;
    private readonly int lastAge, tailYears;

    public PlainBootstrap(Triangle triangle, double tailFactor, int tailYears = 1)
    {
        this.tailYears = tailYears;
        c = [.. triangle.Origins.Select((_, i) => triangle.Row(i).Select(cell => cell!.Value).ToArray())];
        lastAge = triangle.Ages.Count - 1;

        // Step 1.a.
        f = Factors(c);
        sigma = new double[lastAge];
        for (var j = 0; j < lastAge; j++)
        {
            var rows = Linked(c, j);
            sigma[j] = rows.Length > 1
                ? Math.Sqrt(rows.Sum(row => row[j] * Math.Pow((row[j + 1] / row[j]) - f[j], 2)) / (rows.Length - 1))
                : Math.Min(sigma[j - 1] * sigma[j - 1] / sigma[j - 2], Math.Min(sigma[j - 2], sigma[j - 1]));
        }

        // Step 1.c.
        Reserves = ReservesOf(c, f, tailFactor);

        // Step 1.d.
        double[] adjusted = [..
            from j in Enumerable.Range(0, lastAge)
            let rows = Linked(c, j)
            where rows.Length > 1
            from row in rows
            select Math.Sqrt(rows.Length / (rows.Length - 1.0)) * Math.Sqrt(row[j]) * ((row[j + 1] / row[j]) - f[j]) / sigma[j]];
        double[] centred = [.. adjusted.Select(r => r - adjusted.Average())];
        Residuals = [.. centred.Select(r => r / Math.Sqrt(centred.Average(x => x * x)))];
    }

    public double[] Reserves { get; }

    public double[] Residuals { get; }

    /// <param name="residual">The resampled residual of an origin and column.</param>
    /// <param name="normal">The standard normal of a column.</param>
    /// <param name="tail">The tail factor of step 5.b.</param>
    public (double[] CdrByOrigin, double Payments, double BestEstimateNext) Path(
        Func<int, int, double> residual, Func<int, double> normal, double tail)
    {
        // Steps 2 and 3.
        double[] pseudoFactors = [.. Enumerable.Range(0, lastAge).Select(j =>
            Linked(c, j).Select((row, i) => row[j] * ((residual(i, j) * sigma[j] / Math.Sqrt(row[j])) + f[j])).Sum()
            / Linked(c, j).Sum(row => row[j]))];

        // Step 4.
        double[][] next = [.. c.Select(row => row.Length - 1 is var j && j < lastAge
            ? [.. row, (row[j] * pseudoFactors[j]) + (sigma[j] * Math.Sqrt(row[j]) * normal(j))]
            : row)];
        double[] payments = [.. next.Select((row, i) => row[^1] - c[i][^1])];

        // Steps 5.a, 6 and 7.
        var reservesNext = ReservesOf(next, Factors(next), tail);
        return (
            [.. Reserves.Select((reserve, i) => reserve - payments[i] - reservesNext[i])], payments.Sum(), reservesNext.Sum());
    }

    private static double[][] Linked(double[][] rows, int j) => [.. rows.Where(row => row.Length > j + 1)];

    // The tail is paid evenly, and an origin that is past the last age has had some of its years.
    private double[] ReservesOf(double[][] rows, double[] factors, double tail) => [.. rows.Select((row, i) =>
    {
        var yearsPast = Math.Max(0, rows.Length - 1 - i - lastAge);
        var reserve = factors[(row.Length - 1)..].Aggregate(row[^1] * tail, (amount, factor) => amount * factor) - row[^1];
        return reserve * Math.Max(0, 1 - ((double)yearsPast / tailYears));
    })];

    private double[] Factors(double[][] rows) =>
        [.. Enumerable.Range(0, lastAge)
            .Select(j => Linked(rows, j).Sum(row => row[j + 1]) / Linked(rows, j).Sum(row => row[j]))];
}
