using System.Collections.Concurrent;
using System.Data.Common;
using Dapper;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Databases;
using ReserveRisk.Pipeline.Tests.Harness;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Pipeline.Tests.StoredData;

public sealed class WriteLockTests(PostgreSqlServer server)
{
    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_wait_says_what_it_is_for_ends_in_time_and_shows_in_the_health(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        using var other = Store.Open(Database.At(test.Location));
        using var worker = new HostedWorker(test);
        Eventually(() => worker.Health is { Worker: true, WritersAreBlocked: false });
        using var waiter = Store.Open(Database.At(test.Location));
        ConcurrentQueue<string> told = [];
        (waiter.Database.Patience, waiter.Database.OnWaiting) = (TimeSpan.FromSeconds(5), told.Enqueue);

        var (health, timeout) = other.Write(_ =>
        {
            var checking = Task.Run(() => worker.Health);
            var refusal = Assert.Throws<LockTimeoutException>(() => waiter.Write(_ => true));
            return (checking.GetAwaiter().GetResult(), refusal);
        });

        var holder = dbms == Dbms.Sqlite ? test.Location : $"{Environment.ProcessId})";
        Assert.True(health.WritersAreBlocked);
        Assert.All([timeout.Message, Assert.Single(told)], message => Assert.Contains(holder, message));
        Assert.True(waiter.Write(_ => true));
    }
}

/// <summary>Each in a class of its own, so that its half minute of waiting passes beside the other tests.</summary>
public sealed class StalledWriterTests(PostgreSqlServer server)
{
    [Fact]
    public void A_stalled_writer_loses_the_lock_and_stores_nothing_while_a_long_migration_keeps_its_own()
    {
        using var test = new TestStore(server, Dbms.PostgreSql);
        using var stalled = Store.Open(Database.At(test.Location));
        using var migrating = stalled.Database.LockSchema();

        var failure = Record.Exception(() => stalled.Write(write =>
        {
            write.Append(new(LogKind.Comment, TestStore.Author, "Stalled"));
            test.Store.Write(next => next.Append(new(LogKind.Comment, TestStore.Author, "Went on")));
        }));

        Assert.True(StoreFault.Behind(failure)?.IsOutage, $"{failure}");
        Assert.Equal("Went on", Assert.Single(test.Log(LogKind.Comment)).Summary);
        Assert.Empty(test.Findings());
        Assert.True(stalled.Write(_ => true));
        Assert.Throws<LockTimeoutException>(() => test.Store.Database.LockSchema(new("lock", TimeSpan.Zero, null)));
    }
}

public sealed class StalledSessionTests(PostgreSqlServer server)
{
    [Fact]
    public void Sessions_that_the_server_would_leave_are_ended_unless_they_are_another_programs()
    {
        using var test = new TestStore(server, Dbms.PostgreSql);
        using var ownWriter = test.Store.Database.Connect();
        using var withoutTimeout = test.Store.Database.Connect();
        using var administrator = test.Store.Database.Connect();
        administrator.Execute("SET application_name = 'psql'; BEGIN; CREATE TABLE notes (note text)");
        ownWriter.Execute("BEGIN; CREATE TABLE jobs (id int)");
        test.Store.Database.BeginWrite(withoutTimeout);
        withoutTimeout.Execute("SET LOCAL idle_in_transaction_session_timeout = 0");

        Assert.True(test.Store.Write(_ => true));

        Assert.All([ownWriter, withoutTimeout], ended => Assert.ThrowsAny<DbException>(() => ended.Execute("COMMIT")));
        administrator.Execute("COMMIT");
    }
}
