using System.Data.Common;
using System.Data.Odbc;
using Microsoft.Data.Sqlite;
using Npgsql;

namespace ReserveRisk.Persistence.Sources;

/// <summary>Tells an outage from a refused login and from a mistake, and passes on the driver's words without secrets.</summary>
internal static class SourceFailures
{
    public static SourceException OfConnecting(Exception failure, string connectionString)
    {
        var said = Said(failure, connectionString);
        if (IsOutage(failure))
        {
            return new($"The database cannot be reached{said}", SourceFault.Outage);
        }

        return failure switch
        {
            DllNotFoundException or TypeInitializationException => new(
                "No ODBC driver manager is installed. On Linux, install unixodbc."),
            OdbcException when State(failure) is ['I', 'M', ..] or "01000" => new(
                $"The ODBC driver or data source is not installed{said} Check the connection string and odbcinst.ini."),
            SqliteException => new($"The file cannot be opened as a database{said}"),

            // What is not known to be an outage counts as a refusal, since a locked account is the greater harm.
            DbException => new(
                $"The database refused the login{said} Check the login and the database's name.", SourceFault.LoginRefused),

            // A parser's message quotes the very text that it could not tell from a secret.
            _ => new("The connection string is not in the form that the provider takes. Check its keys."),
        };
    }

    public static SourceException OfQuery(Exception failure, string connectionString, bool isLate, int timeoutSeconds)
    {
        var isTimeout = isLate || failure.InnerException is TimeoutException || State(failure) is "57014" or "HYT00";
        var waitedForLock = failure is SqliteException && IsOutage(failure);
        if (isTimeout && !waitedForLock)
        {
            return new(
                $"The query took longer than {timeoutSeconds} seconds. Raise timeoutSeconds, or add the rows up in the query.");
        }

        return IsOutage(failure)
            ? new($"The database broke off or was locked{Said(failure, connectionString)}", SourceFault.Outage)
            : new($"The query failed: {Words(failure, connectionString)}");
    }

    private static bool IsOutage(Exception failure) => failure switch
    {
        // Busy, locked, an input or output error, and a file that is not there, as on a share that is down.
        SqliteException sqlite => sqlite.SqliteErrorCode is 5 or 6 or 10 or 14,
        NpgsqlException npgsql => npgsql.IsTransient,
        OdbcException odbc => OdbcDiagnostic.IsOutage(Diagnostics(odbc)),
        _ => failure is System.Net.Sockets.SocketException or TimeoutException,
    };

    private static OdbcDiagnostic[] Diagnostics(OdbcException failure) =>
        [.. failure.Errors.Cast<OdbcError>().Select(each => new OdbcDiagnostic(each.SQLState, each.NativeError, each.Message))];

    private static string? State(Exception failure) =>
        failure is OdbcException { Errors.Count: > 0 } odbc ? odbc.Errors[0].SQLState : (failure as DbException)?.SqlState;

    /// <summary>The end of a sentence: the codes, and then the driver's message.</summary>
    private static string Said(Exception failure, string connectionString)
    {
        var codes = failure switch
        {
            SqliteException sqlite => $" (SQLite error {sqlite.SqliteErrorCode})",
            OdbcException { Errors.Count: > 0 } odbc =>
                $" (SQLSTATE {State(failure)}, native error {odbc.Errors[0].NativeError})",
            _ when State(failure) is { Length: > 0 } state => $" (SQLSTATE {state})",
            _ => "",
        };
        return $"{codes}: {Words(failure, connectionString).TrimEnd('.')}.";
    }

    private static string Words(Exception failure, string connectionString)
    {
        var message = failure switch
        {
            OdbcException { Errors.Count: > 0 } odbc =>
                string.Join(' ', Diagnostics(odbc).Select(each => each.Message).Distinct()),
            NpgsqlException { InnerException: { } cause } => $"{failure.Message}: {cause.Message}",
            _ => failure.Message,
        };
        var shown = ConnectionSecrets.RemovedFrom(message, connectionString);
        return string.Join(' ', shown.Split([' ', '\t', '\r', '\n'], StringSplitOptions.RemoveEmptyEntries));
    }
}
