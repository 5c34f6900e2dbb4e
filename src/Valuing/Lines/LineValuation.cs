using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Lines;

/// <summary>Everything that goes into one line's result.</summary>
/// <param name="Name">The line's name, which also names its random streams unless it has been renamed.</param>
/// <param name="Data">Its claims: a file's, or a run's snapshot.</param>
/// <param name="Date">The valuation date, or null for the data's own last diagonal.</param>
internal sealed record LineRequest(string Name, ClaimsData Data, DateOnly? Date)
{
    public LineBasis Basis { get; init; } = new();

    public LineAssumptions Assumptions { get; init; } = new();

    public RunSettings Settings { get; init; } = new();

    /// <summary>What was noticed on the way here, such as how the file was read. The result starts with these.</summary>
    public IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>
    /// Links to exclude by their labels, as <c>2002:1-2</c>. Labels move with the date, so only <c>calc</c> uses them.
    /// </summary>
    public IReadOnlyList<string> ExcludedLinks { get; init; } = [];

    /// <summary>Origins, by label, whose links are all excluded.</summary>
    public IReadOnlyList<string> ExcludedOrigins { get; init; } = [];

    /// <summary>Calendar years, as <c>2020</c> or as the diagnostics name them, whose links are all excluded.</summary>
    public IReadOnlyList<string> ExcludedCalendarYears { get; init; } = [];

    /// <summary>Factors selected by their labels, in place of the assumptions' for the same columns.</summary>
    public IReadOnlyList<LabelledFactor> Factors { get; init; } = [];

    /// <summary>The line's newest booked reserve by the date, if it has any.</summary>
    public BookedFigure? Booked { get; init; }

    /// <summary>The other lines whose claims are in its data; null if there are none.</summary>
    public IReadOnlyList<string>? MergedLines { get; init; }

    /// <summary>Priors by origin label, in place of the assumptions' priors by date.</summary>
    public BornhuetterFerguson? Priors { get; init; }

    /// <summary>
    /// Leaves out the challengers, the later years and the diagnostics, for a revaluation that needs only the SCR. The paths
    /// stay the same.
    /// </summary>
    public bool OfficialOnly { get; init; }

    /// <summary>Whether a risk margin will be asked for, which may need the line's later years to be simulated.</summary>
    public bool NeedsRunOff { get; init; }

    /// <summary>Whether to summarise the calibrated method beside the others, even if it is not among them.</summary>
    public bool NeedsCalibrated { get; init; }

    public int? Threads { get; init; }

    /// <summary>The version of each method's sampler to run. A method that is not named runs its newest.</summary>
    public IReadOnlyDictionary<Method, int> SamplerVersions { get; init; } = new Dictionary<Method, int>();

    /// <summary>The first year of one method alone. It draws the paths that the method draws as a challenger.</summary>
    public LineRequest By(Method method) => this with { Assumptions = Assumptions with { Method = method }, OfficialOnly = true };

    /// <summary>The triangle that is projected.</summary>
    public Outcome<DatedTriangle> Triangle() => QuarterEnd.TriangleAt(Data, Date, Assumptions.Project);

    public SimulationOptions Options()
    {
        var options = Settings.For(Basis.OriginalName ?? Name, Assumptions, Threads) with { SamplerVersions = SamplerVersions };
        return OfficialOnly ? options with { Challengers = [], Years = 1 } : options;
    }
}

/// <summary>One method's vectors for one future year, counted from 1.</summary>
internal sealed record MethodPaths(string Method, int Year, SimulatedPaths Paths);

/// <param name="Result">The summary.</param>
/// <param name="Paths">Empty if nothing was simulated. The first is the official method's first year.</param>
internal sealed record ValuedLine(LineResult Result, IReadOnlyList<MethodPaths> Paths)
{
    /// <summary>The Engine's valuation, which can reserve again a year on; null unless the line was valued.</summary>
    public Valuation? Valuation { get; init; }

    /// <summary>Empty unless the calibrated method ran beside another, official one.</summary>
    public ReadOnlyMemory<double> CalibratedCdr { get; init; }
}

