using MathNet.Numerics.Distributions;

namespace ReserveRisk.Engine.Tests.Incurred;

/// <summary>
/// The rule for a part year on incurred claims, against synthetic claims whose dates of occurrence are known. Each is reported
/// after a delay, reserved with an error, and paid when it settles.
/// </summary>
public class PartYearTruthTests
{
    private const int Worlds = 150, Origins = 7, ClaimsInYear = 300;
    private const double MeanReportingYears = 0.15, MeanSettlingYears = 1, LongestSettlingYears = 3;

    // The rule is an approximation, and docs/incurred.md gives the range that these cases show.
    [Theory]
    [InlineData(3, 0.5, 1.0)]
    [InlineData(6, 0.5, 1.0)]
    [InlineData(9, 0.5, 1.0)]
    [InlineData(3, 1.0, 1.0)]
    [InlineData(6, 1.0, 1.0)]
    [InlineData(6, 0.5, 1.6)]
    public void The_reserve_is_unbiased_and_the_error_is_near_the_real_one(int months, double misjudgement, double prudence)
    {
        var (random, share) = (new Random(months), months / 12.0);
        double reserves = 0, owed = 0, stated = 0, real = 0;
        for (var world = 0; world < Worlds; world++)
        {
            var years = Enumerable.Range(0, Origins).Select(_ => Year(random, misjudgement, prudence)).ToList();
            Triangle Of(Func<Claim, double, double> amount, bool occurredOnly = false) => Triangle.FromCumulative(
                years.Select((claims, origin) => Enumerable.Range(0, Origins - origin).Select(age => claims
                    .Where(claim => !occurredOnly || claim.Occurs <= share).Sum(claim => amount(claim, share + age))).ToArray()));

            var paid = Of((claim, age) => claim.PaidBy(age));
            var valuation = Of((claim, age) => claim.IncurredBy(age)).Value(new() { Paid = paid, NewestOriginShare = share });
            var newest = valuation.Reserves[^1];

            // A year on, the claims that had occurred are reserved again from a triangle of such claims alone.
            var occurred = years[^1].FindAll(claim => claim.Occurs <= share);
            var laterFactors = Of((claim, age) => claim.IncurredBy(age), occurredOnly: true).Value().Factors.Skip(1);
            var revised = laterFactors.Aggregate(occurred.Sum(claim => claim.IncurredBy(share + 1)), (amount, f) => amount * f);
            reserves += newest.Reserve;
            owed += occurred.Sum(claim => claim.Cost) - newest.Paid;
            stated += Math.Pow(valuation.ClosedForm.ByOrigin[^1].Prediction, 2);
            real += Math.Pow(newest.Ultimate - revised, 2);
        }

        Near.Equal(owed, reserves, 0.03);
        Assert.InRange(Math.Sqrt(stated / real), 0.85, 1.35);
    }

    private static List<Claim> Year(Random random, double misjudgement, double prudence) =>
    [
        .. Enumerable.Range(0, Poisson.Sample(random, ClaimsInYear)).Select(_ =>
        {
            var occurs = random.NextDouble();
            var reported = occurs + Exponential.Sample(random, 1 / MeanReportingYears);
            var settles = reported + Math.Min(LongestSettlingYears, Exponential.Sample(random, 1 / MeanSettlingYears));
            var estimate = Exponential.Sample(random, 1);
            var cost = estimate * LogNormal.Sample(random, -misjudgement * misjudgement / 2, misjudgement);
            return new Claim(occurs, reported, settles, prudence * estimate, cost);
        }),
    ];

    private sealed record Claim(double Occurs, double Reported, double Settles, double Estimate, double Cost)
    {
        public double PaidBy(double age) => age >= Settles ? Cost : 0;

        public double IncurredBy(double age) => age >= Reported && age < Settles ? Estimate : PaidBy(age);
    }
}
