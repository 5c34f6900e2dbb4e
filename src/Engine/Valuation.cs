using System.Text.Json.Serialization;

namespace ReserveRisk.Engine;

/// <summary>One origin's best estimate.</summary>
/// <param name="Origin">Its label.</param>
/// <param name="Paid">What it has paid to date.</param>
/// <param name="Reserve">What remains to be paid, tail and case reserves included.</param>
/// <param name="Ultimate">Paid plus reserve.</param>
public sealed record OriginReserve(string Origin, double Paid, double Reserve, double Ultimate)
{
    /// <summary>How many years the origin is past the triangle's last age, and so how much of its tail has elapsed.</summary>
    public int YearsPastLastAge { get; init; }

    /// <summary>What it has incurred to date; null unless incurred claims are projected beside their payments.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public double? Incurred { get; init; }
}

/// <summary>
/// The one-year reserve risk of one triangle, after Boumezoued, Angoua, Devineau and Boisseau (2011), arXiv:1107.0164.
/// Section, step and equation numbers throughout this library are that paper's.
/// </summary>
public sealed class Valuation
{
    private readonly Simulations simulations;
    private readonly Lazy<Diagnostics> diagnostics;

    private Valuation(Projection projection, ClosedForm closedForm, Simulations simulations)
    {
        Projection = projection;
        ClosedForm = closedForm;
        this.simulations = simulations;
        diagnostics = new(() => Diagnostics.Of(projection, closedForm.Total.Prediction));
    }

    /// <summary>The version of the calculation. It rises whenever a correction changes a result.</summary>
    public static int CalculationVersion => 2;

    /// <summary>The triangle as it was fitted, without leading origins that had no claims.</summary>
    public Triangle Triangle => Projection.Fit.Triangle;

    /// <summary>The factors f_j in use: the chain ladder's, or those selected in their place.</summary>
    public IReadOnlyList<double> Factors => [.. Projection.Fit.Columns.Select(column => column.Factor)];

    /// <summary>The chain ladder's own factors, whatever was selected.</summary>
    public IReadOnlyList<double> FittedFactors => [.. Projection.Fit.Columns.Select(column => column.FittedFactor)];

    /// <summary>The selections, as they were given.</summary>
    public IReadOnlyList<SelectedFactor> SelectedFactors => Projection.Assumptions.SelectedFactors;

    /// <summary>Mack's variance parameters σ²_j.</summary>
    public IReadOnlyList<double> SigmaSquared => [.. Projection.Fit.Columns.Select(column => column.SigmaSquared)];

    /// <summary>The estimates of which <see cref="SigmaSquared"/> is the mean, the latest first; none unless pooled.</summary>
    public IReadOnlyList<VarianceEstimate> VarianceEstimates => Projection.Fit.VarianceEstimates;

    /// <summary>The observed links that were left out of the fit, for whatever reason.</summary>
    public IReadOnlyList<Link> LinksLeftOut => [.. Mask.Where(masked => !masked.IsFuture).Select(masked => masked.Link)];

    /// <summary>Every link that takes no part in the fit, observed or to come, with the cause.</summary>
    public IReadOnlyList<MaskedLink> Mask => [.. Projection.Fit.Mask.Links(Triangle)];

    /// <summary>The tail factor; 1 with no variance when there is no tail.</summary>
    public TailFactor Tail => Projection.Tail;

    /// <summary>Each origin's reserve, oldest first, starting with the prior claims if there are any.</summary>
    public IReadOnlyList<OriginReserve> Reserves =>
        [.. Projection.Origins.Zip(Projection.Rescaling.Reserves(), (origin, reserve) => origin.Holding(reserve))];

    /// <summary>BE(I), undiscounted. It is the booked reserve if the line is scaled to one.</summary>
    public double BestEstimate => Projection.Rescaling.BestEstimate;

    /// <summary>BE(I) before any scaling to the booked reserve.</summary>
    public double ModelBestEstimate => Projection.BestEstimate;

    /// <summary>The mean of next year's payments.</summary>
    public double ExpectedPayments => Projection.Rescaling.Factor * Projection.ExpectedPayments;

    /// <summary>The analytical standard errors.</summary>
    public ClosedForm ClosedForm { get; }

    /// <summary>The SCR and the other simulated figures; null when no path was asked for.</summary>
    public Simulation? Simulation => simulations.Results is [var official, ..] ? official.Summary : null;

    /// <summary>The official method's vectors for the first year; null when no path was asked for.</summary>
    public SimulatedPaths? Paths => simulations.Results is [var official, ..] ? official.Years[0] : null;

    /// <summary>The other methods' results, in the order asked for.</summary>
    public IReadOnlyList<Challenger> Challengers => simulations.Challengers;

    /// <summary>Residuals, tests and influential links. They are worked out when first asked for.</summary>
    public Diagnostics Diagnostics => diagnostics.Value;

    internal Projection Projection { get; }

    internal SimulationOptions Options { get; private init; } = new();

    /// <summary>Values a triangle, or refuses it with the cause.</summary>
    /// <param name="triangle">Cumulative paid claims, or incurred claims with <see cref="Assumptions.Paid"/>.</param>
    /// <param name="assumptions">By default, the plain chain ladder with no tail.</param>
    /// <param name="options">By default, 300,000 paths from a constant seed.</param>
    /// <param name="progress">Told the share of the paths that is done, from any thread.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    /// <exception cref="ArgumentException">The assumptions or the options have faults.</exception>
    public static Outcome<Valuation> Of(
        Triangle triangle,
        Assumptions? assumptions = null,
        SimulationOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default)
    {
        assumptions ??= new Assumptions();
        options ??= new SimulationOptions();
        if (string.Join(" ", assumptions.Faults().Concat(options.Faults())) is { Length: > 0 } faults)
        {
            throw new ArgumentException(faults);
        }

        return Reserving.Match(triangle, assumptions)
            .Then(TriangleScreening.Screen)
            .Then(screened => OfScreened(
                screened, FactorSelection.AfterScreening(assumptions, triangle, screened), options, progress, cancellation));
    }

