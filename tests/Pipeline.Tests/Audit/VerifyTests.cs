using System.Data.Common;
using System.Text;
using Dapper;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Databases;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.Tests.Harness;

namespace ReserveRisk.Pipeline.Tests.Audit;

public sealed class VerifyTests(PostgreSqlServer server)
{
    public static MatrixTheoryData<Dbms, (string, string)> Tamperings => new([Dbms.Sqlite, Dbms.PostgreSql],
    [
        ("UPDATE line_results SET scr = 1", "run 1, result of line motor: scr is 1, but log entry 5 recorded "),
        ("UPDATE run_results SET scr = NULL", "run 1, total result: scr is empty, but log entry 6 recorded "),
        ("UPDATE runs SET valuation_date = '2008-12-31'",
            "run 1: valuation_date is 2008-12-31, but log entry 3 recorded 2009-12-31"),
        ("UPDATE log_entries SET actor_name = 'Nobody' WHERE sequence = 2", "log entry 2: was changed"),
        ("DELETE FROM log_entries WHERE kind = 'Comment'", "log entry 7: missing from the chain"),
        ($"UPDATE vectors SET hash = {TestVectors.MotorCdr} WHERE line = 'motor' AND name = 'payments'",
            "run 1, payments vector of line motor (recursive, year 1): its bytes differ from those recorded in log entry 5"),
        ("DELETE FROM runs", "run 1: is missing from the store, but log entry 3 records it"),
        ("DELETE FROM documents WHERE hash IN (SELECT result_hash FROM line_results)",
            "run 1, result of line motor: its stored result is missing"),
        ("INSERT INTO approvals (id, run_id, at, actor_id, actor_name, actor_verified) "
            + "SELECT 2, 1, at, 'x', 'x', actor_verified FROM runs",
            "approval 2: is in the store, but no log entry records it"),
    ]);

