using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Valuing.Backtests;

/// <summary>The tested lines whose percentile fell in a range, against the number that a sound model gives.</summary>
internal sealed record PercentileBand(double From, double To, int Count, double Expected);

/// <param name="Lines">In the file.</param>
/// <param name="Valued">Those with a realised CDR.</param>
/// <param name="NoRisk">Of those, the ones in which the model saw no risk. They are not among the tested.</param>
/// <param name="All">Over every line that was tested.</param>
/// <param name="Positive">Over those whose every amount is above zero, which the chain ladder suits best.</param>
/// <param name="Percentiles">Where the realised CDRs fell.</param>
internal sealed record BacktestSummary(
    int Lines, int Valued, int NoRisk, BreachCount All, BreachCount Positive, IReadOnlyList<PercentileBand> Percentiles);

/// <summary>
/// Cuts the last year off each line of a file, values what is left, and sets the prediction against that year. Each thread holds
/// one line's vectors at a time.
/// </summary>
internal sealed record FileBacktest(IReadOnlyList<TestedYear> Lines, BacktestSummary Summary)
{
    // Lines are tested side by side only as far as their vectors fit in this.
    private const long MostBytesAtOnce = 256L << 20;

    private static readonly double[] Edges = [0, 0.005, 0.05, 0.25, 0.75, 0.95, 0.995, 1];

    /// <summary>
    /// The lines added up; null unless a dependence was given, since a file's triangles need not be one company's.
    /// </summary>
    public TestedYear? Total { get; init; }

    /// <exception cref="BadInputException">The dependence does not fit the lines.</exception>
    public static FileBacktest Of(
        IReadOnlyList<LineRequest> requests, Dependence? dependence, IProgress<double>? progress, CancellationToken cancellation)
    {
        var (threads, bytes) =
            (requests[0].Threads ?? Environment.ProcessorCount, 3L * sizeof(double) * requests[0].Settings.Simulations);
        var atOnce = (int)Math.Clamp(MostBytesAtOnce / Math.Max(1, bytes), 1, Math.Min(threads, requests.Count));
        var (tested, done) = (new Tested[requests.Count], 0);
        Parallel.For(0, requests.Count, new() { MaxDegreeOfParallelism = atOnce, CancellationToken = cancellation }, index =>
        {
            var request = requests[index] with { OfficialOnly = true, Threads = threads / atOnce };
            tested[index] = Test(request, requests.Count == 1 ? progress : null, cancellation);
            progress?.Report((double)Interlocked.Increment(ref done) / requests.Count);
        });

        TestedYear[] years = [.. tested.Select(line => line.Year)];
        double[] percentiles = [.. years.Where(year => year.Breach is not null).Select(year => year.Percentile!.Value)];
        var bands = Edges.Zip(Edges.Skip(1), (from, to) => new PercentileBand(
            from, to, percentiles.Count(level => level >= from && (level < to || to == 1)), (to - from) * percentiles.Length));
        return new(years, new(
            years.Length,
            years.Count(year => year.Status == LineStatus.Valued),
            years.Count(year => year is { Status: LineStatus.Valued, StandardError: 0 }),
            BreachCount.Of(years),
            BreachCount.Of(tested.Where(line => line.IsPositive).Select(line => line.Year)),
            [.. bands]))
        {
            Total = dependence is null ? null : Together(tested, years, requests[0], dependence, cancellation),
        };
    }

    private static TestedYear Together(
        Tested[] tested, TestedYear[] years, LineRequest first, Dependence dependence, CancellationToken cancellation)
    {
        // A total that would lack a line is not worth simulating the others again for.
        ClosingLine[] lines = years.Any(year => year.Percentile is null) ? [] : [.. tested.Select(line => line.Closing!)];
        var closing = new ClosingRequest(lines, new() { Dependence = dependence }, first.Settings, null)
        {
            ScrOnly = true,
            Threads = first.Threads,
        };
        var closed = lines.Length == 0 ? new(new(), null) : CompanyValuation.Close(closing, cancellation);
        return closed.Total.Notices.FirstOrDefault(notice => notice.Code == ModelSum.UnusableCode) is { } unusable
            ? throw new BadInputException(unusable.Message)
            : YearTest.OfCompany(closed.Total, years, () => closed.Paths!);
    }

    private static Tested Test(LineRequest request, IProgress<double>? progress, CancellationToken cancellation)
    {
        var closing = QuarterEnd.TriangleAt(request.Data, request.Date);
        if (closing.IsRefused)
        {
            var unvalued = LineValuation.Unvalued(request.Name, request.Basis, request.Date, []);
            return new(YearTest.Untested(unvalued, [.. request.Notices, .. closing.Notices]));
        }

        var earlier = request with { Data = YearEarlier(request.Data, closing.Value), Date = null };
        var line = LineValuation.Value(earlier, progress, cancellation);
        if (line.Valuation is not { } valuation)
        {
            return new(YearTest.Untested(line.Result, line.Result.Notices));
        }

        var opening = QuarterEnd.TriangleAt(earlier.Data, null).OrThrow();
        var year = YearTest.Of(line.Result, valuation, (valuation.Paths?.Cdr ?? default).Span, opening, closing.Value);
        var triangle = closing.Value.Triangle;
        return new(
            year with { Notices = [.. line.Result.Notices, .. year.Notices] },
            Enumerable.Range(0, triangle.Origins.Count).SelectMany(triangle.Row).All(amount => amount > 0),
            new(line.Result, earlier.Assumptions, () => LineValuation.Value(earlier, null, cancellation).Paths[0].Paths,
                () => null));
    }

    // Undated data has months too, which are never shown, so it is cut as if it were dated.
    private static ClaimsData YearEarlier(ClaimsData data, DatedTriangle closing)
    {
        static ClaimsData Copy(ClaimsData data, bool isDated) => new()
        {
            Measure = data.Measure,
            IsDated = isDated,
            OriginMonths = data.OriginMonths,
            StepMonths = data.StepMonths,
            LastDiagonal = data.LastDiagonal,
            Origins = data.Origins,
            AgeLabels = data.AgeLabels,
        };
        var end = closing.ValuationDate is { } date ? Month.Of(date) : data.LastDiagonal;
        return Copy(Copy(data, isDated: true).AsOf((end - 12).LastDay), data.IsDated);
    }

    private sealed record Tested(TestedYear Year, bool IsPositive = false, ClosingLine? Closing = null);
}
