using System.Data;
using System.Data.Common;
using System.Data.Odbc;
using System.Globalization;
using Dapper;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace ReserveRisk.Persistence.Sources;

/// <summary>
/// One read-only transaction on the insurer's database, so that all of a line's queries see the same state. It is never
/// committed. Every failure is a <see cref="SourceException"/> that is free of the connection string.
/// </summary>
internal sealed class SourceDatabase(string provider, string connectionString, int timeoutSeconds, CancellationToken cancellation)
    : IDisposable
{
    private readonly CancellationTokenSource deadline = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
    private DbConnection? connection;
    private DbTransaction? transaction;

    /// <summary>Logs in and begins the transaction. It comes before any query.</summary>
    public void Open() => transaction = Guarded(Begin, isConnecting: true);

    /// <summary>Streams a query: first the names of its columns, then each of its rows.</summary>
    public IEnumerable<object?[]> Rows(string sql, string line, DateOnly date)
    {
        var statement = SourceStatement.Of(sql, isPositional: provider == "odbc");
        deadline.CancelAfter(TimeSpan.FromSeconds(timeoutSeconds));

        // SQLite's own timeout covers only the wait for a lock.
        using var interruption = deadline.Token.Register(() =>
        {
            if (connection is SqliteConnection sqlite)
            {
                SQLitePCL.raw.sqlite3_interrupt(sqlite.Handle);
            }
        });
        var command = new CommandDefinition(
            statement.Text,
            Bind(statement, line, date),
            transaction,
            timeoutSeconds,
            CommandType.Text,
            cancellationToken: deadline.Token);
        using var reader = Guarded(() => connection!.ExecuteReaderAsync(command).GetAwaiter().GetResult());
        yield return [.. Enumerable.Range(0, reader.FieldCount).Select(reader.GetName)];

        // Dapper's wrapper would hide which provider's reader it is.
        var values = new SourceValues(reader is IWrappedDataReader wrapper ? (DbDataReader)wrapper.Reader : reader);
        var next = () => Next(reader, values);
        while (Guarded(next) is { } row)
        {
            yield return row;
        }
    }

    public void Dispose()
    {
        try
        {
            // Closing the connection rolls the transaction back.
            connection?.Dispose();
        }
        catch (DbException)
        {
            // A connection that has broken has nothing left to roll back, and its failure has been reported.
        }

        deadline.Dispose();
    }

    private object[]? Next(DbDataReader reader, SourceValues values)
    {
        deadline.Token.ThrowIfCancellationRequested();
        return reader.Read() ? values.OfCurrentRow() : null;
    }

    private DynamicParameters Bind(SourceStatement statement, string line, DateOnly date)
    {
        var parameters = new DynamicParameters();
        foreach (var (position, name) in statement.Parameters.Index())
        {
            var key = provider == "odbc" ? $"p{position}" : name;
            if (name == SourceStatement.Line || provider == "sqlite")
            {
                parameters.Add(
                    key,
                    name == SourceStatement.Line ? line : date.ToString("yyyy-MM-dd", CultureInfo.InvariantCulture));
            }
            else
            {
                parameters.Add(key, date.ToDateTime(TimeOnly.MinValue), DbType.Date);
            }
        }

        return parameters;
    }

    private DbTransaction Begin()
    {
        var patience = Math.Min(timeoutSeconds, 15);
        connection = provider switch
        {
            "sqlite" => new SqliteConnection(
                new SqliteConnectionStringBuilder(
                    connectionString.Contains('=') ? connectionString : $"Data Source=\"{connectionString}\"")
                {
                    Mode = SqliteOpenMode.ReadOnly,
                    Pooling = false,
                    DefaultTimeout = patience,
                }.ConnectionString),
            "postgresql" => new NpgsqlConnection(
                new NpgsqlConnectionStringBuilder(connectionString) { Pooling = false, Timeout = patience }.ConnectionString),
            _ => new OdbcConnection(connectionString) { ConnectionTimeout = patience },
        };
        connection.OpenAsync(cancellation).GetAwaiter().GetResult();
        if (connection is SqliteConnection sqlite)
        {
            return sqlite.BeginTransaction(deferred: true);
        }

        var started =
            connection is NpgsqlConnection
                ? connection.BeginTransaction(IsolationLevel.RepeatableRead)
                : connection.BeginTransaction();
        try
        {
            connection.Execute("SET TRANSACTION READ ONLY", transaction: started, commandTimeout: patience);
            return started;
        }
        catch (OdbcException)
        {
            // SQL Server and Snowflake have no such statement. There the rollback, and the login's rights, have to serve.
            started.Rollback();
            return connection.BeginTransaction();
        }
    }

    private T Guarded<T>(Func<T> step, bool isConnecting = false)
    {
        try
        {
            return step();
        }
        catch (Exception failure) when (failure is not OutOfMemoryException)
        {
            cancellation.ThrowIfCancellationRequested();
            throw isConnecting ? SourceFailures.OfConnecting(failure, connectionString)
                : SourceFailures.OfQuery(failure, connectionString, deadline.IsCancellationRequested, timeoutSeconds);
        }
    }
}
