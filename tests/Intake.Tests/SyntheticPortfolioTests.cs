using System.Text;
using MathNet.Numerics.Distributions;

namespace ReserveRisk.Intake.Tests;

/// <summary>
/// The recipe of samples/synthetic-portfolio.csv. Each quarter's payment is gamma, with a mean from a Weibull payment pattern
/// and a variance of the dispersion times that mean. Case reserves are what is expected to be reported and unpaid, a little
/// prudent, and with an error that fades from quarter to quarter.
/// </summary>
public class SyntheticPortfolioTests
{
    private const int Quarters = 52;
    private const double Prudence = 1.1;

    private static readonly DateOnly Start = new(2013, 10, 1);

    private static readonly Recipe[] Lines =
    [
        new("Property (synthetic)", Ultimate: 21_000, ScaleYears: 0.75, Shape: 1.05, Dispersion: 45) { ReportingYears = 0.2 },
        new("Liability (synthetic)", Ultimate: 6_500, ScaleYears: 5.2, Shape: 1.3, Dispersion: 9),
        new("Marine (synthetic)", Ultimate: 900, ScaleYears: 1.6, Shape: 1.25, Dispersion: 38),
        new("Motor (synthetic)", Ultimate: 16_000, ScaleYears: 1.7, Shape: 0.9, Dispersion: 16, BadQuarter: new(2025, 6, 30)),
    ];

    [Fact]
    public void The_sample_is_what_its_recipe_makes()
    {
        var text = new StringBuilder("line,origin,valuation_date,cumulative_paid\n");
        var withCaseReserves = new StringBuilder("line,origin,valuation_date,cumulative_paid,case_reserves\n");
        var handlers = new Random(Lines.Length);
        foreach (var (seed, line) in Lines.Index())
        {
            var random = new Random(seed);
            for (var origin = 0; origin < Quarters; origin++)
            {
                var start = Start.AddMonths(3 * origin);
                var ultimate = line.Ultimate * Math.Pow(1.008, origin) * LogNormal.Sample(random, 0, 0.04);
                double paid = 0, misjudged = 0;
                for (var age = 0; origin + age < Quarters; age++)
                {
                    var date = start.AddMonths(3 * (age + 1)).AddDays(-1);
                    var mean = ultimate * (line.Unpaid(age) - line.Unpaid(age + 1)) * (date == line.BadQuarter ? 1.8 : 1);
                    paid += Gamma.Sample(random, mean / line.Dispersion, 1 / line.Dispersion);
                    var row = FormattableString.Invariant($"{line.Name},{start.Year}Q{(start.Month + 2) / 3},{date:O},{paid:0}");
                    text.Append(row).Append('\n');
                    if (line.ReportingYears is not null)
                    {
                        misjudged = (0.9 * misjudged) + Normal.Sample(handlers, 0, 0.02);
                        var open = ultimate * (line.Unpaid(age + 1) - line.Unreported(age + 1)) * Math.Exp(misjudged) * Prudence;
                        withCaseReserves.Append(FormattableString.Invariant($"{row},{open:0}\n"));
                    }
                }
            }
        }

        // Left beside the test's binaries, to be copied over the sample after a change to the recipe.
        (string Name, string Text)[] samples =
            [("synthetic-portfolio.csv", text.ToString()), ("synthetic-case-reserves.csv", withCaseReserves.ToString())];
        Array.ForEach(samples, sample => File.WriteAllText(Path.Combine(AppContext.BaseDirectory, sample.Name), sample.Text));
        Assert.All(samples, sample => Assert.Equal(sample.Text, File.ReadAllText(Checkout.File($"samples/{sample.Name}"))));
    }

    private sealed record Recipe(
        string Name, double Ultimate, double ScaleYears, double Shape, double Dispersion, DateOnly? BadQuarter = null)
    {
        public double? ReportingYears { get; init; }

        public double Unreported(int quarters) => Math.Exp(-Math.Pow(quarters / 4.0 / ReportingYears!.Value, Shape));

        public double Unpaid(int quarters) => Math.Exp(-Math.Pow(quarters / 4.0 / ScaleYears, Shape));
    }
}
