using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Valuing;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Pipeline.Tests.Audit;

public sealed class ReplayTests(PostgreSqlServer server)
{
    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_run_replays_to_the_bit_from_its_snapshot_whatever_has_changed_since(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("empty", TestClaims.Nothing);
        test.Import("home", TestClaims.Quarterly(TestClaims.YearEnd));
        test.Import("motor", TestClaims.Example());
        test.Configure("""{ "lines": { "motor": { "assumptions": { "tail": { "ultimateAge": 11 } } }, "waiting": {} } }""");
        var id = test.Run().Id;
        test.Import("motor", TestClaims.Example((_, _, amount) => 2 * amount));
        test.Configure("""{ "run": { "seed": 9 } }""");
        var entries = test.Count("log_entries");

        var report = Replay(test, id);

        Assert.Equal(
            Enumerable.Repeat(ReplayOutcome.Identical, 5), report.Lines.Append(report.Total!).Select(part => part.Outcome));
        Assert.Equal(entries, test.Count("log_entries"));
    }

    [Theory]
    [InlineData(0, "WithinTolerance")]
    [InlineData(6, "Differs")]
    public void A_last_digit_is_told_from_a_real_difference(int byteOfDouble, string outcome)
    {
        using var test = WithChangedVector(byteOfDouble);

        var report = Replay(test, 1);

        Assert.Equal((outcome, outcome), ($"{report.Outcome}", $"{report.Lines[0].Outcome}"));
        Assert.Equal("vectors of recursive, year 1", report.Lines[0].Where);
        Assert.InRange(report.Lines[0].Gap!.Value, double.Epsilon, byteOfDouble == 0 ? 1e-15 : 1);
    }

    [Fact]
    public void A_replay_asks_for_the_sampler_that_the_result_names()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());
        var stored = test.Run().Lines[0];
        var ofLaterRelease = ResultJson.ToBytes(stored with { Simulation = stored.Simulation! with { SamplerVersion = 99 } });
        var hash = Document.HashOf(ofLaterRelease);
        test.Tamper("INSERT INTO documents (hash, content) VALUES (@hash, @ofLaterRelease)", new { hash, ofLaterRelease });
        test.Tamper("UPDATE line_results SET result_hash = @hash", new { hash });

        var replayed = FrozenRun.Load(test.Store, 1).Value("motor", null, Cancellation).Result;

        Assert.Equal("unknown-sampler", replayed.Notices[^1].Code);
        Assert.Null(Replay(test, 1).Lines[0].ReplayedScr);
    }

    [Fact]
    public void A_changed_SCR_does_not_replay()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());
        var scr = test.Run().Total!.Scr;
        test.Tamper("UPDATE run_results SET scr = 1000");

        var total = Replay(test, 1).Total!;

        Assert.Equal((ReplayOutcome.Differs, 1000, scr), (total.Outcome, total.StoredScr, total.ReplayedScr));
    }

    [Fact]
    public void A_correction_explains_only_a_later_difference_in_the_lines_and_figures_that_it_names()
    {
        using var test = WithChangedVector(byteOfDouble: 6);
        var later = new Correction(Valuation.CalculationVersion + 1, "Since")
        {
            TouchesLine = line => line.Result.Name == "motor",
        };
        Correction[] others =
        [
            later with { CalculationVersion = Valuation.CalculationVersion },
            later with { TouchesLine = line => line.Result.Name == "home" },
            later with { TouchesLine = _ => false, TouchesTotal = _ => true },
            later with { Figures = "^scr$" },
        ];

        Assert.All(others, other => Assert.Equal(ReplayOutcome.Differs, Replay(test, 1, other).Outcome));
        var report = Replay(test, 1, [.. others, later]);
        Assert.Equal(ReplayOutcome.Corrected, report.Outcome);
        Assert.Equal(["motor"], Assert.Single(report.Corrections).Lines);
    }

    [Fact]
    public void Every_rise_of_the_calculation_version_has_its_correction() => Assert.Equal(
        Enumerable.Range(2, Valuation.CalculationVersion - 1),
        Corrections.All.Select(each => each.CalculationVersion).Distinct());

    [Fact]
    public void An_unfinished_run_has_nothing_to_replay()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());

        Assert.Contains("not finished", Assert.Throws<BadInputException>(() => Replay(test, test.Start())).Message);
    }

    private static ReplayReport Replay(TestStore test, long id, params Correction[] corrections) =>
        new RunReplay(test.Store, corrections).Replay(id, threads: 1, null, Cancellation);

    private TestStore WithChangedVector(int byteOfDouble)
    {
        var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());
        test.Run();

        // The total shares the line's bytes, and keeps them.
        var content = test.MotorCdrWithBitFlipped(800 + byteOfDouble);
        test.Tamper("INSERT INTO vector_contents (hash, content) VALUES ('changed', @content)", new { content });
        test.Tamper("UPDATE vectors SET hash = 'changed' WHERE line = 'motor' AND name = 'cdr'");
        return test;
    }
}
