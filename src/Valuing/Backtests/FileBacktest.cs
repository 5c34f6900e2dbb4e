using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Valuing.Backtests;

/// <summary>What to test in a file, besides the way that its lines are valued.</summary>
internal sealed record BacktestPlan
{
    public const int MostCuts = 50;

    /// <summary>How many of the last years to test, each against a valuation at its start.</summary>
    public int Cuts { get; init; } = 1;

    /// <summary>How the lines add up; null to test no total, since a file's triangles need not be one company's.</summary>
    public Dependence? Dependence { get; init; }

    /// <summary>Whether to discount, the curves and the covers on several lines. Nothing else of it is read.</summary>
    public CompanyAssumptions Terms { get; init; } = new();

    /// <summary>Names the company of a line. Null for a line stands for the file's one company.</summary>
    public Func<string, string?> CompanyOf { get; init; } = _ => null;
}

/// <summary>
/// Cuts the last years off each line of a file, values what is left, and sets each prediction against the year that followed.
/// Each thread holds one line's vectors at a time.
/// </summary>
/// <param name="Lines">Each line of the file at the first cut, then each at the second, and so on.</param>
/// <param name="Summary">Over all of them.</param>
internal sealed record FileBacktest(IReadOnlyList<TestedYear> Lines, BacktestSummary Summary)
{
    // Lines are tested side by side only as far as their vectors fit in this.
    private const long MostBytesAtOnce = 256L << 20;

    /// <summary>The last year of the file's one company; null if no total was asked for, or there are several.</summary>
    public TestedYear? Total => Totals is [{ Company: null } first, ..] ? first : null;

    /// <summary>Each company at each cut. Of several companies, those with only one line are left out.</summary>
    public IReadOnlyList<TestedYear> Totals { get; init; } = [];

    /// <exception cref="BadInputException">The dependence does not fit the lines.</exception>
    public static FileBacktest Of(
        IReadOnlyList<LineRequest> requests, BacktestPlan plan, IProgress<double>? progress, CancellationToken cancellation)
    {
        var (first, count) = (requests[0], requests.Count * plan.Cuts);
        var threads = first.Threads ?? Environment.ProcessorCount;
        var bytes = 3L * sizeof(double) * first.Settings.Simulations * (1 + first.Assumptions.Challengers.Count);
        var atOnce = (int)Math.Clamp(MostBytesAtOnce / Math.Max(1, bytes), 1, Math.Min(threads, count));
        var (cuts, done) = (new LineCut[count], 0);
        Parallel.For(0, count, new() { MaxDegreeOfParallelism = atOnce, CancellationToken = cancellation }, index =>
        {
            var request = requests[index % requests.Count] with { Threads = threads / atOnce };
            var cut = 1 + (index / requests.Count);
            cuts[index] = LineCut.Of(request, plan.Terms, cut, count == 1 ? progress : null, cancellation);
            progress?.Report((double)Interlocked.Increment(ref done) / count);
        });

        TestedYear[] totals = plan.Dependence is null ? [] : [.. cuts
            .GroupBy(line => (line.Year.Cut, Company: plan.CompanyOf(line.Year.Name!)))
            .Where(company => company.Key.Company is null || company.Count() > 1)
            .Select(company => Together([.. company], first, plan, cancellation) with
            {
                Cut = company.Key.Cut,
                YearEnd = company.Max(line => line.Year.YearEnd),
                Company = company.Key.Company,
            })];
        return new([.. cuts.Select(line => line.Year)], BacktestSummary.Of(cuts, totals)) { Totals = totals };
    }

    private static TestedYear Together(LineCut[] lines, LineRequest first, BacktestPlan plan, CancellationToken cancellation)
    {
        TestedYear[] years = [.. lines.Select(line => line.Year)];

        // A total that would lack a line is not worth simulating the others again for.
        if (years.Any(year => year.Percentile is null))
        {
            return YearTest.OfCompany(new(), years, []);
        }

        var company = new CompanyAssumptions { Dependence = plan.Dependence! };
        var closing = new ClosingRequest([.. lines.Select(line => line.Closing!)], company, first.Settings, null)
        {
            ScrOnly = true,
            Threads = first.Threads,
        };
        var (total, paths) = CompanyValuation.Close(closing, cancellation);
        if (total.Notices.FirstOrDefault(notice => notice.Code == ModelSum.UnusableCode) is { } unusable)
        {
            throw new BadInputException(unusable.Message);
        }

        var forecasts = Forecast.OfCompany(closing, total, () => paths!.Cdr, first.Assumptions.Challengers, cancellation);
        var withTerms = closing with
        {
            Company = company with
            {
                Discount = plan.Terms.Discount,
                Curves = plan.Terms.Curves,
                AdverseCovers = plan.Terms.AdverseCovers,
            },
            Date = lines.Max(line => line.Closing!.Result.ValuationDate),
        };
        var year = YearTest.OfCompany(total, years, forecasts);
        return ViewTest.OfCompany(year, years, ViewDrawing.Of(withTerms, cancellation), stored: null);
    }
}
