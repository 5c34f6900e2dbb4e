using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Review.Revaluing;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Settings;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Pipeline.Review.Bridges;

/// <summary>
/// Explains the discounted, ceded and net figures by viewing the later run's paths on the earlier run's curve and treaties. Terms
/// that did not change cost nothing.
/// </summary>
internal sealed class ViewBridge(BridgeEnd from, BridgeEnd to, CancellationToken cancellation)
{
    private readonly List<string> merged = [];

    /// <summary>About the movements that have been explained so far.</summary>
    public IEnumerable<Notice> Notices => NamedNotices.IfAny(
        Notice.Warning(
            "bridge-view-step-merged",
            "The earlier curve or treaties cannot be applied to the later claims, so their change is counted with the rest."),
        merged.Distinct());

    private ViewDrawing Later => field ??=
        new ViewVectors(to.Run, [.. to.Figure.Lines.Values.Select(line => line.Result)], to.Figure.Total).Drawing(cancellation);

    private CompanyAssumptions EarlierCompany => field ??= from.Run.Company;

    /// <summary>The movement with each view that either end has.</summary>
    public Movement AddTo(Movement movement)
    {
        var name = movement.Name;
        var (opening, closing) = (End.Of(from, name), End.Of(to, name));
        var views = Enum.GetValues<ViewKind>()
            .Where(view => (opening?.Result.In(view) ?? closing?.Result.In(view)) is not null).ToList();
        if (views.Count == 0)
        {
            return movement;
        }

        var drawn = new Dictionary<Held, RiskViews?>();
        RiskViews? On(Held held) => drawn.TryGetValue(held, out var known) ? known : drawn[held] = Drawing(held).Draw(name).Value;

        ViewMovement Of(ViewKind view)
        {
            var first = opening?.LevelOf(view).Times(opening.Unit / movement.Unit);
            var last = closing?.LevelOf(view);
            var ends = new ViewMovement(view, first?.BestEstimate, last?.BestEstimate, first?.Scr, last?.Scr);
            if (first?.Scr is null || last?.Scr is null)
            {
                return ends;
            }

            var changed = Changed(name, view);
            Level? Holding(Held held) => held is { Curve: false, Treaties: false }
                ? last
                : Holds(held, name).LevelOf(view, closing!.Gross, kind => On(held)?.Summarise(kind)).IfKnown();

            var onEarlierTerms = Holding(changed);
            var onEarlierTreaties = changed.Curve ? Holding(changed with { Curve = false }) : onEarlierTerms;
            if (onEarlierTerms is null || onEarlierTreaties is null)
            {
                merged.Add(name ?? "the company");
            }

            ViewSteps Steps(Func<Level?, double?> figure)
            {
                var grossChange = figure(closing!.Gross) - figure(opening!.Gross.Times(opening.Unit / movement.Unit));
                var gross = view == ViewKind.Ceded ? 0 : grossChange!.Value;
                var curve = changed.Curve ? figure(onEarlierTreaties) - figure(onEarlierTerms) : 0;
                var treaties = figure(last) - figure(onEarlierTreaties);
                var change = figure(last)!.Value - figure(first)!.Value;
                return new(gross, change - gross - (curve ?? 0) - (treaties ?? 0), curve, treaties);
            }

            return ends with { BestEstimateSteps = Steps(level => level?.BestEstimate), ScrSteps = Steps(level => level?.Scr) };
        }

        return movement with { Views = [.. views.Select(Of)] };
    }

    /// <summary>The terms that differ between the runs, of those that bear on the view.</summary>
    private Held Changed(string? name, ViewKind view)
    {
        string Curves(ClosingRequest request) => Fingerprint.Of(request.Company.Discount
            ? CurvesAt(request.Company, to.Date).Select(curve => new { curve.Currency, curve.Rates })
            : null);

        string Treaties(ClosingRequest request) => Fingerprint.Of(new
        {
            Own = request.Lines.Where(line => line.Result.Name == (name ?? line.Result.Name))
                .Select(line => new { line.Assumptions.QuotaShares, line.Assumptions.AdverseCovers }),
            Shared = name is null ? request.Company.AdverseCovers : [],
        });

        var earlier = Drawing(new(Curve: true, Treaties: true)).Request;
        return new(
            view.IsDiscounted() && Curves(earlier) != Curves(Later.Request),
            view != ViewKind.Discounted && Treaties(earlier) != Treaties(Later.Request));
    }

    private Asked Holds(Held held, string? name)
    {
        var request = Drawing(held).Request;
        return Asked.By(request.Company, request.Lines.ToDictionary(line => line.Result.Name, line => line.Assumptions), name);
    }

