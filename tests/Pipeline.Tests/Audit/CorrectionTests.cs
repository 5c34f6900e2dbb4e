using System.IO.Compression;
using System.Text;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Pipeline.Tests.Harness;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Pipeline.Tests.Audit;

/// <summary>
/// Fixtures/Corrected/calculation-1.db.gz was written by release 1.0.0 from synthetic claims, and is never changed. Its run 1 is
/// at a year-end, and its run 2 at 31 March. The line "annual" has annual origins and a fitted tail, "regrouped" quarterly
/// origins and a fitted tail, "priors" a high prior, "thin" a fallback, and "plain" none of these.
/// </summary>
public sealed class CorrectionTests : IDisposable
{
    private readonly ScratchFolder scratch = new();
    private readonly Store store;

    public CorrectionTests()
    {
        var fixture = Checkout.File("tests/Pipeline.Tests/Fixtures/Corrected/calculation-1.db.gz");
        using (var packed = new GZipStream(File.OpenRead(fixture), CompressionMode.Decompress))
        using (var file = File.Create(scratch.File("store.db")))
        {
            packed.CopyTo(file);
        }

        store = Stores.Open(scratch.File("store.db"));
    }

    [Fact]
    public void A_run_that_no_correction_touches_replays_to_the_bit()
    {
        var report = new RunReplay(store, Corrections.All).Replay(1, null, null, Cancellation);

        Assert.Equal((ReplayOutcome.Identical, 0), (report.Outcome, report.Corrections.Count));
    }

    [Fact]
    public void Each_correction_names_the_lines_that_it_moved_and_the_others_are_identical()
    {
        var report = new RunReplay(store, Corrections.All).Replay(2, null, null, Cancellation);

        Assert.Equal((ReplayOutcome.Corrected, ReplayOutcome.Corrected), (report.Outcome, report.Total!.Outcome));
        var identical = report.Lines.Where(line => line.Outcome == ReplayOutcome.Identical);
        Assert.Equal(["plain", "thin"], identical.Select(line => line.Name));
        string Moved(string words) => string.Join(' ', report.Corrections.Single(each => each.Description.Contains(words)).Lines);
        Assert.Equal(
            ["annual", "regrouped", "annual", "priors", "", "", ""],
            new[] { "A fitted tail", "already elapsed", "a part year", "expected gain", "risk margin", "specific", "shortfall" }
                .Select(Moved));
    }

    [Theory]
    [InlineData("already elapsed", "regrouped")]
    [InlineData("expected gain", "priors")]
    public void No_other_correction_explains_a_line_in_place_of_its_own(string words, string name)
    {
        var others = Corrections.All.Where(each => !each.Description.Contains(words)).ToList();

        var report = new RunReplay(store, others).Replay(2, null, null, Cancellation);

        Assert.Equal(name, report.Lines.Single(line => line.Outcome == ReplayOutcome.Differs).Name);
    }

    [Fact]
    public void What_the_first_release_left_out_of_a_configuration_is_read_as_its_default()
    {
        var stored = Encoding.UTF8.GetString(ConfigurationHistory.Text(store, 1));
        var settings = Configurations.NewestIn(store).Settings;

        Assert.All(["chains", "\"curve\"", "degreesOfFreedom"], key => Assert.DoesNotContain(key, stored));
        var bayesian = settings.For("plain").Assumptions.Bayesian!;
        Assert.Equal((4, 2_000, 25_000), (bayesian.Chains, bayesian.WarmUp, bayesian.Iterations));
        Assert.Equal((1e-6, 1e6), (bayesian.TauRate, bayesian.MuVariance));
        Assert.Equal(TailCurve.Exponential, settings.For("annual").Assumptions.Tail!.Curve);
        Assert.Equal(4, settings.Company.Dependence.DegreesOfFreedom);

        // Written again it has them all, and is still the same version.
        var written = Encoding.UTF8.GetString(ConfigurationJson.ToBytes(ConfigurationJson.Parse(stored)));
        Assert.All(["chains", "\"curve\"", "degreesOfFreedom"], key => Assert.Contains(key, written));
        Assert.False(Configurations.Save(store, ConfigurationJson.Parse(stored), "The same", TestStore.Author).Stored);
    }

    public void Dispose()
    {
        store.Dispose();
        scratch.Dispose();
    }
}
