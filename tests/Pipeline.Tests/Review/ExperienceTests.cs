using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Settings;
using static ReserveRisk.Pipeline.Tests.Harness.ReviewStore;

namespace ReserveRisk.Pipeline.Tests.Review;

/// <summary>The parts of new experience and the roll-forward, on synthetic books whose story is known.</summary>
public sealed class ExperienceTests(PostgreSqlServer server)
{
    private const int Quarters = 40;
    private const double QuarterlyCost = 1e6;

    private static readonly DateOnly September = new(2009, 9, 30), YearEnd = TestClaims.YearEnd;

    private static readonly LineAssumptions WithTail =
        new() { Tail = new() { Mean = 1.02, StandardDeviation = 0.01, Years = 3 } };

    // Paid in its second quarter, the claim is in a link ratio only when its origin is the last quarter of an origin year.
    [Fact]
    public void An_old_claim_that_comes_into_a_link_ratio_is_regrouping()
    {
        var book = Book((origin, age) => origin == 19 && age == 1 ? 4 : 1);
        var (june, september) = (new DateOnly(2009, 6, 30), September);

        var rise = Moved(book, september, YearEnd);
        var calm = Moved(book, june, september);
        var fall = Moved(book, new(2008, 12, 31), new(2009, 3, 31));

        Assert.True(rise.Closing > 2 * rise.Opening);
        Assert.All([rise, fall], movement =>
        {
            // The ratio also lifts its factor, and so the best estimate, which is volume.
            var byReserve = movement.Opening * ((movement.BestEstimate!.Closing / movement.BestEstimate.Opening) - 1);
            Near.Equal(byReserve, Part(movement, ExperienceCause.Volume), 1e-9);
            Near.Equal(movement.Change - byReserve, Part(movement, ExperienceCause.Regrouping), 0.1);
            Assert.True(Part(movement, ExperienceCause.Regrouping) / movement.Change > 0.85);
        });
        Assert.True(Math.Abs(calm.Change) < rise.Change / 4);
        var claim = new Link("2004", "1", "2");
        Assert.Equal((claim, ExperienceCause.Regrouping), (rise.LinkRatios[0].Link, rise.LinkRatios[0].Cause));
        Assert.Equal((claim, -1), (fall.LinkRatios[0].Link, Math.Sign(fall.LinkRatios[0].Effect)));
    }

    [Theory]
    [InlineData(3)]
    [InlineData(12)]
    [InlineData(15)]
    public void A_large_new_payment_is_volatility_and_its_link_is_named(int months)
    {
        var book = Book((origin, age) => origin == 30 && age == 9 ? 40 : 1);

        var movement = Moved(book, (Month.Of(YearEnd) - months).LastDay, YearEnd);

        Assert.True(movement.Closing > 2 * movement.Opening);
        Near.Equal(movement.Change, Part(movement, ExperienceCause.Volatility), 0.2);
        Assert.Equal(months == 12, Part(movement, ExperienceCause.Regrouping) == 0);
        Assert.Equal(new Link("2007", "2", "3"), movement.LinkRatios[0].Link);
        Assert.True(movement.BestEstimate!.ReEstimation > 39 * 0.8 * Expected(9));
    }

