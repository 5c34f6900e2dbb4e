using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Settings;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Valuing.Stresses;

/// <summary>A stress on the discounted and the net figures. They are worked out as the run's own are.</summary>
/// <param name="request">The run.</param>
/// <param name="members">Its valued lines.</param>
/// <param name="total">Its total.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class ViewStress(
    ClosingRequest request, IReadOnlyList<Member> members, TotalResult total, CancellationToken cancellation)
{
    private static readonly ViewKind[] Stressed = [ViewKind.Discounted, ViewKind.Net, ViewKind.NetDiscounted];

    // The curve can be shifted in a run that does not discount, and so has no figures to start from.
    private ViewDrawing Discounting =>
        field ??= ViewDrawing.Of(request with { Company = request.Company with { Discount = true } }, cancellation);

    /// <summary>The effects in each view that the run has, and discounted ones if the curve is shifted.</summary>
    /// <param name="stress">The stress.</param>
    /// <param name="company">The company's assumptions, with the stress's correlation.</param>
    public Outcome<Dictionary<ViewKind, StressEffects>> Apply(StressSettings stress, CompanyAssumptions company)
    {
        var shift = stress.CurveShift ?? 0;
        CurveSettings Shifted(CurveSettings curve) =>
            curve with { Rates = [.. curve.Rates.Select(point => point with { Rate = point.Rate + shift })] };

        var shifted = company with { Curves = [.. company.Curves.Select(Shifted)] };
        var wantsDiscounted = company.Discount || stress.CurveShift is not null;
        var obstacle = wantsDiscounted ? ObstacleToDiscounting(shifted) : null;
        List<Notice> refusals = obstacle is null ? [] : [Notice.Error("stress-impossible", obstacle)];
        var isDiscounted = wantsDiscounted && obstacle is null;
        if (!isDiscounted && total.Net is null && members.All(member => member.Result.Net is null))
        {
            return Outcome.Refused<Dictionary<ViewKind, StressEffects>>(refusals);
        }

        var stressed = Drawing(stress, shifted with { Discount = isDiscounted });
        Dictionary<ViewKind, StressEffect> EffectsOn(string? name, IViewed stored, double conversion)
        {
            var after = stressed.Draw(name);
            var unstressed = isDiscounted && !company.Discount ? Discounting.Draw(name).Value : null;
            refusals.AddRange(after.Notices.Where(notice => notice.Severity == Severity.Error));
            return (
                from view in Stressed
                let first = stored.In(view) ?? unstressed?.Summarise(view)
                let second = first is null ? null : after.Value?.Summarise(view)
                where second is not null
                let effect = StressEffect.Of(name, (first.BestEstimate, first.Scr), (second.BestEstimate, second.Scr), conversion)
                select (view, effect)).ToDictionary();
        }

        var ofLines = members
            .Where(member => stress.Moves(member.Name) || stress.CurveShift is not null)
            .Where(member => isDiscounted || member.Result.Net is not null)
            .Select(member => EffectsOn(member.Name, member.Result, member.Conversion)).ToList();
        var ofCompany = EffectsOn(name: null, total, conversion: 1);
        StressEffects In(ViewKind view) => new(
            ofCompany.GetValueOrDefault(view) ?? new(null),
            [.. ofLines.Select(line => line.GetValueOrDefault(view)).OfType<StressEffect>()]);

        var views = ofLines.Append(ofCompany).SelectMany(effects => effects.Keys).Distinct();
        return Outcome.Of(views.ToDictionary(view => view, In), refusals);
    }

    private string? ObstacleToDiscounting(CompanyAssumptions company)
    {
        if (company.Curves.SelectMany(curve => curve.Faults()).FirstOrDefault() is { } fault)
        {
            return fault;
        }

        var lacking = members.FirstOrDefault(member => member.LacksCaseReserves
            || LineViews.CurveOf(company, member.Result.Basis.Currency, member.Result.ValuationDate).IsRefused);
        return lacking is null ? null : $"{lacking.Name} needs its payments, and a curve for the valuation date.";
    }

    // The factors and the tail are moved in the valuation. The inflation is among the terms, so that the covers see it.
    private ViewDrawing Drawing(StressSettings stress, CompanyAssumptions company)
    {
        var change = stress.ToStress();
        ClosingLine Moved(ClosingLine line) => !stress.Moves(line.Result.Name) ? line : line with
        {
            LoadValuation = () =>
                (change with { Inflation = null }).ApplyTo(line.LoadValuation!(), cancellation).OrThrow().BeforeInflation,
        };

        return ViewDrawing.Of(request with { Lines = [.. request.Lines.Select(Moved)], Company = company }, cancellation) with
        {
            InflationOf = name => stress.Moves(name) ? change.Inflation : null,
        };
    }
}