    /// <summary>A method's vectors, one set for each future year; none if it did not run or refused.</summary>
    public IReadOnlyList<SimulatedPaths> PathsByYear(Method method) =>
        simulations.Results.FirstOrDefault(result => result.Method == method)?.Years ?? [];

    /// <summary>
    /// The back-test: adds the diagonal that really came, and reserves the same origins and ages again on the same assumptions.
    /// The rules choose their links afresh, and a fitted tail is fitted again. A scaled line's year is scaled as its paths were.
    /// </summary>
    /// <param name="amountsAYearOn">
    /// Cumulative amounts by origin label. For an origin at or past the last age, give its amount in the triangle plus what it
    /// paid in the year, or nothing if that is not known.
    /// </param>
    /// <exception cref="ArgumentException">An amount is not a number, or is larger than a triangle may hold.</exception>
    public Outcome<RealisedYear> Rereserve(IReadOnlyDictionary<string, double> amountsAYearOn) =>
        RealisedYear.Of(Projection, amountsAYearOn, paidAmounts: null);

    /// <summary>The back-test of incurred claims, which needs the diagonal of both triangles.</summary>
    /// <param name="incurredAYearOn">Cumulative incurred amounts by origin label, as for paid claims alone.</param>
    /// <param name="paidAYearOn">The same of <see cref="Assumptions.Paid"/>.</param>
    /// <exception cref="ArgumentException">An amount is not a number, or is larger than a triangle may hold.</exception>
    /// <exception cref="InvalidOperationException">This is not a valuation of incurred claims.</exception>
    public Outcome<RealisedYear> Rereserve(
        IReadOnlyDictionary<string, double> incurredAYearOn, IReadOnlyDictionary<string, double> paidAYearOn) =>
        Projection.Payments is null
            ? throw new InvalidOperationException("The valuation has one triangle, so give one diagonal.")
            : RealisedYear.Of(Projection, incurredAYearOn, paidAYearOn);

    /// <summary>
    /// Simulates the whole run-off by the recursive bootstrap, and gives each future year's 99.5% loss measured from its mean.
    /// It stands in for <see cref="ClosedForm.RunOff"/> where there are priors or link rules, which that cannot follow.
    /// </summary>
    /// <param name="options">The seed, the line and the process error. At most 32,768 of its paths are drawn.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    /// <exception cref="ArgumentException">The options have faults, or no paths.</exception>
    public Outcome<IReadOnlyList<double>> SimulateRunOff(SimulationOptions options, CancellationToken cancellation = default)
    {
        if (options.Count == 0 || options.Faults().Any())
        {
            throw new ArgumentException($"The run-off needs paths. {string.Join(" ", options.Faults())}", nameof(options));
        }

        return SimulatedRunOff.Of(Projection, options, cancellation);
    }

    /// <summary>
    /// The official method's first year, discounted or net of reinsurance. The paths are drawn again from the same random
    /// numbers, and this valuation's own figures stay as they are.
    /// </summary>
    /// <param name="terms">The curve and the treaties.</param>
    /// <param name="cancellation">Stops the simulation.</param>
    /// <exception cref="ArgumentException">The terms have faults.</exception>
    public Outcome<RiskViews> View(ViewTerms terms, CancellationToken cancellation = default) =>
        LineViewing.Of(this, year: null, terms, shared: [], cancellation).Then(viewing => Outcome.Of(viewing.Views));

    internal static Outcome<Valuation> OfScreened(
        Triangle screened, Assumptions assumptions, SimulationOptions options, IProgress<double>? progress,
        CancellationToken cancellation) =>
        Reserving.Project(screened, assumptions)
            .Then(Rescaling.Check)
            .Then(projection => ClosedFormOf(projection)
                .Then(closedForm => Simulator.Run(MethodCatalogue.Standard, projection, options, progress, cancellation)
                    .Then(simulations => Outcome.Of(new Valuation(projection, closedForm, simulations) { Options = options }))));

    private static Outcome<ClosedForm> ClosedFormOf(Projection projection)
    {
        var closedForm = new ClosedFormErrors(projection).Compute();
        var total = closedForm.Total;
        var fitted = projection.Fit.Columns.Sum(column => column.Factor + column.SigmaSquared) + projection.Tail.Variance;
        if (!double.IsFinite(fitted + projection.BestEstimate + total.Exact + total.TrueCdr + total.Ultimate))
        {
            return Outcome.Refused<ClosedForm>(Overflow.Notice);
        }

        return Outcome.Of(closedForm, Caveats(projection, total));
    }

    private static IEnumerable<Notice> Caveats(Projection projection, StandardErrors total)
    {
        if (total.Exact == 0)
        {
            yield return Notice.Warning(
                "no-risk",
                "The triangle shows no variability where it has reserves, so the model finds no risk. "
                + "That is seldom true of the business.");
        }

        if (!projection.IsChainLadder)
        {
            yield return Notice.Info(
                "closed-form-approximate",
                "The closed forms are those of the chain ladder on today's links. They cannot follow "
                + (projection.HasPriorUltimates ? "Bornhuetter-Ferguson reserves" : "rules that choose the links again next year")
                + ", so they are only a guide, the mean CDR need not be zero, and there is no self-check.");
        }
    }
}