/// <summary>The one way from claims data to a result, taken by <c>calc</c>, the jobs and <c>replay</c> alike.</summary>
internal static class LineValuation
{
    public static ValuedLine Value(LineRequest request, IProgress<double>? progress, CancellationToken cancellation)
    {
        var options = request.Options();
        var dated = request.Triangle();
        var outcome = dated.Then(triangle => AssumptionsFor(request, triangle).Then(assumptions => Valuation.Of(
            triangle.Triangle, assumptions, options, progress, cancellation)));
        IReadOnlyList<Notice> notices = [.. request.Notices, .. MeasureNotices(request.Data), .. outcome.Notices];
        var result = Unvalued(request.Name, request.Basis, dated.Value?.ValuationDate ?? request.Date, notices) with
        {
            Measure = dated.Value?.Paid is null ? request.Data.Measure : Measure.Incurred,
            Booked = request.Booked,
            MergedLines = request.MergedLines,
        };
        if (outcome.Value is not { } valuation)
        {
            var offered = dated.IsRefused ? null : TriangleResult.Of(dated.Value.Triangle, []);
            return new(result with { Triangle = offered, CaseReserves = CaseReserves.At(request.Data, request.Date) }, []);
        }

        var both = PaidAndIncurred.Of(request, valuation, cancellation);
        result = result with { PaidAndIncurred = both.Value, Notices = [.. notices, .. both.Notices] };
        result = Reconciliation.Of(result, valuation, request.Assumptions.Scale);
        var (calibrated, calibratedPaths) = CalibratedOf(request, valuation, outcome.Notices, cancellation);
        return new ValuedLine(
            result with
            {
                Status = LineStatus.Valued,
                Notices = [.. result.Notices, .. PoolingNotices(request, dated.Value!)],
                Origins = [.. valuation.Reserves.Select(origin => origin.Origin)],
                Factors = valuation.Factors,
                FittedFactors = valuation.SelectedFactors.Count > 0 ? valuation.FittedFactors : null,
                SelectedFactors = valuation.SelectedFactors.Count > 0 ? valuation.SelectedFactors : null,
                SigmaSquared = valuation.SigmaSquared,
                VarianceEstimates = valuation.VarianceEstimates is [var latest, ..] estimates
                    ? [latest with { Label = $"{result.ValuationDate:O}" }, .. estimates.Skip(1)]
                    : null,
                Tail = valuation.Tail,
                BestEstimate = valuation.BestEstimate,
                ExpectedPayments = valuation.ExpectedPayments,
                Reserves = valuation.Reserves,
                ClosedForm = result.LacksCaseReserves ? valuation.ClosedForm with { LogNormalScr = null } : valuation.ClosedForm,
                Simulation = valuation.Simulation,
                SimulatedRunOff = RunOffOf(request, valuation, cancellation),
                Challengers = valuation.Challengers,
                Calibrated = calibrated,
                Mask = valuation.Mask,
                Diagnostics = request.OfficialOnly ? null : valuation.Diagnostics,
                Triangle = TriangleResult.Of(valuation.Triangle, valuation.LinksLeftOut),
            },
            [.. options.Challengers.Prepend(options.Method).Distinct().SelectMany(method =>
                valuation.PathsByYear(method).Select((paths, index) => new MethodPaths(method.Name(), index + 1, paths)))])
        {
            Valuation = valuation,
            CalibratedCdr = calibratedPaths?.Cdr ?? default,
        };
    }

    /// <summary>Draws again the first year of a method that is known to value the line.</summary>
    public static SimulatedPaths PathsOf(LineRequest request, Method method, CancellationToken cancellation) =>
        Again(request.By(method), cancellation).Paths!;

    /// <summary>Values again, by its official method's first year alone, a line that is known to have a value.</summary>
    public static Valuation Again(LineRequest request, CancellationToken cancellation) =>
        Value(request with { OfficialOnly = true }, null, cancellation).Valuation!;

    /// <summary>Waiting if a notice says so, and otherwise refused.</summary>
    public static LineStatus StatusWithoutFigures(IEnumerable<Notice> notices) =>
        notices.Any(notice => notice.Code is QuarterEnd.WaitingCode or Reconciliation.WaitingCode)
            ? LineStatus.Waiting
            : LineStatus.Refused;

