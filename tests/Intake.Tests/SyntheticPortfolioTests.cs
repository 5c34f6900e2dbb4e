using System.Text;
using MathNet.Numerics.Distributions;

namespace ReserveRisk.Intake.Tests;

/// <summary>
/// The recipe of samples/synthetic-portfolio.csv. Each quarter's payment is gamma, with a mean from a Weibull payment pattern
/// and a variance of the dispersion times that mean.
/// </summary>
public class SyntheticPortfolioTests
{
    private const int Quarters = 52;

    private static readonly DateOnly Start = new(2013, 10, 1);

    private static readonly Recipe[] Lines =
    [
        new("Property (synthetic)", Ultimate: 21_000, ScaleYears: 0.75, Shape: 1.05, Dispersion: 45),
        new("Liability (synthetic)", Ultimate: 6_500, ScaleYears: 5.2, Shape: 1.3, Dispersion: 9),
        new("Marine (synthetic)", Ultimate: 900, ScaleYears: 1.6, Shape: 1.25, Dispersion: 38),
        new("Motor (synthetic)", Ultimate: 16_000, ScaleYears: 1.7, Shape: 0.9, Dispersion: 16, BadQuarter: new(2025, 6, 30)),
    ];

    [Fact]
    public void The_sample_is_what_its_recipe_makes()
    {
        var text = new StringBuilder("line,origin,valuation_date,cumulative_paid\n");
        foreach (var (seed, line) in Lines.Index())
        {
            var random = new Random(seed);
            for (var origin = 0; origin < Quarters; origin++)
            {
                var start = Start.AddMonths(3 * origin);
                var ultimate = line.Ultimate * Math.Pow(1.008, origin) * LogNormal.Sample(random, 0, 0.04);
                double paid = 0;
                for (var age = 0; origin + age < Quarters; age++)
                {
                    var date = start.AddMonths(3 * (age + 1)).AddDays(-1);
                    var mean = ultimate * (line.Unpaid(age) - line.Unpaid(age + 1)) * (date == line.BadQuarter ? 1.8 : 1);
                    paid += Gamma.Sample(random, mean / line.Dispersion, 1 / line.Dispersion);
                    text.Append(
                        FormattableString.Invariant($"{line.Name},{start.Year}Q{(start.Month + 2) / 3},{date:O},{paid:0}\n"));
                }
            }
        }

        // Left beside the test's binaries, to be copied over the sample after a change to the recipe.
        File.WriteAllText(Path.Combine(AppContext.BaseDirectory, "synthetic-portfolio.csv"), text.ToString());
        Assert.Equal(text.ToString(), File.ReadAllText(Checkout.File("samples/synthetic-portfolio.csv")));
    }

    private sealed record Recipe(
        string Name, double Ultimate, double ScaleYears, double Shape, double Dispersion, DateOnly? BadQuarter = null)
    {
        public double Unpaid(int quarters) => Math.Exp(-Math.Pow(quarters / 4.0 / ScaleYears, Shape));
    }
}