    [Fact]
    public void Volume_is_a_real_run_of_the_old_book_scaled_to_the_new_best_estimate()
    {
        using var test = Company(server);
        test.Rebase("fire", basis => basis with { LastValuationDate = new(2007, 12, 31) });
        test.Import("marine", TestClaims.Example((origin, _, amount) => amount * Math.Pow(1.3, origin)));
        test.Assume("motor", WithTail);
        var (before, after) = (test.Run(YearBefore), test.Run());
        var bridge = test.Bridge(before, after);
        double Growth(string line) => after.Line(line).BestEstimate!.Value / before.Line(line).BestEstimate!.Value;

        test.Import("motor", TestClaims.Example((_, _, amount) => amount * Growth("motor")));
        test.Import("marine", TestClaims.Example((origin, _, amount) => amount * Math.Pow(1.3, origin) * Growth("marine")));
        var scaled = test.Run(YearBefore);

        Near.Equal(scaled.Scr() - before.Scr(), Part(bridge.Total!, ExperienceCause.Volume), 1e-9);
        Near.Equal(after.Scr() - scaled.Scr(), Part(bridge.Total!, ExperienceCause.Volatility), 1e-9);
        Assert.Equal(0, Part(bridge.Total!, ExperienceCause.Regrouping));
        Assert.True(Part(bridge.Of("marine")!, ExperienceCause.Volume) > 0.25 * bridge.Of("marine")!.Opening);
    }

    [Theory]
    [InlineData(3, 1, 3)]
    [InlineData(3, 3, 3)]
    [InlineData(15, 1, 3)]
    [InlineData(3, 1, 12)]
    [InlineData(6, 1, 12)]
    public void A_book_that_pays_as_expected_has_new_claims_and_no_re_estimation(int months, double lastQuarter, int originMonths)
    {
        var quarterly = Book((origin, _) => origin == Quarters - 1 ? lastQuarter : 1, noise: 0.002);
        var book = originMonths == 3 ? quarterly : InYears(quarterly);

        var roll = Moved(book, (Month.Of(YearEnd) - months).LastDay, YearEnd).BestEstimate!;

        // The chain ladder grosses up all four quarters alike, so it sees of a large new quarter only what that has paid.
        var paidAtOneYear = Enumerable.Range(0, 4).Sum(age => (4 - age) * Expected(age));
        var extra = (lastQuarter - 1) * Expected(0);
        Near.Equal(-((months / 3 * QuarterlyCost) + extra), roll.Paid, 0.005);
        Near.Equal((months / 3 * QuarterlyCost) + (extra * 4 * QuarterlyCost / paidAtOneYear), roll.NewOrigins, 0.005);
        Near.Equal(0, roll.ReEstimation, 0, 0.005 * QuarterlyCost);
    }

    [Fact]
    public void Over_a_year_re_estimation_is_the_realised_result()
    {
        var book = TestClaims.Example((origin, age, amount) => origin == 0 && age == 8 ? 3_674_511 : amount);
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", book);
        var before = test.Reviewed(YearBefore);

        var after = test.Reviewed();

        // The oldest origin pays nothing in its ninth year, which the back-test would not count.
        Assert.Equal(book.Origins[0].At(Month.Of(YearBefore)), book.Origins[0].At(Month.Of(YearEnd)));
        Assert.Equal(before.Id, after.Bridge!.FromRun);
        Near.Equal(-after.Backtest!.Lines[0].RealisedCdr!.Value, after.Bridge.Total!.BestEstimate!.ReEstimation, 1e-9);
        Near.Equal(after.Line("motor").Reserves[^1].Ultimate, after.Bridge.Total.BestEstimate.NewOrigins, 1e-12);
    }

