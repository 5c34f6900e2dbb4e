using System.Text.RegularExpressions;

namespace ReserveRisk.Persistence.Sources;

/// <summary>
/// One of the records in which an ODBC driver reports a failure. The SQLSTATE alone misleads: MariaDB gives the general HY000 for
/// a server that is down, and PostgreSQL and Db2 give 08001, "unable to connect", for a wrong password. A native error's meaning
/// depends on the vendor, whom the message names.
/// </summary>
internal sealed partial record OdbcDiagnostic(string State, int NativeError, string Message)
{
    private bool IsMySql => Names("[ma-") || Names("[MariaDB]") || Names("[MySQL]");

    private bool IsOracle => Names("ORA-");

    private bool IsSqlServer => Names("SQL Server");

    private bool IsRefusedLogin => NativeError switch
    {
        _ when State.StartsWith("28", StringComparison.Ordinal) => true,

        // Access denied; the host is blocked or not allowed; the client's way of logging in is not supported.
        1044 or 1045 or 1698 or 1129 or 1130 or 1251 when IsMySql => true,

        // A wrong password; a locked account; an expired password.
        1017 or 28000 or 28001 when IsOracle => true,
        18456 or 18486 or 18487 or 18488 when IsSqlServer => true,

        // Db2's SQL30082N, "security processing failed".
        -30082 => true,

        // psqlODBC has one native error for every failure to connect, so only the server's own words tell them apart.
        _ => State == "08001" && PostgreSqlRefusal().IsMatch(Message) && !PostgreSqlNotReady().IsMatch(Message),
    };

    private bool IsPassing => NativeError switch
    {
        // No connection, an unknown host or a lost connection; too many connections; a shutdown; a lock that was not freed.
        2002 or 2003 or 2005 or 2006 or 2013 or 1040 or 1203 or 1053 or 1927 or 1205 when IsMySql => true,

        // Starting or stopping; a lost connection; no listener, or none with a service to offer.
        1033 or 1034 or 1089 or 3113 or 3114 or 3135 when IsOracle => true,
        12170 or 12514 or 12516 or 12528 or 12537 or 12541 or 12543 when IsOracle => true,

        // Azure SQL is busy, or is moving the database.
        40197 or 40501 or 40613 when IsSqlServer => true,
        _ => State is ['0', '8', ..] or ['5', '7', 'P', ..] or "HYT00" or "HYT01" or "40001",
    };

    /// <summary>Whether trying again soon could help, and could not lock the account.</summary>
    public static bool IsOutage(IReadOnlyList<OdbcDiagnostic> records) =>
        records.Any(record => record.IsPassing) && !records.Any(record => record.IsRefusedLogin);

    [GeneratedRegex(@"\bFATALE?\s?:|fe_sendauth|pg_hba\.conf")]
    private static partial Regex PostgreSqlRefusal();

    [GeneratedRegex("the database system is|too many (clients|connections)|connection slots|terminating connection")]
    private static partial Regex PostgreSqlNotReady();

    private bool Names(string vendor) => Message.Contains(vendor, StringComparison.Ordinal);
}
