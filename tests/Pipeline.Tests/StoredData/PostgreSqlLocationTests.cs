using Npgsql;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Databases;

namespace ReserveRisk.Pipeline.Tests.StoredData;

/// <summary>The meanings are those of "Connection Strings" in libpq's manual.</summary>
public sealed class PostgreSqlLocationTests(PostgreSqlServer server)
{
    [Theory]
    [InlineData("me:p%40ss@db:5433/risk", "Host=db;Port=5433;Database=risk;Username=me;Password=p@ss")]
    [InlineData("db?sslmode=verify-full&sslrootcert=/etc/ca.pem", "Host=db;SSL Mode=VerifyFull;Root Certificate=/etc/ca.pem")]
    [InlineData("db?sslmode=require&sslrootcert=ca.pem", "Host=db;SSL Mode=VerifyCA;Root Certificate=ca.pem")]
    [InlineData("db?sslrootcert=system", "Host=db;SSL Mode=VerifyFull")]
    [InlineData("db?sslmode=require&channel_binding=require", "Host=db;SSL Mode=Require;Channel Binding=Require")]
    [InlineData("db?connect_timeout=10&sslcert=me.crt&sslkey=me.key", "Host=db;Timeout=10;SSL Certificate=me.crt;SSL Key=me.key")]
    [InlineData("me@/risk?host=/run/postgresql", "Host=/run/postgresql;Database=risk;Username=me")]
    [InlineData("[::1]:5433?dbname=risk&user=me", "Host=[::1];Port=5433;Database=risk;Username=me")]
    [InlineData("a:1,b:2?target_session_attrs=read-write", "Host=a:1,b:2;Target Session Attributes=read-write")]
    [InlineData("db?options=-c%20search_path%3Drisk&Timeout=9", "Host=db;Options=-c search_path=risk;Timeout=9")]
    public void A_url_means_what_it_does_to_psql(string url, string connectionString)
    {
        var expected = PostgreSqlLocation.Parse(connectionString);
        var parsed = PostgreSqlLocation.Parse($"postgresql://{url}");

        string[] keywords = [.. expected.Keys.Union(parsed.Keys)];
        Assert.Equal(keywords.Select(key => expected[key]), keywords.Select(key => parsed[key]));
    }

    [Fact]
    public void A_parameter_that_cannot_be_honoured_is_named_unless_it_may_be_part_of_a_password()
    {
        static string Refusal(string url) => Assert.Throws<StoreRefusedException>(() => Database.At(url)).Message;

        Assert.Contains("parameter sslcrl", Refusal("postgresql://me:hunter2@db/risk?sslcrl=list.pem"));
        Assert.Contains("parameter connect_timeout", Refusal("postgresql://db/risk?connect_timeout=soon"));
        Assert.DoesNotContain("hunter2", Refusal("postgresql://me:12?hunter2=x@db/risk"));
    }

    [Fact]
    public void A_cloud_providers_url_reaches_the_server()
    {
        var url = PostgreSqlServer.Url(server.NewDatabase());

        using var store = Store.Open(Database.At($"{url}?connect_timeout=20&channel_binding=prefer&application_name=risk"));

        Assert.Equal(Schema.Migrations, store.Opening.Applied);
        Assert.Equal(20, store.Read(db => ((NpgsqlConnection)db).ConnectionTimeout));
    }
}
