namespace ReserveRisk.Engine.Tests.Tails;

/// <summary>Whatever counts ages goes by the months since the origin began, and not by the column.</summary>
public class TrueAgeTests
{
    [Theory]
    [InlineData(3)]
    [InlineData(9)]
    [InlineData(12)]
    [InlineData(24)]
    public void A_tail_recovers_the_curve_behind_the_factors_up_to_the_ultimate_age(int firstMonths)
    {
        static double Growth(double years) => 0.8 * Math.Pow(years, -2);
        var first = firstMonths / 12.0;
        var triangle = WithFactors(7, column => first + column < 1 ? 30 : 1 + Growth(first + column)).WithFirstAge(firstMonths);
        var expected = 1.0;
        for (var age = first + 6; age < 12; age++)
        {
            expected *= 1 + (Math.Min(1, 12 - age) * Growth(age));
        }

        var tail = triangle.Value(new() { Tail = new FittedTail { UltimateAge = 12, Curve = TailCurve.InversePower } }).Tail;

        Near.Equal([expected, -2], [tail.Factor, tail.Fit!.Slope], 1e-9);
    }

    [Fact]
    public void A_part_year_whose_ages_are_not_stated_is_warned_of()
    {
        var partYear = Examples.PaperTail with { NewestOriginShare = 0.75 };

        Assert.Equal(Severity.Warning, Examples.Paper.Try(partYear).Notice("ages-assumed").Severity);
        Assert.DoesNotContain(Examples.Paper.WithFirstAge(9).Try(partYear).Notices, notice => notice.Code == "ages-assumed");
    }

    [Theory]
    [InlineData(3, 8, 0.59)]
    [InlineData(12, 9, 0.67)]
    public void The_credibility_counts_whole_accident_years(int firstMonths, int years, double credibility)
    {
        var standard = SegmentParameters.At(Segment.MotorVehicleLiability, null);

        var usp = Usp.Method2(Examples.Paper.WithFirstAge(firstMonths), standard, newestOriginShare: 0.9);

        Assert.Equal((years, credibility), (usp.Years, usp.Credibility));
    }

    [Theory]
    [InlineData(12, 1)]
    [InlineData(24, 0)]
    public void A_prior_ends_with_its_development_year(int firstMonths, int origins)
    {
        Dictionary<string, double> ultimates = new() { [Examples.Paper.Origins[^1]] = 4e6 };
        var prior = new BornhuetterFerguson(ultimates) { ThroughAge = 1 };

        var outcome = Examples.Paper.WithFirstAge(firstMonths).Try(new() { BornhuetterFerguson = prior });

        Assert.Equal(origins, outcome.Notices.Count(notice => notice.Code == "bornhuetter-ferguson"));
    }

    private static Triangle WithFactors(int size, Func<int, double> factor) =>
        Triangle.FromCumulative(Enumerable.Range(0, size).Select(origin => Enumerable.Range(0, size - origin)
            .Select(age => Enumerable.Range(0, age).Aggregate(1000.0, (amount, column) => amount * factor(column)))));
}
