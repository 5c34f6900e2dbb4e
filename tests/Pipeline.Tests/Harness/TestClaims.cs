using System.Globalization;
using ReserveRisk.Claims;

namespace ReserveRisk.Pipeline.Tests.Harness;

/// <summary>Claims for the tests.</summary>
internal static class TestClaims
{
    /// <summary>The date of the last diagonal of <see cref="Example"/>.</summary>
    public static readonly DateOnly YearEnd = new(2009, 12, 31);

    /// <summary>Merz and Wüthrich's (2008) triangle, with its origins placed on 2001 to 2009.</summary>
    /// <param name="change">Gives a cell's amount from its origin and age, counted from 0, and the published amount.</param>
    public static ClaimsData Example(Func<int, int, double, double>? change = null) => ClaimsData.FromCumulative(
        new(2001, 1, 1), originMonths: 12, stepMonths: 12,
        File.ReadLines(Checkout.File("samples/merz-wuthrich-2008.csv")).Skip(1).Select((row, origin) => row
            .Split(',', StringSplitOptions.RemoveEmptyEntries).Skip(1)
            .Select(cell => double.Parse(cell, CultureInfo.InvariantCulture))
            .Select((amount, age) => (double?)(change?.Invoke(origin, age, amount) ?? amount))));

    /// <summary>A line that the model refuses.</summary>
    public static ClaimsData Nothing => Example((_, _, _) => 0);

    /// <summary>Synthetic quarterly claims from <paramref name="first"/> on. Later dates extend earlier ones.</summary>
    public static ClaimsData Quarterly(DateOnly through, DateOnly? first = null)
    {
        var start = first ?? new(2003, 1, 1);
        var quarters = (((through.Year - start.Year) * 12) + through.Month - start.Month + 1) / 3;
        return ClaimsData.FromCumulative(start, originMonths: 3, stepMonths: 3, Enumerable.Range(0, quarters).Select(origin =>
        {
            var (random, paid) = (new Random(origin), 0.0);
            return Enumerable.Range(0, quarters - origin)
                .Select(age => (double?)(paid += Math.Round(1e6 * Math.Pow(0.6, age) * (0.5 + random.NextDouble())))).ToList();
        }));
    }
}
