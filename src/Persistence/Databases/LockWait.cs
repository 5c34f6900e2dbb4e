using System.Data.Common;
using System.Diagnostics;

namespace ReserveRisk.Persistence.Databases;

/// <summary>A lock stayed with another writer for longer than anyone should wait. Nothing was changed.</summary>
internal sealed class LockTimeoutException(string message) : DbException(message);

/// <summary>One wait for one lock. It has a time limit, and says what it waits for.</summary>
/// <param name="name">Such as "write lock".</param>
/// <param name="patience">The time limit, which runs from now.</param>
/// <param name="tell">Told once, if the lock does not come at the first try.</param>
internal sealed class LockWait(string name, TimeSpan patience, Action<string>? tell)
{
    private static readonly TimeSpan OneTry = TimeSpan.FromSeconds(3);

    private readonly Stopwatch waited = Stopwatch.StartNew();
    private bool hasTold;

    /// <param name="tryFor">Waits for the lock no longer than it is given, and says whether it came.</param>
    /// <param name="holder">Who has the lock, in words.</param>
    /// <exception cref="LockTimeoutException">The time is up.</exception>
    public void Until(Func<TimeSpan, bool> tryFor, Func<string> holder)
    {
        while (!tryFor(OneTry))
        {
            if (waited.Elapsed >= patience)
            {
                throw new LockTimeoutException(
                    $"its {name} did not come free in {patience.TotalSeconds:F0} seconds. It is held by {holder()}. "
                    + "Let that finish, or stop it, and try again");
            }

            if (!hasTold)
            {
                tell?.Invoke($"Waiting up to {patience.TotalSeconds:F0} seconds for the store's {name}, held by {holder()}.");
                hasTold = true;
            }
        }
    }
}
