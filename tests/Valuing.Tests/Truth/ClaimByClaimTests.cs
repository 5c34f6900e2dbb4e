using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Valuing.Tests.Truth;

/// <summary>
/// Over many books of independent claims, the errors that the product states must be those that really come about. Each ratio
/// has a sampling error of about 3%.
/// </summary>
public sealed class ClaimByClaimTests(ITestOutputHelper output)
{
    private const int Books = 600, BooksSimulated = 60, Paths = 2048, ClaimsInQuarter = 400, Years = 10;
    private const double Normal995 = 2.5758, CostOfCapital = 0.06;

    [Theory]
    [InlineData(4)]
    [InlineData(12)]
    [InlineData(24)]
    public void The_reserve_the_one_year_error_and_the_margin_are_the_real_ones(int meanDelayMonths)
    {
        var pattern = PaymentPattern.Exponential(meanDelayMonths / 12.0);
        var noiseFree = SyntheticBook.NoiseFree(pattern);
        var random = new Random(meanDelayMonths);
        var books = Enumerable.Range(0, Books).Select(_ => SyntheticBook.ClaimByClaim(pattern, ClaimsInQuarter, random)).ToList();

        Assert.All(Crossing.All, crossing =>
        {
            var tail = meanDelayMonths < 12 ? null : crossing.TrueTail(noiseFree, years: meanDelayMonths / 6);
            var lines = books.ConvertAll(book => ClosedForm(crossing.Request(book, tail, paths: 0)));
            var results = books.Zip(lines, (book, line) =>
                new PlainRunOff(crossing, book, noiseFree).Results(line.BestEstimate!.Value, Years)).ToList();
            double[] real = [.. Enumerable.Range(0, Years).Select(year => RootMeanSquare(results.Select(cdrs => cdrs[year])))];
            var realMargin = real.Select((error, year) => CostOfCapital * Normal995 * error * Discount(year + 1)).Sum();

            // The closed form knows no priors. The few books that are simulated are corrected to the level of all of them.
            var simulated = books.Take(BooksSimulated).Select(book => crossing.Value(book, tail, Paths)).ToList();
            var level = RootMeanSquare(lines.Select(Prediction)) / RootMeanSquare(lines.Take(BooksSimulated).Select(Prediction));
            var error = level * RootMeanSquare(simulated.Select(each => each.Line.Simulation!.Cdr.Sd)) / real[0];
            var margin = level * simulated.Average(each => each.Time.RiskMargin!.Amount) / realMargin;
            var realReserve = books.Average(book => crossing.TrueCashFlows(book).Sum());
            var reserve = lines.Average(line => line.BestEstimate!.Value) / realReserve;
            output.WriteLine($"{crossing}: reserve {reserve:F3}, error {error:F2}, margin {margin:F2}");

            // An even tail of a few years only stands in for the true one, and has no process error. Under a prior the paths
            // still develop the amount paid by the chain ladder, which independent claims do not, so they err on the high side.
            Assert.InRange(reserve, 0.98, 1.02);
            Assert.InRange(error, 0.9, crossing.HasPrior ? 1.6 : 1.15);
            Assert.InRange(margin, tail is not null && crossing.IsTrapezoid ? 0.75 : 0.85, crossing.HasPrior ? 1.6 : 1.15);
        });
    }

    private static LineResult ClosedForm(LineRequest request) =>
        LineValuation.Value(request with { OfficialOnly = true }, null, TestContext.Current.CancellationToken).Result;

    private static double Prediction(LineResult line) => line.ClosedForm!.Total.Prediction;

    private static double Discount(int years) => Math.Pow(1 + Crossing.Interest, -years);

    private static double RootMeanSquare(IEnumerable<double> values) => Math.Sqrt(values.Average(value => value * value));
}
