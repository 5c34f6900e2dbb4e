using System.Data.Odbc;
using Dapper;
using Microsoft.Data.Sqlite;
using Npgsql;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Pipeline.Tests.Harness;
using static ReserveRisk.Intake.Tests.Example;

namespace ReserveRisk.Pipeline.Tests.StoredData;

[Collection(OdbcDrivers.Collection)]
public sealed class ClaimsSourceTests(PostgreSqlServer server) : IDisposable
{
    private const string Line = "o'brien; --";
    private const string Query = """
        SELECT accident_date, payment_date, amount -- not @line; only a comment
        FROM payments WHERE line = @line AND payment_date <= @valuationDate
        AND accident_date <= @valuationDate AND line <> '@line;';
        """;

    private static readonly DateOnly December = Day("2023-12-31");
    private static readonly string Setup =
        "CREATE TABLE loads (through date); INSERT INTO loads VALUES ('2023-12-31');"
        + "CREATE TABLE payments (line varchar(20), accident_date date, payment_date date, amount numeric(14, 2));"
        + "INSERT INTO payments VALUES ('other', '2019-02-03', '2020-02-03', 5)"
        + string.Concat(
            Cells.Select(cell =>
                $", ('o''brien; --', '{2018 + cell.Origin}-02-03', '{2018 + cell.Origin + cell.Age}-12-31', "
                + $"{Increment(cell.Origin, cell.Age)})"));

    private readonly ScratchFolder folder = new();
    private readonly string variable = $"CLAIMS_{Guid.NewGuid():N}";
    private readonly List<TimeSpan> pauses = [];

    public static TheoryData<string> Providers => ["sqlite", "postgresql", "odbc"];

    [Theory]
    [MemberData(nameof(Providers))]
    public void The_line_and_the_date_are_bound_and_a_late_source_waits(string provider)
    {
        var source = Source(provider);

        AssertIsExample(Pull(source, December).OrThrow());
        Assert.Equal(Nullable(Cumulative[..4].Select(row => row[..^2])), Rows(Pull(source, Day("2021-12-31")).OrThrow()));
        Assert.Equal(QuarterEnd.WaitingCode, Pull(source, Day("2024-03-31")).Notices.Single().Code);
    }

    [Theory]
    [MemberData(nameof(Providers))]
    public void A_query_cannot_write(string provider)
    {
        var source = Source(provider);
        string[] queries =
        [
            "DELETE FROM payments",
            "SELECT 1; COMMIT; DELETE FROM payments",
            provider == "sqlite"
                ? "WITH x AS (SELECT 1) DELETE FROM payments RETURNING accident_date, payment_date, amount"
                : "WITH gone AS (DELETE FROM payments RETURNING *) SELECT accident_date, payment_date, amount FROM gone",
        ];

        Assert.All(queries, query =>
            Assert.Equal(ClaimsSource.QueryCode, Pull(source with { Query = query }, December).Notices.Single().Code));
        AssertIsExample(Pull(source, December).OrThrow());
    }

    [Theory]
    [MemberData(nameof(Providers))]
    public void A_slow_query_is_stopped_and_not_retried(string provider)
    {
        const string endless = "WITH RECURSIVE n(i) AS (SELECT 1 UNION ALL SELECT i FROM n) SELECT count(*) FROM n";

        var outcome = Pull(
            Source(provider) with
            {
                Query = provider == "sqlite" ? endless : "SELECT pg_sleep(60)",
                TimeoutSeconds = 1,
            },
            December);

        Assert.Contains("longer than 1 seconds", outcome.Notices.Single().Message);
        Assert.Empty(pauses);
    }

    [Theory]
    [MemberData(nameof(Providers))]
    public void Bad_data_and_bad_queries_are_never_retried(string provider)
    {
        var source = Source(provider);

        var data = Pull(
            source with
            {
                Query = "SELECT payment_date AS accident_date, accident_date AS payment_date, amount FROM payments",
            },
            December);
        var query = Pull(source with { Query = "SELECT * FROM paymnets" }, December);

        Assert.Equal(ClaimsSource.DataCode, data.Notices[0].Code);
        Assert.Contains("paymnets", query.Notices.Single().Message);
        Assert.Empty(pauses);
    }

