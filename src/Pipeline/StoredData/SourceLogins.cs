using System.Collections.Concurrent;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Persistence.Sources;

namespace ReserveRisk.Pipeline.StoredData;

/// <summary>
/// Keeps a refused login from being repeated, which would lock the account. Refusals are in the log, so they hold for every line,
/// date and worker, and across restarts. A connection is known by its variable's name: nothing of its string is stored.
/// </summary>
internal sealed class SourceLogins
{
    /// <summary>The rest after the first refusal in a row, the second, and so on.</summary>
    private static readonly int[] RestHours = [6, 12, 24, 48];

    private static readonly ConcurrentDictionary<string, SemaphoreSlim> Turns = [];

    private readonly Store store;

    /// <summary>Refusals up to this entry of the log do not stop a login.</summary>
    private readonly long forgivenThrough;

    private SourceLogins(Store store, long forgivenThrough) => (this.store, this.forgivenThrough) = (store, forgivenThrough);

    /// <summary>The schedule waits out every refusal.</summary>
    public static SourceLogins ForSchedule(Store store) => new(store, 0);

    /// <summary>A person who asks now may have mended the login, and so gets one attempt.</summary>
    public static SourceLogins ForPerson(Store store) => new(store, store.Read(db => db.LogHead()).Sequence);

    /// <summary>The lines of a person's run share one attempt.</summary>
    public static SourceLogins ForRun(Store store, Run run)
    {
        if (run.ActorId == Actor.Scheduler.Id)
        {
            return ForSchedule(store);
        }

        var started = store.Read(db => db.LogEntries(new() { Kind = LogKind.RunStarted, RunId = run.Id }));
        return new(store, started is [var entry, ..] ? entry.Sequence : 0);
    }

    /// <summary>Logs in unless the connection is resting, and records a refusal or the end of one.</summary>
    /// <exception cref="SourceException">The login failed, or was not tried.</exception>
    public void Attempt(string variable, Action logIn, CancellationToken cancellation)
    {
        // Lines that are valued at once take turns, so that the second learns of the first's refusal.
        var turn = Turns.GetOrAdd(variable, _ => new(1));
        turn.Wait(cancellation);
        try
        {
            var refusals = RefusalsInARow(variable);
            ThrowIfResting(refusals);
            LogIn(variable, logIn);
            if (refusals.Count > 0)
            {
                Record(Accepted(variable), null);
            }
        }
        finally
        {
            turn.Release();
        }
    }

    private static string Refused(string variable) => $"The source {variable} refused the login.";

    private static string Accepted(string variable) => $"The source {variable} accepted the login again.";

    private void LogIn(string variable, Action logIn)
    {
        try
        {
            logIn();
        }
        catch (SourceException refusal) when (refusal.Fault == SourceFault.LoginRefused)
        {
            Record(Refused(variable), refusal.Message);
            throw;
        }
    }

    private void ThrowIfResting(List<LogEntry> refusals)
    {
        if (refusals is not [var latest, ..] || latest.Sequence <= forgivenThrough)
        {
            return;
        }

        var until = latest.At.AddHours(RestHours[Math.Min(refusals.Count, RestHours.Length) - 1]);
        if (store.Clock.GetUtcNow() < until)
        {
            throw new SourceException(
                $"{latest.Details} So as not to lock the account, the schedule will not try again before "
                + $"{until.UtcDateTime:yyyy-MM-dd HH:mm} UTC. Once the login is mended, start a run yourself.",
                SourceFault.LoginRefused);
        }
    }

    /// <summary>Those since the last login that succeeded, newest first.</summary>
    private List<LogEntry> RefusalsInARow(string variable) =>
    [
        .. store.Read(db => db.LogEntries(new() { Kind = LogKind.SourceLogin, Limit = int.MaxValue }))
            .TakeWhile(entry => entry.Summary != Accepted(variable))
            .Where(entry => entry.Summary == Refused(variable)),
    ];

    private void Record(string summary, string? cause) =>
        store.Write(write => write.Append(new(LogKind.SourceLogin, Actor.Worker, summary, Details: cause)));
}