    /// <summary>The later run on some of the earlier one's terms. A line that was added has only its own treaties.</summary>
    private ViewDrawing Drawing(Held held)
    {
        var (request, earlier) = (Later.Request, EarlierCompany);
        var company = request.Company;
        if (held.Curve)
        {
            company = company with { Discount = earlier.Discount, Curves = CurvesAt(earlier, from.Date) };
        }

        if (!held.Treaties)
        {
            return Later with { Request = request with { Company = company } };
        }

        var rescale = from.Figure.Total.Unit / to.Figure.Total.Unit;
        company = company with { AdverseCovers = [.. earlier.AdverseCovers.Select(cover => Rescaled(cover, rescale))] };
        return Later with { Request = request with { Company = company, Lines = [.. request.Lines.Select(OnEarlierTreaties)] } };
    }

    private ClosingLine OnEarlierTreaties(ClosingLine line)
    {
        if (from.Figure.Lines.GetValueOrDefault(line.Result.Name) is not { } opening)
        {
            return line;
        }

        var earlier = from.Run.Configuration.For(line.Result.Name).Assumptions;
        var rescale = opening.Result.Basis.Unit / line.Result.Basis.Unit;
        CoverSettings[] covers = [.. earlier.AdverseCovers.Select(cover => Rescaled(cover, rescale))];
        return line with { Assumptions = line.Assumptions with { QuotaShares = earlier.QuotaShares, AdverseCovers = covers } };
    }

    private static T Rescaled<T>(T cover, double factor)
        where T : CoverSettings => cover with { Attachment = factor * cover.Attachment, Limit = factor * cover.Limit };

    /// <summary>The curve of each currency that is in force at the date.</summary>
    private static CurveSettings[] CurvesAt(CompanyAssumptions company, DateOnly date) =>
    [
        .. company.Curves.Select(curve => curve with { Currency = curve.Currency ?? company.Currency })
            .GroupBy(curve => curve.Currency).Select(curves => Dated.InForce(curves, date)).OfType<CurveSettings>(),
    ];

    /// <summary>Which of the earlier run's terms are kept.</summary>
    private readonly record struct Held(bool Curve, bool Treaties);

    private sealed record Level(double? BestEstimate, double? Scr)
    {
        public Level Times(double factor) => new(factor * BestEstimate, factor * Scr);

        public Level? IfKnown() => Scr is null ? null : this;
    }

    /// <summary>What a line's or the company's terms call for.</summary>
    private sealed record Asked(bool Discounts, bool HasTreaties)
    {
        public static Asked By(CompanyAssumptions company, Dictionary<string, LineAssumptions> lines, string? name)
        {
            var hasAny = company.AdverseCovers.Count > 0 || lines.Values.Any(line => line.HasTreaties());
            return new(company.Discount, name is null ? hasAny : lines[name].HasTreaties());
        }

        /// <summary>Terms that are absent take nothing off, so the view is then the one without them.</summary>
        public Level LevelOf(ViewKind view, Level gross, Func<ViewKind, RiskView?> find)
        {
            if (view == ViewKind.Ceded && !HasTreaties)
            {
                return new(0, 0);
            }

            ViewKind? nearest = (view, Discounts, HasTreaties) switch
            {
                (ViewKind.Discounted, false, _) or (ViewKind.Net, _, false) or (ViewKind.NetDiscounted, false, false) => null,
                (ViewKind.NetDiscounted, true, false) => ViewKind.Discounted,
                (ViewKind.NetDiscounted, false, true) => ViewKind.Net,
                _ => view,
            };
            if (nearest is not { } kind)
            {
                return gross;
            }

            var figures = find(kind);
            return new(figures?.BestEstimate, figures?.Scr);
        }
    }

    /// <summary>A line's or the company's stored figures at one end, in their own unit.</summary>
    private sealed record End(IViewed Result, Level Gross, double Unit, Asked Asked)
    {
        /// <summary>Null if the run does not have the line.</summary>
        public static End? Of(BridgeEnd end, string? name)
        {
            var lines = end.Figure.Lines.Keys.ToDictionary(line => line, line => end.Run.Configuration.For(line).Assumptions);
            if (name is null)
            {
                var total = end.Figure.Total;
                return new(total, new(total.BestEstimate, total.Scr), total.Unit, Asked.By(end.Company, lines, name));
            }

            return end.Figure.Lines.GetValueOrDefault(name)?.Result is { } result
                ? new(result, new(result.BestEstimate, result.Scr), result.Basis.Unit, Asked.By(end.Company, lines, name))
                : null;
        }

        public Level LevelOf(ViewKind view) => Asked.LevelOf(view, Gross, Result.In);
    }
}
