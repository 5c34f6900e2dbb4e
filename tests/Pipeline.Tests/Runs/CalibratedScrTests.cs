using ReserveRisk.Engine;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Valuing.Settings;
using static ReserveRisk.Pipeline.Tests.Harness.ReviewStore;

namespace ReserveRisk.Pipeline.Tests.Runs;

public sealed class CalibratedScrTests(PostgreSqlServer server)
{
    private static readonly LineAssumptions WithTailAndRule =
        new() { Tail = new() { UltimateAge = 12 }, Rules = new() { DropHighest = 1 } };

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Every_run_has_the_SCR_that_the_calibrated_method_would_give_and_none_of_its_vectors(Dbms dbms)
    {
        using var test = Company(server, dbms);
        test.Assume("motor", WithTailAndRule);
        var usual = test.Run();
        test.Assume("motor", WithTailAndRule with { Method = Method.Calibrated });
        var mixed = test.Run();
        test.Assume("fire", new() { Method = Method.Calibrated });

        var calibrated = test.Run();

        foreach (var run in new[] { usual, mixed, calibrated })
        {
            Assert.Equal(calibrated.Lines.Select(line => line.Scr), run.Lines.Select(line => line.CalibratedScr));
            Assert.Equal(calibrated.Scr(), run.Total!.CalibratedScr);
        }

        Assert.True(usual.Total!.CalibratedScr > usual.Scr());
        Assert.DoesNotContain(test.Store.Read(db => db.VectorSets(usual.Id)), set => set.Method == "calibrated");
        var replay = new RunReplay(test.Store, []).Replay(usual.Id, null, null, TestPipeline.Cancellation);
        Assert.Equal(ReplayOutcome.Identical, replay.Outcome);
    }

    [Fact]
    public void The_stored_back_test_scores_both_methods_as_if_each_had_been_official()
    {
        var (usual, record) = YearTested(Method.Recursive);
        var (calibrated, _) = YearTested(Method.Calibrated);

        Assert.All(usual.Lines.Append(usual.Total),
            year => Assert.Equal(["recursive", "calibrated"], year.Methods.Select(test => test.Method)));
        Assert.Equal(calibrated.Lines.Select(year => Assert.Single(year.Methods)), usual.Lines.Select(year => year.Methods[1]));
        var beside = usual.Total.Methods[1];
        Assert.Equal((calibrated.Total.Scr, calibrated.Total.Percentile), (beside.Scr, beside.Percentile));
        Assert.Equal([2, 2], record.Methods.Select(method => method.Tested));
    }

    private (Backtest Year, TrackRecord Record) YearTested(Method method)
    {
        using var test = Company(server);
        test.Assume("motor", WithTailAndRule with { Method = method });
        test.Assume("fire", new() { Method = method });
        test.Reviewed(YearBefore);
        return (test.Reviewed().Backtest!, TrackRecord.Read(test.Store));
    }
}