    [Fact]
    public void With_everything_changed_the_parts_and_the_roll_forward_add_up()
    {
        using var test = Company(server);
        var from = new DateOnly(2008, 9, 30);
        test.Rebase("motor", basis => basis with { FirstValuationDate = YearEnd });
        test.Import("marine", InYears(Book((_, _) => 1)));
        test.Import("aviation", Book((_, _) => 1));
        PriorPeriod prior = new() { From = new(2007, 1, 1), To = YearEnd, Ultimate = 3e7 };
        test.Assume("fire", WithTail with { BornhuetterFerguson = new() { ThroughAge = 1, Priors = [prior] } });
        var before = test.Run(from);
        test.Change(all => all with { Company = all.Company with { ExchangeRates = [new() { Currency = "USD", Rate = 0.6 }] } });
        test.Import("marine", InYears(Book((origin, age) => origin == 20 && age == 6 ? 3 : 1)));
        var restated = test.Run(from);
        test.Rebase("aviation", basis => basis with { LastValuationDate = from });
        var later = test.Run();
        test.Assume("marine", WithTail);
        var after = test.Run();

        var bridge = test.Bridge(before, after);

        Assert.All(bridge.Lines.Append(bridge.Total!), movement =>
        {
            var (step, roll) = (movement.Step(BridgeCause.NewExperience), movement.BestEstimate!);
            Near.Equal(step.Amount, step.Parts!.Sum(part => part.Amount), 1e-12);
            var changes = roll.ExchangeRates + roll.RestatedData + roll.Paid + roll.NewOrigins + roll.ReEstimation;
            Near.Equal(roll.Closing, roll.Opening + changes + roll.Assumptions + roll.Lines, 1e-12);
        });
        double Reserve(Pipeline.Review.StoredReport run, string line) => run.Line(line).BestEstimate!.Value;
        var total = bridge.Total!.BestEstimate!;
        Near.Equal(before.Total!.BestEstimate!.Value, total.Opening, 1e-12);
        Near.Equal(after.Total!.BestEstimate!.Value, total.Closing, 1e-12);
        Near.Equal(0.1 * Reserve(before, "fire"), total.ExchangeRates, 1e-12);
        Near.Equal(Reserve(restated, "marine") - Reserve(before, "marine"), total.RestatedData, 1e-9);
        Near.Equal(Reserve(after, "marine") - Reserve(later, "marine"), total.Assumptions, 1e-9);
        Near.Equal(Reserve(after, "motor") - Reserve(before, "aviation"), total.Lines, 1e-12);
        Assert.All(bridge.Total.Parts, part => Assert.NotEqual(0, part.Amount));
        Assert.DoesNotContain(bridge.Notices, notice => notice.Code.EndsWith("merged", StringComparison.Ordinal));
    }

    [Fact]
    public void A_bridge_stored_without_parts_still_reads()
    {
        var stored = """
            { "opening": 1, "closing": 3, "unit": 1, "steps": [{ "cause": "newExperience", "amount": 2, "standAlone": 2 }] }
            """u8;

        var movement = ResultJson.FromBytes<Movement>(stored);

        Assert.Equal((2, 0, 0, null), (movement.Change, movement.Parts.Count, movement.LinkRatios.Count, movement.BestEstimate));
    }

    private static double Expected(int age) => QuarterlyCost * 0.4 * Math.Pow(0.6, age);

    /// <summary>A flat book from 2000 to 2009, with some payments multiplied, by origin and age in quarters from 0.</summary>
    private static ClaimsData Book(Func<int, int, double> multiple, double noise = 0.1) => ClaimsData.FromCumulative(
        new(2000, 1, 1), originMonths: 3, stepMonths: 3, Enumerable.Range(0, Quarters).Select(origin =>
        {
            var (random, paid) = (new Random(origin), 0.0);
            double Payment(int age) => Expected(age) * multiple(origin, age) * (1 + (noise * ((2 * random.NextDouble()) - 1)));
            return Enumerable.Range(0, Quarters - origin).Select(age => (double?)(paid += Math.Round(Payment(age)))).ToList();
        }));

    private static ClaimsData InYears(ClaimsData quarterly) => ClaimsData.FromCumulative(
        new(2000, 1, 1), originMonths: 12, stepMonths: 3, quarterly.Origins.Chunk(4).Select((year, index) => Enumerable
            .Range(0, Quarters - (4 * index))
            .Select(age => (double?)year.Sum(quarter => quarter.At(year[0].Start + ((3 * age) + 2))))));

    private static double Part(Movement movement, ExperienceCause cause) =>
        movement.Parts.Single(part => part.Cause == cause).Amount;

    private Movement Moved(ClaimsData book, DateOnly from, DateOnly to)
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("line", book);
        return test.Bridge(test.Run(from), test.Run(to)).Lines.Single();
    }
}