    [Theory]
    [InlineData("postgresql")]
    [InlineData("odbc")]
    public void An_outage_is_retried_with_growing_pauses_and_names_no_secret(string provider)
    {
        using var cluster = new PostgreSqlCluster();
        PostgreSqlServer.Execute(cluster.ConnectionString, Setup);
        var source = Source(provider, cluster.ConnectionString);
        cluster.Stop();

        var down = Pull(source, December).Notices.Single();
        var back = ClaimsSource.Read(source, Line, December, _ => cluster.Start(), TestContext.Current.CancellationToken);

        Assert.Equal(ClaimsSource.UnavailableCode, down.Code);
        Assert.Equal([1, 3, 9], pauses.Select(pause => pause.TotalSeconds));
        Assert.DoesNotContain("127.0.0.1", down.Message);
        Assert.DoesNotContain(new NpgsqlConnectionStringBuilder(cluster.ConnectionString).Password!, down.Message);
        AssertIsExample(back.OrThrow());
    }

    [Theory]
    [MemberData(nameof(Providers))]
    public void A_mistyped_connection_string_is_not_repeated(string provider)
    {
        Environment.SetEnvironmentVariable(variable, "Driver=none;hunter2=hunter2");

        var outcome = Pull(new() { Provider = provider, ConnectionVariable = variable, Query = Query }, December);
        var inline = Pull(new() { Provider = provider, ConnectionVariable = "Password=hunter2", Query = Query }, December);

        Assert.DoesNotContain("hunter2", outcome.Notices.Single().Message + inline.Notices.Single().Message);
        Assert.Empty(pauses);
    }

    [Theory]
    [InlineData("postgresql")]
    [InlineData("odbc")]
    public void A_wrong_password_is_tried_once_and_shown_in_the_drivers_words(string provider)
    {
        using var cluster = new PostgreSqlCluster();
        var wrong = new NpgsqlConnectionStringBuilder(cluster.ConnectionString) { Password = "hunter2" };
        wrong.GssEncryptionMode = GssEncryptionMode.Disable;
        var source = Source(provider, wrong.ToString());

        var refusal = Pull(source, December).Notices.Single();

        Assert.Equal(ClaimsSource.QueryCode, refusal.Code);
        Assert.Contains("password authentication failed for user \"***\"", refusal.Message);
        Assert.DoesNotContain("hunter2", refusal.Message);
        Assert.Single(cluster.Log.Split('\n'), line => line.Contains("authentication failed"));
    }

    [Fact]
    public void MariaDB_is_read_over_odbc_and_its_outage_is_told_from_a_wrong_password()
    {
        using var maria = new MariaDbServer();
        var connectionString = OdbcDrivers.MariaDb(maria);
        using (var connection = new OdbcConnection(connectionString))
        {
            Array.ForEach(Setup.Replace("n; --", "n: --").Split(';'), sql => connection.Execute(sql.Replace("n: --", "n; --")));
            connection.Execute("CREATE FUNCTION wipe() RETURNS date BEGIN DELETE FROM payments; RETURN '2030-12-31'; END");
        }

        var source = SourceAt("odbc", connectionString.Replace(maria.Password, "hunter2"));
        var refused = Pull(source, December).Notices.Single();
        Assert.Equal(ClaimsSource.QueryCode, refused.Code);
        Assert.Contains("native error 1045", refused.Message);
        Assert.Contains("Access denied for user '***'", refused.Message);

        source = SourceAt("odbc", connectionString);
        Assert.Contains("READ ONLY", Pull(source with { Query = "SELECT wipe()" }, December).Notices.Single().Message);
        var slow = Pull(source with { Query = "SELECT sleep(60)", TimeoutSeconds = 1 }, December);
        Assert.Contains("longer than 1 seconds", slow.Notices.Single().Message);
        AssertIsExample(Pull(source, December).OrThrow());
        Assert.Empty(pauses);

        maria.Stop();
        var down = Pull(source, December).Notices.Single();
        Assert.Equal(ClaimsSource.UnavailableCode, down.Code);
        Assert.Contains("Can't connect to server on '***'", down.Message);
        Assert.Equal(3, pauses.Count);
        AssertIsExample(ClaimsSource.Read(source, Line, December, _ => maria.Start(), TestPipeline.Cancellation).OrThrow());
    }

    [Fact]
    public void A_driver_that_writes_a_decimal_comma_gives_the_same_amounts()
    {
        var source = Source("odbc") with { Query = Query.Replace("amount", "(amount / 100)::numeric(14, 2) AS amount") };
        using var german = new GermanNumbers();
        using var connection = new OdbcConnection(Environment.GetEnvironmentVariable(variable));

        // The driver does write a comma here, which the provider on its own misreads.
        Assert.Equal(123456m, connection.ExecuteScalar<decimal>("SELECT 1234.56::numeric(14, 2)"));
        var hundredths = Cumulative.Select(row => row.Select(amount => amount / 100).ToArray());
        Assert.Equal(Nullable(hundredths), Rows(Pull(source, December).OrThrow()));
    }

