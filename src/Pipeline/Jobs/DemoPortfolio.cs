using Microsoft.Extensions.Logging.Abstractions;
using ReserveRisk.Claims;
using ReserveRisk.Intake;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Schedule;

namespace ReserveRisk.Pipeline.Jobs;

/// <summary>Takes the synthetic portfolio through the same import, configuration, schedule and jobs as a user's own.</summary>
internal static class DemoPortfolio
{
    private const string ResourcePrefix = "samples/";

    // Not the user, who can then try approving a run.
    private static readonly Actor Author = Actor.Unverified("demo");

    /// <summary>
    /// Does whatever is not done yet, so it can be repeated, and it keeps any change made to the assumptions since.
    /// </summary>
    /// <exception cref="BadInputException">The store holds lines or assumptions of the user's own.</exception>
    public static void Value(Store store, WorkerOptions worker, IProgress<double>? progress, CancellationToken cancellation)
    {
        var (claims, settings) = ReadSamples(cancellation);
        var (lines, version) = store.Read(db => (db.LatestData().Keys.ToList(), Configurations.Newest(db).Version));
        if ((lines.Count > 0 || version > 0) && !settings.Lines.Keys.All(lines.Contains))
        {
            throw new BadInputException(
                "This store holds work of your own, and the demo's synthetic lines could never be removed from it. "
                + "Give the demo a store to itself: reserverisk demo --db demo.db");
        }

        if (version == 0)
        {
            Array.ForEach(claims, file => file.Save(store, Author));
            Configurations.Save(store, settings, "The demo's assumptions.", Author);
        }

        new Scheduler(store, NullLogger.Instance).Check(notify: false, cancellation);
        if (store.Read(db => db.AllRuns().Max(run => (long?)run.Id)) is { } last)
        {
            RunWaiting.Wait(store, last, worker, progress, cancellation);
        }
    }

    // The samples are embedded, because an installed tool has no checkout to find them in.
    private static (ClaimsImport[] Claims, Settings Settings) ReadSamples(CancellationToken cancellation)
    {
        var assembly = typeof(DemoPortfolio).Assembly;
        var folder = Directory.CreateTempSubdirectory("reserverisk-demo-");
        try
        {
            string PathOf(string name) => Path.Combine(folder.FullName, name);
            foreach (var name in assembly.GetManifestResourceNames()
                .Where(n => n.StartsWith(ResourcePrefix, StringComparison.Ordinal)))
            {
                using var resource = assembly.GetManifestResourceStream(name)!;
                using var file = File.Create(PathOf(name[ResourcePrefix.Length..]));
                resource.CopyTo(file);
            }

            ClaimsImport Read(string name, ReadOptions options) =>
                ClaimsImport.Read(PathOf(name), options with { By = ["line"] }, line: null, cancellation);

            var settings = ConfigurationJson.ReadFile(PathOf("synthetic-portfolio.json"));
            var withCaseReserves = Read("synthetic-case-reserves.csv", new() { CaseReserves = "case_reserves" });
            var others = settings.Lines.Keys.Except(withCaseReserves.Lines.Select(line => line.Name));
            var paidOnly = Read("synthetic-portfolio.csv", new() { Where = [.. others.Select(name => $"line={name}")] });
            return ([paidOnly, withCaseReserves], settings);
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
