using Dapper;
using Npgsql;

namespace ReserveRisk.Cli.Tests.Stores;

public sealed class PoolerTests(PostgreSqlServer server)
{
    [Fact]
    public void Behind_PgBouncer_no_lock_outlives_its_command_and_a_run_has_the_same_bits()
    {
        var direct = server.NewDatabase();
        using var pooler = new PgBouncer(direct);
        using var book = new Book(lines: 6, paths: 20_000, pooler.ConnectionString);
        using var watcher = new NpgsqlConnection(direct);

        foreach (var command in new[] { ["migrate"], ["migrate"], Book.Import, book.Run, ["migrate"] })
        {
            book.Tool.Run(command).Expect(0);
            Assert.Equal(0, watcher.ExecuteScalar<int>(
                """
                SELECT COUNT(*) FROM pg_locks JOIN pg_database ON pg_database.oid = database
                WHERE locktype = 'advisory' AND datname = current_database()
                """));
        }

        book.AssertWhole(book.Undisturbed());
    }
}
