using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Valuing;

/// <summary>Values lines and closes their total in memory, with no store: the work of <c>calc</c>.</summary>
internal static class FileValuation
{
    // Past this, a line's vectors are dropped once summarised, and simulated again when the total asks for them.
    private const long MostBytesKept = 512L << 20;

    // With fewer paths than this a line is too brief to share among threads, so the threads share the lines instead.
    private const int PathsWorthSharing = 100_000;

    public static RunReport Value(
        IReadOnlyList<LineRequest> requests, CompanyAssumptions company, IProgress<double>? progress,
        CancellationToken cancellation)
    {
        var (settings, threads) = (requests[0].Settings, requests[0].Threads);
        var results = new LineResult[requests.Count];
        var kept = new SimulatedPaths?[requests.Count];
        var calibrated = new KeptCdrs();
        var linesKept = Math.Max(1, MostBytesKept / (3L * sizeof(double) * Math.Max(1, settings.Simulations)));
        var shareLines = requests.Count > 1 && settings.Simulations < PathsWorthSharing;
        var parallel = new ParallelOptions
        {
            MaxDegreeOfParallelism = shareLines ? threads ?? Environment.ProcessorCount : 1,
            CancellationToken = cancellation,
        };

        var done = 0;
        Parallel.For(0, requests.Count, parallel, index =>
        {
            var request = requests[index] with { Threads = shareLines ? 1 : threads, NeedsRunOff = company.Curves.Count > 0 };
            var line = LineValuation.Value(request, requests.Count == 1 ? progress : null, cancellation);
            results[index] = line.WithViews(request, company, cancellation).Result;
            kept[index] = index < linesKept && line.Paths is [var official, ..] ? official.Paths : null;
            calibrated.Keep(line);
            progress?.Report((double)Interlocked.Increment(ref done) / requests.Count);
        });

        var lines = requests.Select((request, index) => new ClosingLine(
            results[index],
            request.Assumptions,
            () => kept[index] ?? LineValuation.PathsOf(request, request.Assumptions.Method, cancellation),
            () => request.Data)
        {
            LoadPathsOf = method => LineValuation.PathsOf(request, method, cancellation),
            LoadValuation = () => LineValuation.Again(request, cancellation),
        });
        var date = requests[0].Date ?? results.Max(result => result.ValuationDate);
        var closing = new ClosingRequest([.. lines], company, settings, date) { Threads = threads, Kept = calibrated };
        return new RunReport { Lines = results, Total = CompanyValuation.Close(closing, cancellation).Total };
    }
}
