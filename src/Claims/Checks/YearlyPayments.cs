namespace ReserveRisk.Claims.Checks;

/// <summary>
/// A line's payments by the calendar year of their origin and the year in which they were made. Lines of any grain can be
/// compared cell by cell in this form, and thousands of them fit in memory.
/// </summary>
internal sealed class YearlyPayments
{
    private const int Years = 16;

    /// <param name="name">The line.</param>
    /// <param name="data">Its claims.</param>
    /// <param name="last">The end of the newest year of payment, which is the same for all lines that are compared.</param>
    public YearlyPayments(string name, ClaimsData data, Month last)
    {
        Name = name;
        Paid = [.. Enumerable.Repeat(double.NaN, Years * Years)];
        var origins = data.Origins.ToLookup(origin => last.Year - origin.Start.Year);
        for (var origin = 0; origin < Years; origin++)
        {
            for (var year = 0; year <= origin; year++)
            {
                var end = last - (12 * year);
                var paid = origins[origin].Aggregate((decimal?)0, (sum, each) => sum + each.At(end) - each.At(end - 12));
                Paid[(origin * Years) + year] = data.IsValuation(end) && paid is { } known ? (double)known : double.NaN;
            }
        }

        Size = Paid.Where(double.IsFinite).Sum(Math.Abs);
    }

    public string Name { get; }

    /// <summary>NaN where the amount is unknown.</summary>
    public double[] Paid { get; }

    public double Size { get; }

    /// <summary>The payments less what their origin's size and their age explain; NaN where they explain nothing.</summary>
    public double[] Noise => field ??= Unexplained();

    /// <summary>What a product of origin and age effects expects, by iterative proportional fitting.</summary>
    public double[] Expected => field ??= Fit();

    private double[] Unexplained() => [.. Paid.Zip(Expected, (paid, expected) => expected > 0 ? paid - expected : double.NaN)];

    private double[] Fit()
    {
        var known = Enumerable.Range(0, Paid.Length).Where(cell => Paid[cell] > 0).ToList();
        var margins = known.GroupBy(cell => cell / Years).Concat(known.GroupBy(cell => (cell / Years) - (cell % Years))).ToList();
        var expected = Array.ConvertAll(Paid, paid => paid > 0 ? 1.0 : 0);
        for (var round = 0; round < 30; round++)
        {
            foreach (var margin in margins)
            {
                var scale = margin.Sum(cell => Paid[cell]) / margin.Sum(cell => expected[cell]);
                foreach (var cell in margin)
                {
                    expected[cell] *= scale;
                }
            }
        }

        return expected;
    }
}
