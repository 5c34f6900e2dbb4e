using System.Diagnostics;
using ReserveRisk.Intake;

namespace ReserveRisk.Benchmarks;

/// <summary>Reads synthetic payment files of growing size. Time should grow with the rows, and memory should not.</summary>
internal static class IntakeBenchmark
{
    public static void Run()
    {
        var path = Path.GetTempFileName();
        try
        {
            Console.WriteLine($"{"payment rows",12} {"file MB",8} {"seconds",8} {"µs a row",9} {"peak MB",8}");
            foreach (var rows in (int[])[500_000, 1_000_000, 2_500_000, 5_000_000])
            {
                var total = Write(path, rows);
                FileReading? reading = null;
                var seconds = 0.0;
                var peak = PeakBytes(() => seconds = Measure.Seconds(
                    () => reading = ClaimsFile.Read(path, new() { By = ["line"] }, CancellationToken.None), repeats: 2));
                if (reading!.Lines.SelectMany(line => line.Data.Origins).Sum(origin => origin.At(origin.Through)) != total)
                {
                    throw new InvalidOperationException("The amounts read do not add up to those written.");
                }

                Console.WriteLine(
                    $"{rows,12:N0} {new FileInfo(path).Length >> 20,8} {seconds,8:F2} {1e6 * seconds / rows,9:F2} "
                    + $"{peak >> 20,8}");
            }
        }
        finally
        {
            File.Delete(path);
        }
    }

    /// <summary>Ten lines with twenty years of daily accidents, in no order. Returns the sum of the amounts.</summary>
    private static decimal Write(string path, int rows)
    {
        const int days = 7305;
        var (random, first, total) = (new Random(1), new DateOnly(2006, 1, 1), 0m);
        using var file = new StreamWriter(path);
        file.WriteLine("claim_id,line,accident_date,payment_date,amount");
        for (var row = 0; row < rows; row++)
        {
            var accident = random.Next(days);
            var paid = accident + (int)((days - accident) * Math.Pow(random.NextDouble(), 4));
            var amount = random.Next(-10_000, 1_000_000) / 100m;
            total += amount;
            file.WriteLine($"C{row},line {row % 10},{first.AddDays(accident):O},{first.AddDays(paid):O},{amount}");
        }

        return total;
    }

    /// <summary>The process's working set, sampled, because its own record of the peak includes earlier benchmarks.</summary>
    private static long PeakBytes(Action work)
    {
        GC.Collect(2, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        using var process = Process.GetCurrentProcess();
        var (task, peak) = (Task.Run(work), 0L);
        while (!task.Wait(50))
        {
            process.Refresh();
            peak = Math.Max(peak, process.WorkingSet64);
        }

        return peak;
    }
}
