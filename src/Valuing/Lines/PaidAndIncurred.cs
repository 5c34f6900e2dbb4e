using ReserveRisk.Claims;
using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Lines;

/// <summary>One origin in both measures. A reserve is null where that projection was refused.</summary>
internal sealed record OriginInBoth(
    string Origin, double? Paid, double? Incurred, double? ReserveOnPaid, double? ReserveOnIncurred)
{
    public double? CaseReserves => Incurred - Paid;

    public double? PaidToIncurred => Incurred == 0 ? null : Paid / Incurred;
}

/// <summary>The projection that is not official. It has no figures if it was refused, and its notices then say why.</summary>
internal sealed record OtherProjection(Measure Measure, TriangleResult Triangle, IReadOnlyList<Notice> Notices)
{
    public double? BestEstimate { get; init; }

    /// <summary>The closed-form error over one year.</summary>
    public double? Prediction { get; init; }

    public double? Scr { get; init; }

    public IReadOnlyList<double> Factors { get; init; } = [];

    public TailFactor? Tail { get; init; }
}

/// <summary>A line's paid and incurred claims side by side.</summary>
/// <param name="Origins">As in <see cref="LineResult.Origins"/>.</param>
/// <param name="Other">The projection that is not official.</param>
/// <param name="CashFlows">The official best estimate by future year, along the paid pattern.</param>
internal sealed record PaidAndIncurred(
    IReadOnlyList<OriginInBoth> Origins, OtherProjection Other, IReadOnlyList<double> CashFlows)
{
    private const string OtherRefusedCode = "other-projection-refused";

    /// <summary>Refused, with at most a warning, if the line has no second triangle.</summary>
    public static Outcome<PaidAndIncurred> Of(LineRequest request, Valuation official, CancellationToken cancellation)
    {
        if (request.Data.Open is null)
        {
            return Outcome.Refused<PaidAndIncurred>();
        }

        var measure = request.Assumptions.Project == Measure.Paid ? Measure.Incurred : Measure.Paid;
        var cut = QuarterEnd.TriangleAt(request.Data, request.Date, measure);
        if (cut.Value is not { } dated)
        {
            return Outcome.Refused<PaidAndIncurred>(NotShown(measure, cut.Notices));
        }

        var outcome = Value(request, measure, dated, official, cancellation);
        var other = outcome.Value;
        var (onPaid, onIncurred) = measure == Measure.Paid ? (other, official) : (official, other);
        var (paid, incurred) =
            measure == Measure.Paid ? (dated.Triangle, official.Triangle) : (official.Triangle, dated.Triangle);
        var origins = official.Reserves.Select(origin => origin.Origin).Select(label => new OriginInBoth(
            label, Latest(paid, label), Latest(incurred, label), ReserveOf(onPaid, label), ReserveOf(onIncurred, label)));
        var triangle = TriangleResult.Of(other?.Triangle ?? dated.Triangle, other?.LinksLeftOut ?? []);
        var projection = new OtherProjection(measure, triangle, outcome.Notices)
        {
            BestEstimate = other?.BestEstimate,
            Prediction = other?.ClosedForm.Total.Prediction,
            Scr = other?.Simulation?.Scr,
            Factors = other?.Factors ?? [],
            Tail = other?.Tail,
        };
        return Outcome.Of(
            new PaidAndIncurred([.. origins], projection, Engine.CashFlows.Of(official)),
            other is null ? [NotShown(measure, outcome.Notices)] : []);
    }

    // The tail and any selected factors are judgements on the official triangle. The other is not scaled, or both would agree.
    private static Outcome<Valuation> Value(
        LineRequest request, Measure measure, DatedTriangle dated, Valuation official, CancellationToken cancellation)
    {
        var hasTail = official.Tail.YearlyFactors.Count > 0;
        var tail = hasTail ? GivenTail.Carried(official.Tail, official.Triangle, dated.Triangle) : null;
        if (tail?.Faults().FirstOrDefault() is { } fault)
        {
            return Outcome.Refused<Valuation>(Notice.Error(OtherRefusedCode, $"The line's tail cannot be carried over. {fault}"));
        }

        var judgements = request.Assumptions with { Project = measure, SelectedFactors = [], Scale = null };
        var other = request with { Assumptions = judgements, Factors = [], OfficialOnly = true };
        var options = request.OfficialOnly ? other.Options() with { Count = 0 } : other.Options();
        return LineValuation.AssumptionsFor(other, dated).Then(assumptions =>
        {
            Outcome<Valuation> With(SimulationOptions chosen) =>
                Valuation.Of(dated.Triangle, assumptions with { Tail = tail }, chosen, progress: null, cancellation);

            // A method that cannot take incurred claims still leaves their best estimate and closed form to be shown.
            var simulated = With(options);
            return simulated.IsRefused && With(options with { Count = 0 }).Value is { } closedForm
                ? Outcome.Of(closedForm, simulated.Notices)
                : simulated;
        });
    }

    private static Notice NotShown(Measure measure, IReadOnlyList<Notice> refusal) => Notice.Warning(
        OtherRefusedCode,
        $"The projection of the {ResultJson.Name(measure)} claims cannot be shown beside this one. {refusal[^1].Message}");

    private static double? ReserveOf(Valuation? valuation, string origin) =>
        valuation?.Reserves.FirstOrDefault(reserve => reserve.Origin == origin)?.Reserve;

    private static double? Latest(Triangle triangle, string origin) => triangle.Prior?.Origin == origin
        ? triangle.Prior.Paid
        : triangle.Origins.Select((label, row) => label == origin ? triangle.Row(row)[^1] : null).Max();
}
