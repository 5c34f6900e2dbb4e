using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Pipeline.Review.Comparisons;
using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Valuing.Settings;
using static ReserveRisk.Pipeline.Tests.Harness.ReviewStore;

namespace ReserveRisk.Pipeline.Tests.Review;

public sealed class WhatIfTests(PostgreSqlServer server)
{
    [Fact]
    public void Each_sensitivity_is_what_a_run_with_that_change_gives()
    {
        using var test = Company(server);
        var run = test.Reviewed();
        Assert.Null(test.Store.Read(db => Sensitivity.Find(db, run.Id)));
        SensitivityJob.Request(test.Store, run.Id);
        Assert.True(test.Store.Read(db => SensitivityJob.IsPending(db, run.Id, "motor")));
        test.Finish(run.Id, WithFollowUps);
        var (company, motor) = test.Store.Read(db => (Sensitivity.Find(db, run.Id)!, Sensitivity.Find(db, run.Id, "motor")!));

        double? With(LineAssumptions assumptions)
        {
            test.Assume("motor", assumptions);
            return test.Run().Line("motor").Scr;
        }

        var link = run.Line("motor").Diagnostics!.InfluentialLinks[0].Link;
        var exclusion = Exclusion.Of(QuarterEnd.TriangleAt(TestClaims.Example(), null).OrThrow(), link, "Influential");
        Assert.Equal(
            [
                With(new() { Tail = new() { UltimateAge = 14 } }),
                With(new() { ProcessDistribution = ProcessDistribution.Gamma }),
                With(new() { ProcessDistribution = ProcessDistribution.LogNormal }),
                With(new() { Exclusions = [exclusion] }),
            ],
            motor.Cases.Select(each => each.Scr));
        var byCorrelation = company.Cases.Take(5).Select(each => each.Scr!.Value).ToList();
        Assert.Equal(byCorrelation.Order(), byCorrelation);
        Near.Equal(run.Total!.UndiversifiedScr!.Value, byCorrelation[^1], 1e-12);
        Assert.False(test.Store.Read(db => SensitivityJob.IsPending(db, run.Id)));
    }

    [Fact]
    public void Pooled_variances_reach_the_sensitivities_the_back_test_the_bridge_and_a_replay()
    {
        using var test = Company(server);
        LineAssumptions pooled = new() { Variances = Variances.Pooled };
        test.Assume("fire", pooled);
        var (before, run) = (test.Reviewed(YearBefore), test.Reviewed());
        SensitivityJob.Request(test.Store, run.Id);
        test.Finish(run.Id, WithFollowUps);
        var cases = test.Store.Read(db => Sensitivity.Find(db, run.Id, "fire")!).Cases;

        test.Assume("fire", pooled with { ProcessDistribution = ProcessDistribution.Gamma });
        var skewed = test.Run();
        test.Assume("fire", new());
        var unpooled = test.Run();

        Assert.Equal(4, run.Line("fire").VarianceEstimates!.Count);
        Assert.Contains(skewed.Line("fire").Scr, cases.Select(each => each.Scr));
        Assert.Equal(before.Line("fire").Scr, run.Backtest!.Lines.Single(line => line.Name == "fire").Scr);
        Assert.Equal([BridgeCause.Assumptions], test.Bridge(run, unpooled).Total!.Moved());
        var replayed = new RunReplay(test.Store, []).Replay(run.Id, 1, null, TestPipeline.Cancellation);
        Assert.Equal(ReplayOutcome.Identical, replayed.Outcome);
    }

    [Fact]
    public void A_preview_stores_nothing_and_foretells_the_next_run()
    {
        using var test = Company(server);
        var run = test.Run();
        var dated = QuarterEnd.TriangleAt(TestClaims.Example(), null).OrThrow();
        LineAssumptions proposed = new() { Exclusions = [Exclusion.Of(dated, Link.At(dated.Triangle, 1, 0), "A large claim")] };
        var entries = test.Count("log_entries");

        var preview = AssumptionPreview.Of(test.Store, run.Id, With(test, "motor", proposed), TestPipeline.Cancellation);

        Assert.Equal(entries, test.Count("log_entries"));
        test.Assume("motor", proposed);
        var next = test.Run();
        var motor = preview.Lines.Single(line => line.Name == "motor");
        Assert.Equal((next.Line("motor").Scr, run.Scr(), next.Scr()), (motor.After!.Scr, preview.Before.Scr, preview.After.Scr));
    }

    [Fact]
    public void A_preview_refuses_faults_and_shows_a_refusal()
    {
        using var test = Company(server);
        var id = test.Run().Id;
        AssumptionPreview Preview(string line, TailSettings tail) =>
            AssumptionPreview.Of(test.Store, id, With(test, line, new() { Tail = tail }), TestPipeline.Cancellation);

        Assert.Throws<BadInputException>(() => Preview("motor", new() { Mean = 1.1 }));
        Assert.Equal(["marine"], Preview("marine", new() { UltimateAge = 12 }).Absent);
        Assert.Throws<BadInputException>(() => SensitivityJob.Request(test.Store, id, "marine"));
        var refused = Preview("motor", new() { UltimateAge = 12, FitFrom = 8 });
        var motor = refused.Lines.Single(line => line.Name == "motor").After!;
        Assert.Equal((null, null, Severity.Error), (motor.Scr, refused.After.Scr, motor.Notices[^1].Severity));
    }

    [Fact]
    public void A_comparison_puts_differences_first()
    {
        using var test = Company(server);
        var first = test.Run();
        test.Assume("motor", new() { Tail = new() { UltimateAge = 12 } });
        var second = test.Run();

        var (changed, same) =
            (RunComparison.Of(test.Store, first.Id, second.Id), RunComparison.Of(test.Store, first.Id, first.Id));

        Assert.Contains(
            new("Line motor: assumptions.tail.ultimateAge", null, "12"), changed.Inputs.TakeWhile(input => input.Differs));
        Assert.Contains(
            new("Line motor: tail", "There is no tail.", "A tail is fitted up to age 12, on the exponential curve."),
            changed.InputsInWords.TakeWhile(input => input.Differs));
        Assert.Equal(["motor", "motor", "fire", "fire"], changed.Lines.Select(figure => figure.Line));
        Assert.Equal([true, true, false, false], changed.Lines.Select(figure => figure.Differs));
        Assert.Equal(("SCR", second.Scr() - first.Scr()), (changed.Total[0].Label, changed.Total[0].Change));
        Assert.DoesNotContain(same.Inputs, input => input.Differs);
        Assert.DoesNotContain(same.Total.Concat(same.Lines), figure => figure.Differs);
    }

    private static Settings With(TestStore test, string line, LineAssumptions assumptions)
    {
        var settings = Configurations.NewestIn(test.Store).Settings;
        return settings.WithLine(line, settings.For(line) with { Assumptions = assumptions });
    }
}