    /// <summary>A line with no figures.</summary>
    public static LineResult Unvalued(string name, LineBasis basis, DateOnly? date, IReadOnlyList<Notice> notices) => new()
    {
        Name = name,
        Status = StatusWithoutFigures(notices),
        Basis = basis,
        ValuationDate = date,
        Notices = notices,
    };

    /// <summary>The Engine's assumptions for the request's triangle.</summary>
    public static Outcome<Assumptions> AssumptionsFor(LineRequest request, DatedTriangle dated) =>
        request.Assumptions.For(dated, request.Basis)
            .Then(assumptions => Reconciliation.AddTo(assumptions, request, dated))
            .Then(assumptions => LabelledFactor.AddTo(assumptions, request.Factors, dated.Triangle))
            .Then(assumptions => request.Assumptions.Variances == Variances.Pooled
                ? new Pooling(request.Data, dated).AddTo(assumptions, request.Assumptions.Exclusions)
                : Outcome.Of(assumptions))
            .Then(assumptions => LabelledLinks.Find(dated, request).Then(links => Outcome.Of(
                assumptions.Excluding(dated.Triangle, links) with
                {
                    BornhuetterFerguson = request.Priors ?? assumptions.BornhuetterFerguson,
                })));

    private static IEnumerable<Notice> PoolingNotices(LineRequest request, DatedTriangle dated)
    {
        var stored = request.Assumptions;
        var hasOwnVariances = stored.Method is Method.Glm or Method.GlmImproved or Method.GlmReserving or Method.Bayesian;
        if (request.OfficialOnly || stored.Variances == Variances.Pooled || hasOwnVariances || dated.OriginPeriods is null)
        {
            return [];
        }

        // Labels mean nothing at other dates, so links that were excluded by label are carried there by their dates.
        var labelled = LabelledLinks.Find(dated, request).OrThrow();
        var observed = Link.Where(dated.Triangle, (origin, age) => age < dated.Triangle.LatestAge(origin));
        var byDate = labelled.Intersect(observed).Select(link => Exclusion.Of(dated, link, reason: $"{link}"));
        var byAge = AssumptionsFor(request, dated).OrThrow().SelectedFactors.Select(each => FactorSetting.Of(dated, each));
        var assumptions = stored with { Exclusions = [.. stored.Exclusions, .. byDate], SelectedFactors = [.. byAge] };
        return new Pooling(request.Data, dated).Gain(assumptions, request.Basis);
    }

    private static (Challenger? Result, SimulatedPaths? Paths) CalibratedOf(
        LineRequest request, Valuation valuation, IReadOnlyList<Notice> noticed, CancellationToken cancellation)
    {
        if (request.OfficialOnly || valuation.Simulation is not { } official)
        {
            return (null, null);
        }

        if (request.Assumptions.Method == Method.Calibrated)
        {
            return (new(Method.Calibrated, official, []), null);
        }

        var challenger = valuation.Challengers.FirstOrDefault(each => each.Method == Method.Calibrated);
        if (challenger is not null || !request.NeedsCalibrated)
        {
            return (challenger, valuation.PathsByYear(Method.Calibrated) is [var first, ..] ? first : null);
        }

        var alone = Value(request.By(Method.Calibrated) with { Notices = [] }, null, cancellation);
        var known = noticed.Concat(MeasureNotices(request.Data)).Select(notice => notice.Message).ToHashSet();
        Notice[] own = [.. alone.Result.Notices.Where(notice => !known.Contains(notice.Message))];
        return (new(Method.Calibrated, alone.Result.Simulation, own), alone.Valuation?.Paths);
    }

    // The risk margin says so if a line that needs this has none.
    private static IReadOnlyList<double>? RunOffOf(LineRequest request, Valuation valuation, CancellationToken cancellation)
    {
        var isNeeded = request is { NeedsRunOff: true, OfficialOnly: false } && valuation.Simulation?.ExpectedResult is not null;
        return isNeeded ? valuation.SimulateRunOff(request.Options(), cancellation).Value : null;
    }

    private static IEnumerable<Notice> MeasureNotices(ClaimsData data) => data.Measure == Measure.Paid ? [] : [Notice.Warning(
        "incurred-amounts",
        "These are incurred amounts, and the method is for paid claims. The best estimate here leaves out the case reserves, "
        + "and the payments are movements in incurred claims.")];
}
