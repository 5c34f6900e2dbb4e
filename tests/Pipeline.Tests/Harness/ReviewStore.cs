using ReserveRisk.Claims;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Jobs;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Tests.Harness;

/// <summary>A company of two correlated lines, on a worker that also does the follow-ups.</summary>
internal static class ReviewStore
{
    public static readonly DateOnly YearBefore = TestClaims.YearEnd.AddYears(-1);

    public static WorkerOptions WithFollowUps { get; } = TestPipeline.Options with { FollowUps = WorkerOptions.AllFollowUps };

    /// <summary>The example, with one early payment of its fifth origin raised.</summary>
    public static ClaimsData Restated =>
        TestClaims.Example((origin, age, amount) => origin == 4 && age >= 1 ? amount + 90_000 : amount);

    public static TestStore Company(PostgreSqlServer server, Dbms dbms = Dbms.Sqlite)
    {
        var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());
        test.Import("fire", TestClaims.Quarterly(TestClaims.YearEnd));
        test.Configure("""
            { "lines": {
                "motor": { "basis": { "segment": "motorVehicleLiability", "currency": "EUR" } },
                "fire": { "basis": { "segment": "generalLiability", "currency": "USD" } } },
              "company": { "currency": "EUR", "exchangeRates": [{ "currency": "USD", "rate": 0.5 }] } }
            """);
        return test;
    }

    public static StoredReport Reviewed(this TestStore test, DateOnly? date = null) =>
        test.Finish(test.Start(date), WithFollowUps);

    public static Bridge Bridge(this TestStore test, StoredReport from, StoredReport to) =>
        Bridging.Between(test.Store, from.Id, to.Id, TestPipeline.Cancellation);

    public static void Change(this TestStore test, Func<Settings, Settings> change) => Configurations.Save(
        test.Store, change(test.Store.Read(Configurations.Newest).Settings), "For the test", TestStore.Author);

    public static void Assume(this TestStore test, string line, LineAssumptions assumptions) =>
        test.Change(settings => settings.WithLine(line, settings.For(line) with { Assumptions = assumptions }));

    public static void Rebase(this TestStore test, string line, Func<LineBasis, LineBasis> change) =>
        test.Change(settings => settings.WithLine(line, settings.For(line) with { Basis = change(settings.For(line).Basis) }));

    public static LineResult Line(this StoredReport run, string name) => run.Lines.Single(line => line.Name == name);

    public static double Scr(this StoredReport run) => run.Total!.Scr!.Value;

    public static BridgeStep Step(this Movement movement, BridgeCause cause) =>
        movement.Steps.Single(step => step.Cause == cause);

    public static BridgeCause[] Moved(this Movement movement) =>
        [.. movement.Steps.Where(step => step.Amount != 0).Select(step => step.Cause)];
}
