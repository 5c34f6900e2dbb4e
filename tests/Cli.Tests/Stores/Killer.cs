using System.Diagnostics;

namespace ReserveRisk.Cli.Tests.Stores;

/// <summary>
/// Kills one kind of command at a random moment of its work. The clock starts at the first sign of that work, since a kill
/// while the runtime starts would prove nothing.
/// </summary>
internal sealed class Killer(string name, Random random)
{
    private readonly SortedDictionary<string, int> found = [];
    private TimeSpan? workTime;

    /// <summary>How many kills a test makes at least: <c>RESERVERISK_TEST_KILLS</c>, or a few.</summary>
    public static int Wanted { get; } = int.Parse(Environment.GetEnvironmentVariable("RESERVERISK_TEST_KILLS") ?? "4", null);

    public int Kills { get; private set; }

    /// <summary>True if it was killed. The first try is left to finish, and times the work.</summary>
    public bool Try(Tool tool, string[] command, Func<Background, bool> hasBegun)
    {
        using var process = new Background(tool, command);
        Book.Eventually(() => process.HasExited || hasBegun(process), everyMilliseconds: 2);
        var working = Stopwatch.StartNew();
        var isKilled = workTime is { } time && process.Kill(time * random.NextDouble());
        Assert.True(isKilled || process.ExitCode() == 0, string.Join('\n', process.Messages));

        // The time moves with the machine's load. These steps settle where one command in six ends before its kill.
        workTime = workTime is null ? working.Elapsed : workTime * (isKilled ? 1.02 : 0.9);
        Kills += isKilled ? 1 : 0;
        return isKilled;
    }

    /// <summary>Counts the state that a kill left, to show where the kills landed.</summary>
    public void Found(string state) => found[state] = found.GetValueOrDefault(state) + 1;

    public override string ToString() =>
        $"{name}: {Kills} kills. {string.Join("; ", found.Select(state => $"{state.Value} left {state.Key}"))}.";
}
