using System.Text;
using ReserveRisk.Claims;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Valuing.Lines;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Pipeline.Tests.Runs;

/// <summary>A stored line that is projected on its incurred claims.</summary>
public sealed class IncurredRunTests(PostgreSqlServer server)
{
    private const string OnIncurred = """
        { "lines": { "motor": { "basis": { "segment": "motorVehicleLiability" }, "assumptions": { "project": "incurred" } } },
          "company": { "curves": [{ "date": "2008-12-31", "rates": [{ "maturity": 1, "rate": 0 }] }] } }
        """;

    private static readonly ClaimsData Payments = TestClaims.Example();

    // Synthetic.
    private static readonly ClaimsData CaseReserves =
        TestClaims.Example((origin, age, paid) => Math.Round(paid * (0.6 + (0.03 * (origin % 3))) / Math.Pow(1 + age, 2)));

    private static readonly ClaimsData Both = Payments with { Open = new(CaseReserves, AreCaseReserves: true) };

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void It_reaches_the_total_the_bridge_the_back_test_and_replay(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Configure(OnIncurred);
        test.Import("motor", Both.AsOf(ReviewStore.YearBefore));
        var first = test.Run(ReviewStore.YearBefore);
        test.Import("motor", Both);
        var second = test.Run();
        var (before, after) = (first.Lines[0], second.Lines[0]);
        var paidInYear = after.Reserves.Sum(origin => origin.Paid) - before.Reserves.Sum(origin => origin.Paid);
        var year = StoredBacktest.Between(test.Store, first.Id, second.Id, Cancellation).Lines[0];

        // Merz and Wüthrich's reserve is the one shown beside it.
        Near.Equal(2_237_826, after.PaidAndIncurred!.Other.BestEstimate!.Value, 0, absolute: 0.5);
        Assert.Equal((double)CaseReserves.Origins[3].At(Payments.LastDiagonal)!, after.PaidAndIncurred.Origins[3].CaseReserves);
        Assert.False(second.Total!.LacksCaseReserves);
        Near.Equal(after.BestEstimate!.Value, second.Total.TimeValue!.CashFlows.Sum(), 1e-12);
        Near.Equal(-paidInYear, test.Bridge(first, second).Lines[0].BestEstimate!.Paid, 1e-12);
        Near.Equal(paidInYear - after.Reserves[^1].Paid, year.Payments!.Value, 1e-12);
        Assert.Equal(ReplayOutcome.Identical, new RunReplay(test.Store, []).Replay(second.Id, 1, null, Cancellation).Outcome);
        Assert.Empty(test.Findings());
    }

    [Fact]
    public void It_waits_for_its_case_reserves_and_is_refused_if_it_never_had_any()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Configure(OnIncurred);
        test.Import("motor", Payments.AsOf(ReviewStore.YearBefore));
        Assert.Equal("incurred-missing", test.Run(ReviewStore.YearBefore).Lines[0].Notices[^1].Code);

        test.Import("motor", Both.AsOf(ReviewStore.YearBefore));
        Assert.Contains(test.Import("motor", Payments).Notices, notice => notice.Code == "open-claims-kept");
        Assert.Equal(LineStatus.Waiting, test.Run().Lines[0].Status);

        Assert.Equal(ImportChange.Updated, test.Import("motor", Both).Change);
        Assert.Equal(ImportChange.Unchanged, test.Import("motor", Both).Change);
        Assert.Equal(LineStatus.Valued, test.Run().Lines[0].Status);
    }

    [Fact]
    public void A_restated_case_reserve_is_named_and_the_other_kind_of_amount_is_refused()
    {
        var newest = CaseReserves.Origins[^1] with { Changes = [new(Payments.LastDiagonal, 5)] };
        var changed = CaseReserves with { Origins = [.. CaseReserves.Origins.SkipLast(1), newest] };

        Assert.Equal(
            "case reserves of 2009:2009-12-31", Assert.Single(Both.Merge(Both with { Open = new(changed, true) }).Restated).Name);
        Assert.Contains(
            "--replace", Assert.Throws<BadInputException>(() => Both.Merge(Both with { Open = new(changed, false) })).Message);
    }

    [Fact]
    public void Only_claims_with_a_second_measure_are_stored_in_the_new_format()
    {
        Assert.StartsWith("""{"format":1,"measure":"paid","dated":true,""", Encoding.UTF8.GetString(Payments.ToBytes()));
        Assert.StartsWith("""{"format":2,""", Encoding.UTF8.GetString(Both.ToBytes()));
        Assert.Equal(Both.ToBytes(), ClaimsData.FromBytes(Both.ToBytes()).ToBytes());
        Assert.Equal(Payments.ToBytes(), (ClaimsData.FromBytes(Both.ToBytes()) with { Open = null }).ToBytes());
    }
}