    [Theory]
    [InlineData("postgresql")]
    [InlineData("odbc")]
    public void Numerics_of_any_length_are_fetched_and_nulls_stay_null(string provider)
    {
        var source = Source(provider);
        const string numbers = """
            SELECT 1234.5::numeric(60, 40), -0.00025::numeric(60, 40), 0::numeric(60, 40), 1e-50::numeric(60, 55),
                120000000::numeric(60, 40), NULL::numeric, 7.25
            """;
        var trace = new SourceTrace();

        ClaimsSource.Trace(source with { Query = numbers }, Line, December, trace, TestPipeline.Cancellation);
        var converted = Pull(source with { Query = Query.Replace("amount", "amount * 1::numeric(50, 40) AS amount") }, December);
        var huge = Pull(source with { Query = Query.Replace("amount", "amount * 1e40 AS amount") }, December);

        var fetched =
            trace.FirstRows.Single().Select(text => double.TryParse(text, out var x) ? Math.Round(x, 10) : (double?)null);
        Assert.Equal([1234.5, -0.00025, 0, 0, 120_000_000, null, 7.25], fetched);
        AssertIsExample(converted.OrThrow());
        Assert.Contains("beyond 1e18", huge.Notices[0].Message);
    }

    [Theory]
    [MemberData(nameof(Providers))]
    public void A_semicolon_may_stand_before_the_query(string provider)
    {
        var source = Source(provider);
        var query = $"/* a; b */ -- it's a habit\n;WITH paid AS ({Query.TrimEnd(';')}) SELECT * FROM paid";

        AssertIsExample(Pull(source with { Query = query }, December).OrThrow());
        Assert.Contains("one statement", Pull(source with { Query = $";{Query} SELECT 1" }, December).Notices.Single().Message);
    }

    [Fact]
    public void Payment_rows_need_a_query_for_their_completeness_and_a_triangle_does_not()
    {
        var source = Source("sqlite") with { CompleteThroughQuery = null };
        var triangle = source with
        {
            Query =
                "SELECT strftime('%Y', accident_date) AS origin, payment_date AS valuation_date, amount FROM payments WHERE line "
                + "= @line",
            Cumulative = false,
        };

        Assert.Contains("completeThroughQuery", Pull(source, December).Notices.Single().Message);
        AssertIsExample(Pull(triangle, December).OrThrow());
        Assert.Equal(QuarterEnd.WaitingCode, Pull(triangle, Day("2024-12-31")).Notices.Single().Code);
    }

    [Fact]
    public void Numbered_origins_are_not_placed_on_whatever_date_is_asked()
    {
        var source = Source("sqlite") with { Query = "SELECT 1 AS origin, 1 AS dev, 5 AS cumulative" };

        Assert.Equal(ClaimsSource.DataCode, Pull(source, December).Notices[0].Code);
    }

    public void Dispose()
    {
        Environment.SetEnvironmentVariable(variable, null);
        folder.Dispose();
    }

    private Outcome<ClaimsData> Pull(SourceQuery source, DateOnly date) =>
        ClaimsSource.Read(source, Line, date, pauses.Add, TestContext.Current.CancellationToken);

    private SourceQuery Source(string provider, string? postgres = null)
    {
        var connectionString = provider == "sqlite" ? folder.File("claims.db") : postgres ?? server.NewDatabase();
        if (provider == "sqlite")
        {
            using var connection = new SqliteConnection($"Data Source={connectionString};Pooling=False");
            connection.Open();
            using var command = new SqliteCommand(Setup, connection);
            command.ExecuteNonQuery();
        }
        else if (postgres is null)
        {
            PostgreSqlServer.Execute(connectionString, Setup);
        }

        return SourceAt(provider, provider == "odbc" ? OdbcDrivers.PostgreSql(connectionString) : connectionString);
    }

    private SourceQuery SourceAt(string provider, string connectionString)
    {
        Environment.SetEnvironmentVariable(variable, connectionString);
        return new()
        {
            Provider = provider,
            ConnectionVariable = variable,
            Query = Query,
            CompleteThroughQuery = "SELECT max(through) FROM loads",
        };
    }
}
