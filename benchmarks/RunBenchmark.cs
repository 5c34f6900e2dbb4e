using System.Diagnostics;
using System.Globalization;
using System.Text;
using ReserveRisk.Tests.Support;

namespace ReserveRisk.Benchmarks;

/// <summary>Stored runs of a synthetic book, from start to exit: against <c>calc</c>, and on one worker against two.</summary>
internal static class RunBenchmark
{
    private const string YearEnd = "2025-12-31", NextQuarter = "2026-03-31";
    private const int FirstYear = 2016, QuartersToYearEnd = 40, Rounds = 3;

    private static readonly string[] Reading = ["--by", "line", "--cumulative"];

    public static void Run()
    {
        using var folder = new ScratchFolder();
        AgainstCalc(folder, lines: 20);
        if (!PostgreSqlCluster.IsInstalled || Environment.ProcessorCount < 2)
        {
            throw new FileNotFoundException("comparing workers needs two cores and PostgreSQL's programs.");
        }

        TwoWorkersAgainstOne(folder, lines: 200);
    }

    private static void AgainstCalc(ScratchFolder folder, int lines)
    {
        var atYearEnd = folder.Write("year-end.csv", Book(lines, QuartersToYearEnd));
        var aQuarterOn = folder.Write("quarter-on.csv", Book(lines, QuartersToYearEnd + 1));
        var rounds = Enumerable.Range(0, Rounds).Select(round =>
        {
            // A new store each time, since vectors that are stored already are not written again.
            string[] store = ["--db", folder.File($"{round}.db")];
            Seconds(["import", aQuarterOn, .. Reading, .. store]);
            return (
                Calc: Seconds(["calc", atYearEnd, .. Reading, "--challengers", "calibrated"]),
                First: Seconds(["run", "--date", YearEnd, .. store]),
                Next: Seconds(["run", "--date", NextQuarter, .. store]));
        }).ToList();

        var (calc, first, next) = (rounds.Min(each => each.Calc), rounds.Min(each => each.First), rounds.Min(each => each.Next));
        Console.WriteLine($"{lines} lines of 300,000 paths. calc --challengers calibrated: {calc:0.00} s");
        Console.WriteLine($"  run on SQLite, with no bridge: {first:0.00} s, {first / calc:0.00} times calc. Target: 1.5");
        Console.WriteLine($"  a quarter on, with a bridge: {next:0.00} s, {next / calc:0.00} times calc. Target: 3");
    }

    private static void TwoWorkersAgainstOne(ScratchFolder folder, int lines)
    {
        var book = folder.Write("large.csv", Book(lines, QuartersToYearEnd));
        var two = OnWorkers(book, workers: 2, coresForTheRest: Environment.ProcessorCount);
        var one = OnWorkers(book, workers: 1, coresForTheRest: Environment.ProcessorCount);
        var confined = OnWorkers(book, workers: 1, coresForTheRest: 1);
        Console.WriteLine($"{lines} lines of 300,000 paths on PostgreSQL, each worker on a core of its own. Target: 1.6");
        Console.WriteLine($"  two workers, with the database and `run` on any core: {two:0.0} s");
        Console.WriteLine($"  one worker, likewise: {one:0.0} s, so two are {one / two:0.00} times as fast");
        Console.WriteLine($"  one worker, with both on its core: {confined:0.0} s, so two are {confined / two:0.00} times");
    }

    /// <summary>The seconds of <c>run</c>, on a new server, with workers that are ready and have done nothing yet.</summary>
    private static double OnWorkers(string book, int workers, int coresForTheRest)
    {
        using var server = OnCores(0, coresForTheRest, () => new PostgreSqlCluster());
        string[] store = ["--db", server.ConnectionString];
        Seconds(["import", book, .. Reading, .. store]);
        List<Process> started = [];
        try
        {
            for (var core = 0; core < workers; core++)
            {
                var start = new ProcessStartInfo(Measure.Tool, ["worker", .. store]) { RedirectStandardError = true };
                started.Add(OnCores(core, 1, () => Process.Start(start)!));
            }

            started.ForEach(WaitUntilWorking);
            return OnCores(0, coresForTheRest, () => Seconds(["run", "--date", YearEnd, .. store]));
        }
        finally
        {
            foreach (var worker in started)
            {
                worker.Kill();
                worker.WaitForExit();
                worker.Dispose();
            }
        }
    }

    private static void WaitUntilWorking(Process worker)
    {
        while (worker.StandardError.ReadLine() is { } line)
        {
            if (line.Contains("Working on", StringComparison.Ordinal))
            {
                // A worker whose log is not read would stop once the pipe is full.
                _ = worker.StandardError.ReadToEndAsync();
                return;
            }
        }

        throw new InvalidOperationException("A worker ended before it began to work.");
    }

    // A process takes its cores from the thread that starts it, and so do the database's sessions from its server.
    private static T OnCores<T>(int first, int count, Func<T> start)
    {
        if (!OperatingSystem.IsLinux())
        {
            throw new FileNotFoundException("workers are pinned to their cores only on Linux.");
        }

        using var own = Process.GetCurrentProcess();
        var allowed = own.ProcessorAffinity;
        var cores = Enumerable.Range(0, 64).Select(core => 1L << core).Where(bit => (allowed & bit) != 0);
        own.ProcessorAffinity = (nint)cores.Skip(first).Take(count).Aggregate((mask, bit) => mask | bit);
        try
        {
            return start();
        }
        finally
        {
            own.ProcessorAffinity = allowed;
        }
    }

    private static double Seconds(string[] args) => Measure.Seconds(() => Measure.Output(Measure.Tool, args), repeats: 1);

    /// <summary>Quarterly origins and payments. A book of more quarters begins with the very cells of one of fewer.</summary>
    private static string Book(int lines, int quarters)
    {
        var text = new StringBuilder("line,origin,valuation_date,cumulative_paid\n");
        for (var line = 0; line < lines; line++)
        {
            for (var origin = 0; origin < quarters; origin++)
            {
                var (random, paid) = (new Random((1000 * line) + origin), 0.0);
                for (var quarter = origin; quarter < quarters; quarter++)
                {
                    paid += 100_000 * Math.Pow(0.85, quarter - origin) * (0.5 + random.NextDouble());
                    var date = new DateOnly(FirstYear, 1, 1).AddMonths(3 * (quarter + 1)).AddDays(-1);
                    var period = $"{FirstYear + (origin / 4)}Q{(origin % 4) + 1}";
                    text.Append(CultureInfo.InvariantCulture, $"Synthetic {line},{period},{date:O},{paid:0}\n");
                }
            }
        }

        return text.ToString();
    }
}
