using Microsoft.Data.Sqlite;

namespace ReserveRisk.Cli.Tests.Stores;

/// <summary><c>source test</c> on the sample database.</summary>
public sealed class SourceCommandTests : IDisposable
{
    private readonly Tool tool = new();

    public SourceCommandTests()
    {
        tool.Environment["CLAIMS_DB"] = tool.Folder.File("claims.db");
        Query(File.ReadAllText(Checkout.File("samples/source/claims.sql")));
        tool.Run("configure", Checkout.File("samples/source/configuration.json"), "--reason", "For the test").Expect(0);
    }

    public void Dispose() => tool.Dispose();

    [Fact]
    public void It_shows_how_the_rows_are_read_and_stores_nothing()
    {
        var log = tool.Run("log", "--json").Expect(0).Output;

        var trial = tool.Run("source", "test", "motor", "--json").Expect(0).Json;
        var text = tool.Run("source", "test", "motor", "--date", "2024-12-31").Expect(0).Output;

        var paid = Query("SELECT total(amount) FROM payments WHERE line = 'motor' AND payment_date <= '2025-12-31'");
        Assert.Equal("2025-12-31", trial.Text("valuationDate"));
        Assert.Equal((double)paid!, trial.Number("paidToDate"), 0.005);
        Assert.Contains("amount (number)", text);
        Assert.Contains("[read-as]", text);
        Assert.Equal(log, tool.Run("log", "--json").Expect(0).Output);
    }

    [Fact]
    public void Its_exit_code_tells_waiting_from_a_wrong_name_and_from_a_broken_source()
    {
        Assert.Contains("waits", tool.Run("source", "test", "motor", "--date", "2026-03-31").Expect(3).Output);
        Assert.Contains("\"motor\"", tool.Run("source", "test", "moter").Expect(2).Error);

        Query("DROP TABLE payments");
        Assert.Contains("no such table", tool.Run("source", "test", "motor").Expect(1).Output);
    }

    private object? Query(string sql)
    {
        using var connection = new SqliteConnection($"Data Source={tool.Folder.File("claims.db")};Pooling=False");
        connection.Open();
        using var command = new SqliteCommand(sql, connection);
        return command.ExecuteScalar();
    }
}
