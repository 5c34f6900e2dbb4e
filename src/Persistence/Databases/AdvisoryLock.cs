using System.Data;
using System.Data.Common;
using Dapper;
using Npgsql;

namespace ReserveRisk.Persistence.Databases;

/// <summary>
/// One of PostgreSQL's advisory locks. It is only ever taken by a transaction: behind a pooler such as PgBouncer, a session
/// outlives the process that used it, and so would a session's lock.
/// </summary>
internal sealed class AdvisoryLock
{
    /// <summary>How long a holder may say nothing to the server. With one try of a waiter's, it is under half a minute.</summary>
    private const int SilentSeconds = 25;

    private const string KeyOfLock = "(held.classid::bigint << 32 | held.objid::bigint)";

    private static readonly TimeSpan SignOfLife = TimeSpan.FromSeconds(5);

    private readonly long key;

    private AdvisoryLock(long key) => this.key = key;

    // Advisory locks are named by number. These spell "RRWRITE" and "RRSCHEMA" in ASCII.
    public static AdvisoryLock Write { get; } = new(0x52525752495445);

    public static AdvisoryLock Schema { get; } = new(0x5252534348454D41);

    /// <summary>
    /// Ends the sessions that have fallen silent while they hold one of these locks, or rows that this program has changed.
    /// The server does the first by itself, except in the middle of a statement. Says how many there were.
    /// </summary>
    public static int EndStalledSessions(DbConnection connection)
    {
        try
        {
            return connection.Query<bool>(
                $"""
                SELECT pg_terminate_backend(session.pid) FROM pg_stat_activity session
                WHERE session.datname = current_database() AND session.wait_event_type = 'Client'
                  AND session.state_change < clock_timestamp() - interval '{SilentSeconds} seconds'
                  AND (session.application_name LIKE '{PostgreSqlLocation.Application} %' AND session.backend_xid IS NOT NULL
                    OR EXISTS (SELECT FROM pg_locks held WHERE held.pid = session.pid AND held.granted
                      AND held.locktype = 'advisory' AND {KeyOfLock} IN ({Write.key}, {Schema.key})))
                """).Count(wasEnded => wasEnded);
        }
        catch (PostgresException refusal) when (refusal.SqlState == PostgresErrorCodes.InsufficientPrivilege)
        {
            // The session is another role's, which this one may see but not end.
            return 0;
        }
    }

    /// <summary>A transaction that holds the lock until it ends, or until its process falls silent.</summary>
    public DbTransaction Take(DbConnection connection, LockWait wait)
    {
        DbTransaction? holding = null;
        wait.Until(limit => (holding = TryTake(connection, limit)) is not null, () => Holder(connection));
        return holding!;
    }

    /// <summary>Holds the lock on a connection of its own, which it then owns, while the work goes on elsewhere.</summary>
    public IDisposable Hold(DbConnection connection, LockWait wait)
    {
        try
        {
            return new Holding(connection, Take(connection, wait));
        }
        catch
        {
            connection.Dispose();
            throw;
        }
    }

    private DbTransaction? TryTake(DbConnection connection, TimeSpan limit)
    {
        var transaction = connection.BeginTransaction(IsolationLevel.ReadCommitted);
        try
        {
            connection.Execute(
                $"""
                SET LOCAL idle_in_transaction_session_timeout = '{SilentSeconds}s';
                SET LOCAL lock_timeout = {(int)limit.TotalMilliseconds};
                SELECT pg_advisory_xact_lock({key});
                SET LOCAL lock_timeout = '60s'
                """);
            return transaction;
        }
        catch (PostgresException error) when (error.SqlState == PostgresErrorCodes.LockNotAvailable)
        {
            transaction.Dispose();
            EndStalledSessions(connection);
            return null;
        }
    }

    private string Holder(DbConnection connection) => connection.QueryFirstOrDefault<string>(
        $"""
        SELECT format('session %s of the user %s (%s)', session.pid, session.usename, session.application_name)
        FROM pg_locks held JOIN pg_stat_activity session USING (pid)
        WHERE session.datname = current_database() AND held.granted AND held.locktype = 'advisory' AND {KeyOfLock} = {key}
        """) ?? "one writer after another";

    private sealed class Holding : IDisposable
    {
        private readonly ManualResetEventSlim released = new();
        private readonly Thread keeper;

        public Holding(DbConnection connection, DbTransaction transaction)
        {
            keeper = new(() => Keep(connection, transaction)) { IsBackground = true };
            keeper.Start();
        }

        public void Dispose()
        {
            released.Set();
            keeper.Join();
            released.Dispose();
        }

        private void Keep(DbConnection connection, DbTransaction transaction)
        {
            try
            {
                using (connection)
                using (transaction)
                {
                    while (!released.Wait(SignOfLife))
                    {
                        connection.Execute("SELECT 1");
                    }
                }
            }
            catch (DbException)
            {
                // The session has ended, and its lock with it. The work's own connection meets the same fault.
            }
        }
    }
}
