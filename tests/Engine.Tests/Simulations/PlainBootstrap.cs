namespace ReserveRisk.Engine.Tests.Simulations;

/// <summary>What the actuary adds to the chain ladder, in the terms of <see cref="PlainBootstrap"/>.</summary>
internal sealed record PlainJudgements
{
    /// <summary>By column; null for the simple average.</summary>
    public Dictionary<int, double?> Factors { get; init; } = [];

    public double NewestShare { get; init; } = 1;

    public double? NewestPrior { get; init; }

    public Assumptions For(Triangle triangle) => new()
    {
        SelectedFactors =
            [.. Factors.Select(each => new SelectedFactor(triangle.Ages[each.Key], triangle.Ages[each.Key + 1], each.Value))],
        NewestOriginShare = NewestShare,
        BornhuetterFerguson =
            NewestPrior is { } prior ? new(new Dictionary<string, double> { [triangle.Origins[^1]] = prior }) : null,
    };
}

/// <summary>
/// Section 4.3.1 as it is written, one path at a time, for a positive triangle or trapezoid. It shares nothing with the
/// Engine: the tail's moments and the random numbers are handed to it.
/// </summary>
internal sealed class PlainBootstrap
{
    private readonly double[][] c;
    private readonly double[] f, sigma;
    private readonly int lastAge, tailYears;
    private readonly PlainJudgements judgements;
    private readonly double occurred = 1, atRisk = 1;

    public PlainBootstrap(Triangle triangle, double tailFactor, int tailYears = 1, PlainJudgements? judgements = null)
    {
        this.tailYears = tailYears;
        this.judgements = judgements ?? new();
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

        // Step 1.d.
        double[] adjusted = [..
            from j in Enumerable.Range(0, lastAge)
            let rows = Linked(c, j)
            where rows.Length > 1
            from row in rows
            select Math.Sqrt(rows.Length / (rows.Length - 1.0)) * Math.Sqrt(row[j]) * ((row[j + 1] / row[j]) - f[j]) / sigma[j]];
        double[] centred = [.. adjusted.Select(r => r - adjusted.Average())];
        Residuals = [.. centred.Select(r => r / Math.Sqrt(centred.Average(x => x * x)))];

        // The selections come after the variances and the residuals, which they must not move.
        foreach (var (j, factor) in this.judgements.Factors)
        {
            f[j] = factor ?? Linked(c, j).Average(row => row[j + 1] / row[j]);
        }

        // Step 1.c.
        Reserves = ReservesOf(c, f, tailFactor);
        if (this.judgements.NewestShare < 1)
        {
            (occurred, atRisk) = PartYear();
            Reserves[^1] *= occurred;
        }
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
        var reservesNext = ReservesOf(next, FactorsNext(next), tail);
        if (judgements.NewestShare < 1)
        {
            var expected = c[^1][0] * (f[0] - 1);
            var wholeYearCdr = (Reserves[^1] / occurred) - payments[^1] - reservesNext[^1];
            payments[^1] = (occurred * expected) + (atRisk * (payments[^1] - expected));
            reservesNext[^1] = Reserves[^1] - payments[^1] - (atRisk * wholeYearCdr);
        }

        return (
            [.. Reserves.Select((reserve, i) => reserve - payments[i] - reservesNext[i])], payments.Sum(), reservesNext.Sum());
    }

    private static double[][] Linked(double[][] rows, int j) => [.. rows.Where(row => row.Length > j + 1)];

    // The tail is paid evenly, and an origin that is past the last age has had some of its years.
    private double[] ReservesOf(double[][] rows, double[] factors, double tail) => [.. rows.Select((row, i) =>
    {
        var yearsPast = Math.Max(0, rows.Length - 1 - i - lastAge);
        var reserve = factors[(row.Length - 1)..].Aggregate(row[^1] * tail, (amount, factor) => amount * factor) - row[^1];
        if (i == rows.Length - 1 && judgements.NewestPrior is { } prior)
        {
            return prior * reserve / (row[^1] + reserve);
        }

        return reserve * Math.Max(0, 1 - ((double)yearsPast / tailYears));
    })];

    // The newest origin's share of its reserve, and of its errors, as docs/methods.md has them.
    private (double Occurred, double AtRisk) PartYear()
    {
        var (share, paid, volume) = (judgements.NewestShare, c[^1][0], Linked(c, 0).Sum(row => row[0]));
        var ultimate = judgements.NewestPrior ?? (paid + Reserves[^1]);
        var s = 1 - ((1 - share) * ultimate / Reserves[^1]);
        var process = s * f[0] / (1 + (s * (f[0] - 1)));
        var errors = share * Math.Sqrt(((volume * process) + paid) / (volume + paid));
        return (s, judgements.NewestPrior is null ? Math.Max(s, errors) : s);
    }

    // A selected column's old links count at the selected factor, and its new link as it came.
    private double[] FactorsNext(double[][] next) => [.. Factors(next).Select((refitted, j) =>
    {
        var (volume, newest) = (Linked(c, j).Sum(row => row[j]), Linked(next, j)[^1]);
        return judgements.Factors.ContainsKey(j) ? ((volume * f[j]) + newest[j + 1]) / (volume + newest[j]) : refitted;
    })];

    private double[] Factors(double[][] rows) =>
        [.. Enumerable.Range(0, lastAge)
            .Select(j => Linked(rows, j).Sum(row => row[j + 1]) / Linked(rows, j).Sum(row => row[j]))];
}