    [Theory]
    [MemberData(nameof(Tamperings), DisableDiscoveryEnumeration = true)]
    public void A_changed_row_is_named(Dbms dbms, (string Sql, string Finding) tampering)
    {
        using var test = Filled(dbms);

        test.Tamper(tampering.Sql);

        Assert.StartsWith(tampering.Finding, Assert.Single(test.Findings()));
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_changed_byte_of_a_vector_is_named_and_the_vector_is_not_served(Dbms dbms)
    {
        using var test = Filled(dbms);

        test.FlipBitOfMotorCdr(inByte: 800);

        // A line by itself is its own total, so both have the changed bytes.
        Assert.Equal(
            [
                "run 1, cdr vector of line motor (recursive, year 1): its bytes differ from those recorded in log entry 5",
                "run 1, cdr vector of the total (total, year 1): its bytes differ from those recorded in log entry 6",
            ],
            test.Findings());
        Assert.Throws<DamagedStoreException>(() => RunVectors.Official(test.Store, 1, test.Report(1).Lines[0]));
    }

    [Fact]
    public void CDRs_read_alone_are_refused_for_a_change_too_small_to_move_their_SCR()
    {
        using var test = Filled(Dbms.Sqlite);

        test.FlipBitOfMotorCdr(inByte: 800);

        Assert.Throws<DamagedStoreException>(() => RunVectors.OfficialCdr(test.Store, 1, test.Report(1).Lines[0]));
    }

    [Fact]
    public void Bytes_and_the_text_of_their_hash_do_not_pass_for_each_other()
    {
        using var test = Filled(Dbms.Sqlite);

        test.Tamper($"UPDATE vector_contents SET content = hash WHERE hash = {TestVectors.MotorCdr}");
        test.Tamper("UPDATE documents SET content = hash WHERE hash IN (SELECT result_hash FROM line_results)");
        test.Tamper("UPDATE snapshots SET data_hash = (SELECT content FROM documents WHERE hash = data_hash)");

        Assert.Collection(
            test.Findings(),
            finding => Assert.StartsWith("run 1, snapshot of line motor: data_hash is of the wrong type", finding),
            finding => Assert.StartsWith("run 1, result of line motor: its stored result was changed", finding),
            finding => Assert.StartsWith("run 1, cdr vector of line motor (recursive, year 1): its bytes differ", finding),
            finding => Assert.StartsWith("run 1, cdr vector of the total (total, year 1): its bytes differ", finding));
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void Deleted_bytes_are_named_wherever_they_are_used(Dbms dbms)
    {
        using var test = Filled(dbms);

        test.Tamper($"DELETE FROM vector_contents WHERE hash = {TestVectors.MotorCdr}");

        Assert.Equal(2, test.Findings().Length);
        Assert.All(test.Findings(), finding => Assert.Matches("cdr vector.*bytes are missing from the store", finding));
        Assert.Throws<DamagedStoreException>(() => RunVectors.Official(test.Store, 1, test.Report(1).Lines[0]));
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_changed_snapshot_cell_or_assumption_is_named_wherever_it_is_used(Dbms dbms)
    {
        using var test = Filled(dbms);

        Rewrite(test, "SELECT data_hash FROM snapshots", "2202584", "2202585");
        Rewrite(test, "SELECT configuration_hash FROM runs", "\"seed\": 5", "\"seed\": 6");

        Assert.Equal(
            [
                "assumptions version 1: its stored configuration was changed",
                "imported data of line motor, version 1: its stored data was changed",
                "run 1: its stored configuration was changed",
                "run 1, snapshot of line motor: its stored data was changed",
            ],
            test.Findings().Select(finding => finding.Split(" (document")[0]));
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_shortened_or_rewritten_chain_shows_only_against_a_noted_head(Dbms dbms)
    {
        using var test = Filled(dbms);
        var noted = test.Store.Read(db => db.LogHead()).Hash;
        RunReview.Comment(test.Store, 1, TestStore.Reviewer, "Later");
        Assert.Empty(test.Findings(noted));

        test.Tamper(
            "DELETE FROM log_entries WHERE sequence >= (SELECT sequence FROM log_entries WHERE hash = @noted)", new { noted });
        test.Tamper("DELETE FROM answers; DELETE FROM approvals");
        Assert.Empty(test.Findings());
        Assert.Contains("rewritten or shortened", Assert.Single(test.Findings(noted)));

        RunReview.Approve(test.Store, 1, TestStore.Reviewer, "Another reason");
        Assert.Contains("rewritten or shortened", Assert.Single(test.Findings(noted)));
    }

    [Fact]
    public void An_entry_given_a_fitting_hash_no_longer_leads_to_the_next()
    {
        using var test = Filled(Dbms.Sqlite);
        test.Tamper("UPDATE log_entries SET details = 'Never said' WHERE kind = 'Comment'");
        var hash = test.Store.Read(db =>
        {
            using var entry = db.ExecuteReader("SELECT * FROM log_entries WHERE kind = 'Comment'");
            entry.Read();
            return Seal.ChainHash(Seal.RowOf((DbDataReader)entry));
        });

        test.Tamper("UPDATE log_entries SET hash = @hash WHERE kind = 'Comment'", new { hash });

        Assert.StartsWith("log entry 8: does not follow the entry before it", Assert.Single(test.Findings()));
    }

    [Theory]
    [InlineData("UPDATE log_entries SET seals = 'not JSON', kind = 'Nothing', at = 5")]
    [InlineData("""UPDATE log_entries SET seals = '[null, {}, {"table": "runs", "row": {"id": null}}]'""")]
    [InlineData("UPDATE vectors SET hash = x'00', year = 'x'")]
    [InlineData("UPDATE vector_contents SET content = 5")]
    [InlineData("DROP TABLE vector_contents")]
    [InlineData("UPDATE line_results SET scr = x'00', warnings = 1.5")]
    [InlineData("DROP TABLE snapshots")]
    [InlineData("ALTER TABLE log_entries DROP COLUMN previous_hash")]
    public void No_damage_stops_the_check(string sql)
    {
        using var test = Filled(Dbms.Sqlite);

        test.Tamper($"{sql}; UPDATE approvals SET id = id");

        Assert.NotEmpty(test.Findings());
    }

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void The_database_itself_refuses_to_change_or_remove_a_record(Dbms dbms)
    {
        using var test = Filled(dbms);
        RunWithdrawal.Withdraw(test.Store, test.Run().Id, TestStore.Reviewer, "Run twice");
        test.Archive(2);
        foreach (var (table, key) in SealedTable.All.Select(table => (table.Name, table.Key[0]))
            .Concat([("documents", "hash"), ("log_entries", "hash")]))
        {
            var replace = test.Store.Database is SqliteDatabase
                ? $"REPLACE INTO {table} SELECT * FROM {table}"
                : $"TRUNCATE {table} CASCADE";
            Assert.All(
                [$"UPDATE {table} SET {key} = {key}", $"DELETE FROM {table}", replace],
                sql => Assert.Contains("append-only", Assert.ThrowsAny<DbException>(() => test.Execute(sql)).Message));
        }

        Assert.Empty(test.Findings());
    }

    /// <summary>The recipe in docs/audit.md, worked with sha256sum: auditors' own scripts rely on it.</summary>
    [Fact]
    public void An_entrys_hash_follows_the_documented_recipe() => Assert.Equal(
        "d6c7f143381a51a83be5341ed4ba93d2b77fa0ca342fe26d3acd945f819b6d3a",
        Seal.ChainHash(new Dictionary<string, string> { ["summary"] = "é", ["hash"] = "left out", ["sequence"] = "12" }));

    private static void Rewrite(TestStore test, string findHash, string old, string fresh)
    {
        var (hash, text) = test.Store.Read(db =>
            db.QuerySingle<string>(findHash) is var found ? (found, Encoding.UTF8.GetString(db.ReadDocument(found))) : default);
        test.Tamper("UPDATE documents SET content = @content WHERE hash = @hash",
            new { hash, content = Encoding.UTF8.GetBytes(text.Replace(old, fresh)) });
    }

    /// <summary>A store with a row in every table, which verifies.</summary>
    private TestStore Filled(Dbms dbms)
    {
        var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());
        test.Configure("""{ "run": { "seed": 5 } }""");
        var id = test.Run().Id;
        RunReview.Comment(test.Store, id, TestStore.Reviewer, "Looks right");
        RunAttachments.Attach(test.Store, id, "note", null, new { Figure = 1 });
        RunReview.Approve(test.Store, id, TestStore.Reviewer, "The tail is immaterial");
        Assert.Empty(test.Findings());
        return test;
    }
}
