using ReserveRisk.Claims;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Jobs;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Pipeline.Tests.Harness;

/// <summary>The use cases on a test's store, in few words. Runs go through real Hangfire.</summary>
internal static class TestPipeline
{
    public const int Paths = 2000;

    public static CancellationToken Cancellation => TestContext.Current.CancellationToken;

    public static WorkerOptions Options { get; } = new() { Webhook = null, FollowUps = [], LinesAtOnce = 2 };

    public static ImportedLine Import(this TestStore test, string line, ClaimsData data) =>
        new ClaimsImport("test.csv", [new(line, data, [])]).Save(test.Store, TestStore.Starter)[0];

    public static ConfigurationChange Configure(this TestStore test, string json, Actor? author = null) =>
        Configurations.Save(test.Store, ConfigurationJson.Parse(json), "For the test", author ?? TestStore.Author);

    public static long Start(this TestStore test, DateOnly? date = null, int paths = Paths) =>
        RunStart.Start(test.Store, date ?? TestClaims.YearEnd, TestStore.Starter, run => run with { Simulations = paths })
            .Id;

    public static StoredReport Finish(this TestStore test, long id, WorkerOptions? options = null)
    {
        using var patience = CancellationTokenSource.CreateLinkedTokenSource(Cancellation);
        patience.CancelAfter(TimeSpan.FromMinutes(3));
        RunWaiting.Wait(test.Store, id, options ?? Options, null, patience.Token);
        return test.Report(id);
    }

    public static StoredReport Run(this TestStore test, DateOnly? date = null) => test.Finish(test.Start(date));

    /// <summary>With enough paths to be signed, and with its review.</summary>
    public static StoredReport RunInFull(this TestStore test, DateOnly? date = null) =>
        test.Finish(test.Start(date, paths: 10_000), ReviewStore.WithFollowUps);

    /// <summary>The keys of the findings that wait for a reason.</summary>
    public static string[] Open(this StoredReport run) => [.. run.Findings.Where(each => each.IsOpen).Select(each => each.Key)];

    public static StoredReport Report(this TestStore test, long id) => StoredReport.Read(test.Store, id);

    public static string[] Findings(this TestStore test, string? head = null) =>
        [.. Verification.Check(test.Store, head, Cancellation).Findings.Select(found => $"{found.Subject}: {found.Problem}")];

    public static IReadOnlyList<LogEntry> Log(this TestStore test, LogKind kind) =>
        test.Store.Read(db => db.LogEntries(new() { Kind = kind, Limit = int.MaxValue }));

    public static void Eventually(Func<bool> condition)
    {
        for (var tries = 0; !condition(); tries++)
        {
            Assert.True(tries < 6000, "It did not happen within three minutes.");
            Thread.Sleep(30);
        }
    }
}
