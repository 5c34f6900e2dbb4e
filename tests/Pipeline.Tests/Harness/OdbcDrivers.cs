using Npgsql;

namespace ReserveRisk.Pipeline.Tests.Harness;

/// <summary>Connection strings for Debian's ODBC drivers. Without the driver the test is skipped, or in CI fails.</summary>
internal static class OdbcDrivers
{
    /// <summary>Tests that use a driver take turns, because C's localeconv has one answer for all threads.</summary>
    public const string Collection = "ODBC";

    public static string PostgreSql(string connectionString)
    {
        var server = new NpgsqlConnectionStringBuilder(connectionString);
        return $"{Driver("PostgreSQL Unicode", "odbc-postgresql")};Server={server.Host};Port={server.Port};"
            + $"Database={server.Database};Uid={server.Username};Pwd={server.Password}";
    }

    public static string MariaDb(MariaDbServer server) =>
        $"{Driver("MariaDB Unicode", "odbc-mariadb")};Server=127.0.0.1;Port={server.Port};"
        + $"Database={MariaDbServer.Database};Uid={MariaDbServer.User};Pwd={server.Password}";

    private static string Driver(string name, string package)
    {
        var isInstalled = File.Exists("/etc/odbcinst.ini") && File.ReadAllText("/etc/odbcinst.ini").Contains($"[{name}]");
        Prerequisite.Require(isInstalled, $"Install unixodbc and {package}.");
        return $"Driver={{{name}}}";
    }
}
