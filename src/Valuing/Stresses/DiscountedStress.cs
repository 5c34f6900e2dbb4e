using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Settings;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Valuing.Stresses;

/// <summary>A stress on the discounted best estimate and CDR. They are worked out as the run's own are.</summary>
/// <param name="request">The run.</param>
/// <param name="members">Its valued lines.</param>
/// <param name="total">Its total.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class DiscountedStress(
    ClosingRequest request, IReadOnlyList<Member> members, TotalResult total, CancellationToken cancellation)
{
    private Outcome<PresentValues> Unstressed => field ??= Value(new StressSettings { Name = "" }, request.Company);

    /// <param name="stress">The stress.</param>
    /// <param name="company">The company's assumptions, with the stress's correlation.</param>
    public Outcome<StressEffects> Apply(StressSettings stress, CompanyAssumptions company)
    {
        var shift = stress.CurveShift ?? 0;
        CurveSettings Shifted(CurveSettings curve) =>
            curve with { Rates = [.. curve.Rates.Select(point => point with { Rate = point.Rate + shift })] };

        var shifted = company with { Curves = [.. company.Curves.Select(Shifted)] };
        if (shifted.Curves.SelectMany(curve => curve.Faults()).FirstOrDefault() is { } fault)
        {
            return Refused<StressEffects>(fault);
        }

        var moved = members.Where(member => stress.CurveShift is not null || stress.Moves(member.Name));
        return Unstressed.Then(before => Value(stress, shifted).Then(after => Outcome.Of(new StressEffects(
            Effect(null, before.Total, after.Total, conversion: 1),
            [.. moved.Select(line => Effect(line.Name, before.Lines[line.Name], after.Lines[line.Name], line.Conversion))]))));
    }

    private static StressEffect Effect(string? name, RiskView? before, RiskView? after, double conversion) =>
        StressEffect.Of(name, (before?.BestEstimate, before?.Scr), (after?.BestEstimate, after?.Scr), conversion);

    private static Outcome<T> Refused<T>(string cause)
        where T : class => Outcome.Refused<T>(Notice.Error("stress-impossible", cause));

    private Outcome<PresentValues> Value(StressSettings stress, CompanyAssumptions company)
    {
        List<ViewedLine> viewed = [];
        List<ClosingLine> closing = [];
        Dictionary<string, RiskView?> lines = [];
        foreach (var member in members)
        {
            var curve = LineViews.CurveOf(company, member.Result.Basis.Currency, member.Result.ValuationDate);
            if (curve.IsRefused || member.LacksCaseReserves)
            {
                return Refused<PresentValues>($"{member.Name} needs its payments, and a curve for the valuation date.");
            }

            // The inflation goes into the curve, so that the payments are weighed once.
            var own = stress.Moves(member.Name) ? stress.ToStress() : new Stress();
            var terms = new ViewTerms { Curve = own.Inflation?.Against(curve.Value) ?? curve.Value };
            Valuation Load() =>
                (own with { Inflation = null }).ApplyTo(member.Line.LoadValuation!(), cancellation).OrThrow().BeforeInflation;

            var valuation = Load();
            var views = valuation.View(terms, cancellation);
            if (views.IsRefused)
            {
                return Outcome.Refused<PresentValues>(views.Notices);
            }

            lines[member.Name] = views.Value.Summarise(ViewKind.Discounted);
            viewed.Add(new(member.Name, Load, terms) { Conversion = member.Conversion });
            closing.Add(member.Line with
            {
                Result = member.Result with { Simulation = valuation.Simulation },
                LoadPaths = () => Load().Paths!,
            });
        }

        var money = company with { Currency = total.Currency, Unit = total.Unit };
        return OfCompany(request with { Lines = closing, Company = money }, viewed)
            .Then(sum => Outcome.Of(sum with { Lines = lines }));
    }

    private Outcome<PresentValues> OfCompany(ClosingRequest stressed, List<ViewedLine> viewed)
    {
        var none = new PresentValues(Total: null, Lines: []);
        if (viewed.Count < request.Lines.Count)
        {
            return Outcome.Of(none);
        }

        var sum = CompanyValuation.SumOf(stressed, cancellation);
        if (sum is null && request.Settings.Simulations > 0)
        {
            return Outcome.Of(none);
        }

        return PortfolioViews.Of(sum?.Portfolio, viewed, cancellation: cancellation)
            .Then(views => Outcome.Of(none with { Total = views.Total.Summarise(ViewKind.Discounted) }));
    }

    /// <param name="Total">Null unless every line was valued and could be added up.</param>
    /// <param name="Lines">Each in its own money.</param>
    private sealed record PresentValues(RiskView? Total, Dictionary<string, RiskView?> Lines);
}
