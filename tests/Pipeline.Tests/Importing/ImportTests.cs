using System.Globalization;
using ReserveRisk.Claims;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.Tests.Harness;

namespace ReserveRisk.Pipeline.Tests.Importing;

public sealed class ImportTests(PostgreSqlServer server)
{
    private static ClaimsData Restated =>
        TestClaims.Example((origin, age, amount) => (origin, age) == (2, 1) ? amount + 50_000 : amount);

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void The_same_data_twice_changes_nothing(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);

        var (first, second) = (test.Import("motor", TestClaims.Example()), test.Import("motor", TestClaims.Example()));

        Assert.Equal((ImportChange.New, 1, TestClaims.YearEnd), (first.Change, first.Version, first.CompleteThrough));
        Assert.Equal((ImportChange.Unchanged, 1), (second.Change, second.Version));
        Assert.Equal((1, 1), (test.Count("data_versions"), test.Count("log_entries")));
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_restated_cell_is_named_by_the_import_and_the_next_run_and_old_runs_keep_their_snapshot(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());
        var before = test.Run();

        var import = test.Import("motor", Restated);
        var (next, later) = (test.Run(), test.Run());

        Assert.Equal((ImportChange.Updated, 2), (import.Change, import.Version));
        Assert.Equal(["2003:2004-12-31"], import.Notices.Single(notice => notice.Code == "data-restated").Cells);
        Assert.Contains("2003:2004-12-31", test.Log(LogKind.Import)[0].Details);
        Assert.Equal(["2003:2004-12-31"], next.Lines[0].Notices.Single(notice => notice.Code == "data-restated").Cells);
        Assert.DoesNotContain(later.Lines[0].Notices, notice => notice.Code == "data-restated");
        Assert.NotEqual(before.Total!.Scr, next.Total!.Scr);
        Assert.Equal(TestClaims.Example().ToBytes(), FrozenRun.Load(test.Store, before.Id).Snapshot("motor").Value!.ToBytes());
        Assert.Equal("data-changed-since", RunChanges.Since(test.Store, before.Id).Single().Code);
        Assert.Empty(RunChanges.Since(test.Store, next.Id));
    }

    [Fact]
    public void A_run_with_no_snapshot_yet_is_dated_by_a_restatement_and_not_by_a_later_quarter()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("fire", TestClaims.Quarterly(TestClaims.YearEnd));
        test.Import("motor", TestClaims.Example());
        var id = test.Start();

        test.Import("fire", TestClaims.Quarterly(new(2010, 6, 30)));
        test.Import("motor", Restated);

        Assert.Equal(["motor"], RunChanges.Since(test.Store, id).Single().Cells);
    }

    [Theory]
    [InlineData("100", "100")]
    [InlineData("100.00", "100")]
    [InlineData("-0.00", "0")]
    [InlineData("-10.50", "-10.5")]
    [InlineData("0.0000000000000000000000000010", "0.000000000000000000000000001")]
    public void An_amount_has_one_stored_spelling(string given, string stored) =>
        Assert.Equal(stored, ClaimsJson.Plain(decimal.Parse(given, CultureInfo.InvariantCulture)));

    [Fact]
    public void A_later_quarter_neither_restates_nor_dates_an_earlier_run()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Quarterly(TestClaims.YearEnd));
        var before = test.Run();

        test.Import("motor", TestClaims.Quarterly(new(2010, 6, 30)));
        var again = test.Run();

        Assert.Empty(RunChanges.Since(test.Store, before.Id));
        Assert.Equal(before.Snapshots[0].DataHash, again.Snapshots[0].DataHash);
        Assert.Equal(before.Lines[0].Simulation!.Digest, again.Lines[0].Simulation!.Digest);
        Assert.DoesNotContain(again.Lines[0].Notices, notice => notice.Code == "data-restated");
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void One_bad_line_stops_the_whole_import(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());
        var import =
            new ClaimsImport("both.csv", [new("home", TestClaims.Example(), []), new("Motor", TestClaims.Example(), [])]);

        var refusal = Assert.Throws<BadInputException>(() => import.Save(test.Store, TestStore.Starter));

        Assert.Contains("motor and Motor differ only in capitals", refusal.Message);
        Assert.Equal((1, 1), (test.Count("data_versions"), test.Count("log_entries")));
    }

    [Fact]
    public void An_import_of_the_wrong_file_is_undone_by_replacing_it()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Quarterly(new(2011, 12, 31)));
        var right = new ClaimsImport("right.csv", [new("motor", TestClaims.Example(), [])]) { Replaces = true };

        var (first, again) = (right.Save(test.Store, TestStore.Starter)[0], right.Save(test.Store, TestStore.Starter)[0]);

        Assert.Equal((2, TestClaims.YearEnd, ImportChange.Unchanged), (first.Version, first.CompleteThrough, again.Change));
        Near.Equal(2_237_826, test.Run().Lines[0].BestEstimate!.Value, 0, absolute: 0.5);
    }

    [Fact]
    public void A_preview_says_what_would_change_and_stores_nothing()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        test.Import("motor", TestClaims.Example());

        var preview = new ClaimsImport("both.csv", [new("motor", Restated, []), new("home", Restated, [])]).Preview(test.Store);

        Assert.Equal([ImportChange.Updated, ImportChange.New], preview.Select(line => line.Change));
        Assert.Contains(preview[0].Notices, notice => notice.Code == "data-restated");
        Assert.Equal(1, test.Count("data_versions"));
    }

    [Fact]
    public void Incurred_amounts_and_unusable_names_are_refused_together()
    {
        var paid = TestClaims.Example();
        var incurred = new ClaimsData
        {
            Measure = Measure.Incurred,
            OriginMonths = 12,
            StepMonths = 12,
            LastDiagonal = paid.LastDiagonal,
            Origins = paid.Origins,
        };

        var refusal = Assert.Throws<BadInputException>(() =>
            new ClaimsImport("x.csv", [new("motor", incurred, []), new("", paid, []), new("a\nb", paid, [])]));

        Assert.Equal(3, refusal.Faults.Count);
        Assert.Contains("needs its paid claims", refusal.Faults[0]);
    }
}
