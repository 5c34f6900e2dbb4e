using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Tests.Capital;

public class RealTrianglesTests
{
    // The CAS Loss Reserve Database has zeros, negative reserves and lines with no risk. JSON cannot hold a NaN or an infinity.
    [Fact]
    public void Every_pair_of_awkward_lines_closes_with_finite_figures_that_add_up()
    {
        var cancellation = TestContext.Current.CancellationToken;
        var options = new ReadOptions { By = ["GRCODE", "LOB"], Value = "CumPaidLoss", Cumulative = true };
        var lines = ClaimsFile.Read(Checkout.Shared("data/clrd.csv"), options, cancellation).Lines;
        var company = new CompanyAssumptions { Curves = [new() { Rates = [new(1, 0.03)] }] };
        var valued = 0;
        foreach (var pair in lines.Chunk(2))
        {
            LineRequest[] requests = [.. pair.Select((line, index) => new LineRequest(line.Name, line.Data, null)
            {
                Basis = new() { Segment = (Segment)(1 + index) },
                Settings = new() { Simulations = 200 },
            })];

            var report = FileValuation.Value(requests, company, null, cancellation);

            var total = ResultJson.FromBytes<TotalResult>(ResultJson.ToBytes(report.Total));
            Near.Equal(total.BestEstimate ?? 0, total.TimeValue?.CashFlows.Sum() ?? 0, 1e-9, 1e-6);
            Near.Equal(total.Scr ?? total.PartialScr ?? 0, total.Lines.Sum(line => line.AllocatedScr!.Value), 0);
            Assert.All(
                total.StandardFormula?.Segments.SelectMany(segment => new[] { segment.Method1, segment.Method2 }) ?? [],
                usp => Assert.True(usp.Sigma >= 0 != usp.Unmet.Count > 0));
            valued += total.Lines.Count;
        }

        Assert.Equal(599, valued);
    }
}
