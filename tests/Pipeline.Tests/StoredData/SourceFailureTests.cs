using ReserveRisk.Persistence.Sources;

namespace ReserveRisk.Pipeline.Tests.StoredData;

/// <summary>Failures that the other tests' real servers do not give. The messages are made up in their vendors' form.</summary>
public sealed class SourceFailureTests
{
    [Theory]
    [InlineData(true, "HY000", 2013, "[ma-3.1.15]Lost connection to server during query")]
    [InlineData(true, "HY000", 12541, "[Oracle][ODBC][Ora]ORA-12541: TNS:no listener")]
    [InlineData(true, "08001", 101, "FATAL:  the database system is starting up")]
    [InlineData(true, "08001", 101, "FATAL:  sorry, too many clients already")]
    [InlineData(false, "08001", 101, "FATAL:  Passwort-Authentifizierung fehlgeschlagen")]
    [InlineData(false, "08001", 101, "fe_sendauth: no password supplied")]
    [InlineData(false, "08001", -30082, "[IBM][CLI Driver] SQL30082N Security processing failed")]
    [InlineData(false, "08004", 1130, "[MySQL][ODBC 8.0 Driver]Host is not allowed to connect")]
    [InlineData(false, "HY000", 2003, "[Oracle][ODBC][Ora]ORA-02003: invalid USERENV parameter")]
    public void The_native_error_is_read_by_its_vendor(bool isOutage, string state, int nativeError, string message) =>
        Assert.Equal(isOutage, OdbcDiagnostic.IsOutage([new(state, nativeError, message)]));

    [Fact]
    public void A_refused_login_in_any_record_is_no_outage() =>
        Assert.False(OdbcDiagnostic.IsOutage([new("08S01", 0, "Link failure"), new("28000", 18456, "[SQL Server]Login failed")]));

    [Theory]
    [InlineData("Uid=sa;Pwd={a;b}}c=d}", "Bad message for sa: a;b}c=d, or {a;b}}c=d}", "Bad message for ***: ***, or ***")]
    [InlineData("Username=anna;Password='anna;2024'", "ANNA gave anna;2024", "*** gave ***")]
    [InlineData("Pwd=open;sesame;Database=claims", "No key sesame for claims", "No key *** for claims")]
    [InlineData("DSN=claims", "Cannot use DSN=claims;PWD=hunter2;Port=1", "Cannot use DSN=claims;PWD=***;Port=1")]
    public void Secrets_are_removed_however_they_are_quoted(string connectionString, string message, string shown) =>
        Assert.Equal(shown, ConnectionSecrets.RemovedFrom(message, connectionString));
}
