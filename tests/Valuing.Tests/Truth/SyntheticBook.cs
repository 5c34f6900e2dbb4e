using ReserveRisk.Claims;

namespace ReserveRisk.Valuing.Tests.Truth;

/// <summary>
/// A synthetic book whose whole future is known: what each accident quarter from 2001 on has paid by each quarter of its life.
/// Quarters are counted from 0, and a date is the number of quarters that have ended.
/// </summary>
internal sealed class SyntheticBook
{
    /// <summary>Nine whole years and the three quarters that follow, and the rest of that year.</summary>
    public const int Quarters = 40;

    /// <summary>Whatever is not paid within 50 years never is.</summary>
    public const int Life = 200;

    public const double CostOfQuarter = 1e6;

    private static readonly DateOnly Start = new(2001, 1, 1);

    private readonly double[][] paidByAge;

    private SyntheticBook(double[][] paidByAge) => this.paidByAge = paidByAge;

    public static SyntheticBook NoiseFree(PaymentPattern pattern)
    {
        double[] paid = [.. Enumerable.Range(0, Life + 1).Select(age => CostOfQuarter * pattern.OfQuarter(age))];
        return new([.. Enumerable.Repeat(paid, Quarters)]);
    }

    /// <summary>Claims arrive as a Poisson process, have exponential sizes, and are each paid at once after a delay.</summary>
    public static SyntheticBook ClaimByClaim(PaymentPattern pattern, int claimsInQuarter, Random random)
    {
        double Exponential() => -Math.Log(1 - random.NextDouble());
        double[][] paid = [.. Enumerable.Range(0, Quarters).Select(_ => new double[Life + 1])];
        foreach (var quarter in paid)
        {
            for (var time = Exponential() / claimsInQuarter; time < 1; time += Exponential() / claimsInQuarter)
            {
                var age = time + (4 * pattern.DelayAt(random.NextDouble()));
                if (age < Life)
                {
                    quarter[(int)age + 1] += Math.Round(Exponential() * CostOfQuarter / claimsInQuarter);
                }
            }

            for (var age = 1; age <= Life; age++)
            {
                quarter[age] += quarter[age - 1];
            }
        }

        return new(paid);
    }

    public static DateOnly DayOf(int date) => Start.AddMonths(3 * date).AddDays(-1);

    /// <summary>What the accident quarters from the first to before the last have paid by a date.</summary>
    public double Paid(int first, int last, int date)
    {
        double paid = 0;
        for (var quarter = Math.Max(0, first); quarter < Math.Min(last, date); quarter++)
        {
            paid += paidByAge[quarter][Math.Min(Life, date - quarter)];
        }

        return paid;
    }

    /// <summary>What an insurer would hold at a date, by quarter of development.</summary>
    /// <param name="date">The quarters that have ended.</param>
    /// <param name="originQuarters">4 for annual origins, and 1 for quarterly ones.</param>
    /// <param name="mostQuarters">The last age that it keeps, which makes a trapezoid.</param>
    public ClaimsData KnownAt(int date, int originQuarters, int mostQuarters = Life)
    {
        IEnumerable<double?> Row(int first) => Enumerable.Range(1, Math.Min(mostQuarters, date - first))
            .Select(age => (double?)Paid(first, first + originQuarters, first + age));
        var firsts = Enumerable.Range(0, date).Where(quarter => quarter % originQuarters == 0);
        return ClaimsData.FromCumulative(Start, 3 * originQuarters, stepMonths: 3, firsts.Select(Row));
    }
}
