using System.Globalization;

namespace ReserveRisk.Engine.Tests.Regulation;

public class StandardFormulaTests
{
    [Theory]
    [InlineData("annex2_nonlife", "annex4_correlation", 0)]
    [InlineData("annex14_health", "annex15_health_correlation", 12)]
    public void The_parameters_are_the_annexes(string parameters, string correlations, int offset)
    {
        foreach (var (row, others) in Table(parameters).Zip(Table(correlations)))
        {
            var segment = (Segment)(offset + (int)Number(row[0]));
            var (before, after) =
                (SegmentParameters.At(segment, new(2019, 12, 31)), SegmentParameters.At(segment, new(2020, 1, 1)));
            Assert.Equal((Number(row[3]) * Number(row[7]), Number(row[4])), (before.PremiumSigma, before.ReserveSigma));
            Assert.Equal((Number(row[5]) * Number(row[7]), Number(row[6])), (after.PremiumSigma, after.ReserveSigma));
            Assert.Equal(row[1], string.Concat(after.Name.Where(letter => letter is not (',' or '\''))));
            Assert.Equal(row[9] == "false", SegmentParameters.At(segment, new(2027, 1, 29)).AllowsGeographicalDiversification);
            var reviewed = SegmentParameters.At(segment, new(2027, 1, 30));
            Assert.Equal(row[^1] == "false", reviewed.AllowsGeographicalDiversification);
            Assert.Equal(Number(row[5]), reviewed.PremiumSigma);
            Assert.Equal(
                after.PremiumSigma, SegmentParameters.At(segment, new(2027, 1, 30), hasNonProportionalCover: true).PremiumSigma);
            Assert.Equal(others[1..].Select(Number),
                others[1..].Select((_, n) => SegmentCorrelation.Between(segment, (Segment)(offset + n + 1), [])));
            foreach (var credibility in Table("annex17_credibility").Append(["40", "1", "1"]))
            {
                var history = Enumerable.Repeat(new ReserveYear(1, 1), (int)Number(credibility[0])).ToArray();
                Assert.Equal(Number(credibility[row[8] == "long" ? 1 : 2]), Usp.Method1(history, after).Credibility);
            }
        }
    }

    [Fact]
    public void Segments_diversify_within_a_module_and_modules_are_added()
    {
        SegmentVolume[] volumes =
        [
            Volume(Segment.MotorVehicleLiability, 1000), Volume(Segment.FireAndProperty, 400), Volume(Segment.Assistance, -50),
            Volume(Segment.IncomeProtection, 100),
        ];
        Near.Equal(
            (3 * Math.Sqrt((90 * 90) + (40 * 40) + (2 * 0.25 * 90 * 40))) + (3 * 14), StandardFormula.Of(volumes).Charge, 1e-14);
        Near.Equal(3 * Math.Sqrt(13_300),
            StandardFormula.Of(volumes[..2], [new(Segment.FireAndProperty, Segment.MotorVehicleLiability, 0.5)]).NonLife, 1e-14);
    }

    [Fact]
    public void Premium_and_DIV_enter_as_in_Articles_116_and_117()
    {
        var motor = Volume(Segment.MotorVehicleLiability, 1000) with { Premium = 500, Div = 0.6 };
        Near.Equal(3 * 0.9 * Math.Sqrt((40 * 40) + (40 * 90) + (90 * 90)), StandardFormula.Of([motor]).Charge, 1e-14);
        Near.Equal(3 * 172, StandardFormula.Of([Volume(Segment.CreditAndSuretyship, 1000) with { Div = 0.6 }]).Charge, 1e-14);
    }

    [Fact]
    public void Overridden_correlations_must_still_make_a_matrix()
    {
        Assert.Single(new Dependence { SegmentCorrelations = [new(Segment.OtherMotor, Segment.MedicalExpense, 0)] }.Faults());
        var impossible = new Dependence { SegmentCorrelations = [new(Segment.IncomeProtection, Segment.MedicalExpense, -0.9)] };
        Assert.Contains("not positive semi-definite", Assert.Single(impossible.Faults()));
    }

    private static SegmentVolume Volume(Segment segment, double reserve) =>
        new(SegmentParameters.At(segment, new(2025, 12, 31)), reserve);

    private static IEnumerable<string[]> Table(string name) =>
        File.ReadLines(Checkout.Shared($"regulation/{name}.csv")).Skip(1).Select(row => row.Split(','));

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
