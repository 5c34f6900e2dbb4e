using ReserveRisk.Claims.Summing;
using ReserveRisk.Engine;

namespace ReserveRisk.Claims.Tests;

/// <summary>The truth is one line built from the lines' synthetic payments, all put together.</summary>
public class SumTests
{
    private static readonly Month Last = Month.Of(2020, 12);

    [Fact]
    public void The_sum_is_the_line_of_all_the_payments_whatever_the_grains_origins_and_units()
    {
        int[] grains = [1, 3, 6, 12];
        var random = new Random(7);
        for (var trial = 0; trial < 60; trial++)
        {
            var lines = Enumerable.Range(0, random.Next(2, 4)).Select(index =>
            {
                var (months, first) = (grains[random.Next(4)], random.Next(2014, 2019));
                var step = grains.Where(grain => grain <= months).ToArray() is var finer ? finer[random.Next(finer.Length)] : 1;
                var payments = Payments(random, first, last: random.Next(first, 2021));
                return (Months: months, Step: step, Payments: payments, Factor: index == 0 ? 1 : random.Next(2) * 999 + 1);
            }).ToList();

            var sum = ClaimsSum.Of(
                [.. lines.Select(line => new Addend("a", Line(line.Payments, line.Months, line.Step), line.Factor))]);

            var all = lines.SelectMany(line => line.Payments.Select(paid => paid with { Amount = paid.Amount * line.Factor }));
            var truth = Line([.. all], lines.Max(line => line.Months), lines.Max(line => line.Step));
            Assert.Equal(truth.ToBytes(), sum.OrThrow().ToBytes());
        }
    }

    [Theory]
    [InlineData(true, true)]
    [InlineData(true, false)]
    [InlineData(false, true)]
    [InlineData(false, false)]
    public void Case_reserves_and_incurred_amounts_add_up_in_any_mix(bool hostHasCase, bool thinHasCase)
    {
        static ClaimsData With(ClaimsData paid, bool areCase, double?[][] cases, double?[][] incurred) =>
            paid with { Open = new(Annual(2019, areCase ? cases : incurred), areCase) };
        var host = With(Annual(2019, [100, 150], [120]), hostHasCase, [[60, 20], [70]], [[160, 170], [190]]);
        var thin = With(Annual(2019, [0, 1], [2]), thinHasCase, [[5, 4], [3]], [[5, 5], [5]]);

        var sum = ClaimsSum.Of([new("host", host), new("thin", thin, 10)]).OrThrow();

        var incurred = QuarterEnd.TriangleAt(sum, Last.LastDay, Measure.Incurred).OrThrow().Triangle;
        Assert.Equal([210, 220, 240], incurred.Row(0).Concat(incurred.Row(1)));
        Assert.Equal(20 + 70 + 40 + 30, CaseReserves.At(sum, Last.LastDay));
    }

    [Fact]
    public void Case_reserves_that_one_line_lacks_are_not_taken_for_zero()
    {
        var host = Annual(2019, [100, 150], [120]) with { Open = new(Annual(2019, [60, 20], [70]), true) };
        var thin = Annual(2019, [1, 1], [2]);

        var without = ClaimsSum.Of([new("host", host), new("thin", thin)]);
        var partly = ClaimsSum.Of([new("host", host), new("thin", thin with { Open = new(Annual(2020, [3]), true) })]);

        Assert.Null(without.OrThrow().Open);
        Assert.Contains("thin has no case reserves", Assert.Single(without.Notices).Message);
        Assert.Null(CaseReserves.At(partly.OrThrow(), Last.LastDay));
    }

    [Fact]
    public void A_trapezoid_keeps_the_hosts_last_age()
    {
        var (whole, cut) = (Annual(2018, [10, 20, 25], [10, 20], [10]), Annual(2018, [1, 2], [1, 2], [1]));

        var longer = ClaimsSum.Of([new("host", whole), new("thin", cut)]);
        var shorter = ClaimsSum.Of([new("host", cut), new("thin", whole)]);

        Assert.Equal(Annual(2018, [11, 22, 27], [11, 22], [11]).ToBytes(), longer.OrThrow().ToBytes());
        Assert.Contains("taken to be settled", Assert.Single(longer.Notices).Message);
        Assert.Equal(Annual(2018, [11, 22], [11, 22], [11]).ToBytes(), shorter.OrThrow().ToBytes());
        Assert.Contains("left to the tail", Assert.Single(shorter.Notices).Message);
    }

    [Fact]
    public void What_cannot_be_added_is_refused_with_its_cause()
    {
        var host = Annual(2018, [10, 20, 25], [10, 20], [10]);
        var gappy = host with { Origins = [host.Origins[0], host.Origins[2]] };
        var fromJuly = ClaimsData.FromCumulative(new(2019, 7, 1), 12, 6, [[1, 2, 3], [1]]);
        string Refusal(Addend thin) => Assert.Single(
            ClaimsSum.Of([new("host", host), thin]).Notices, notice => notice.Severity == Severity.Error).Message;

        Assert.Contains("thin lacks the origin 2019", Refusal(new("thin", gappy)));
        Assert.Contains("periods of thin straddle", Refusal(new("thin", fromJuly)));
        Assert.Contains("too large", Refusal(new("thin", Annual(2020, [1e17]), 1e18m)));
    }

    private static ClaimsData Annual(int first, params double?[][] rows) =>
        ClaimsData.FromCumulative(new(first, 1, 1), 12, 12, rows);

    private static Payment[] Payments(Random random, int first, int last) =>
    [
        .. from month in Enumerable.Range(0, 12 * (last - first + 1))
           let origin = Month.Of(first, 1) + month
           from delay in Enumerable.Range(0, 3).Select(_ => random.Next(30))
           select new Payment(origin, origin + delay, random.Next(-20, 100)),
    ];

    private static ClaimsData Line(Payment[] payments, int months, int step)
    {
        var (first, last) = (payments.Min(payment => payment.Origin), payments.Max(payment => payment.Origin));
        double?[] Row(Month start) => [.. Enumerable.Range(1, (Last - start + 1) / step).Select(age => (double?)payments
            .Where(each => each.Origin >= start && each.Origin < start + months && each.Paid < start + (age * step))
            .Sum(each => each.Amount))];

        var starts = Enumerable.Range(0, (last - first + 1) / months).Select(index => first + (index * months));
        return ClaimsData.FromCumulative(first.FirstDay, months, step, starts.Select(Row));
    }

    private sealed record Payment(Month Origin, Month Paid, int Amount);
}
