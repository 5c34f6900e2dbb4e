using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Views;

/// <summary>A line's discounted, ceded and net figures. A view that cannot be had leaves a warning.</summary>
internal static class LineViews
{
    private static readonly Notice TakenAsGross = Notice.Info(
        "amounts-taken-as-gross",
        "The line does not state its reinsurance basis, so its amounts are taken to be gross of its treaties. State it.");

    private static readonly Notice CaseReservesLacking = Notice.Warning(
        "views-lack-case-reserves",
        "The line is on incurred amounts alone, which say neither what is owed nor when it will be paid. It has no discounted "
        + "or net figures. Give its payments too.");

    /// <summary>The line with the views that its own treaties and the company's curve call for.</summary>
    public static ValuedLine WithViews(
        this ValuedLine line, LineRequest request, CompanyAssumptions company, CancellationToken cancellation)
    {
        if (line.Valuation is not { } valuation || !(company.Discount || request.Assumptions.HasTreaties()))
        {
            return line;
        }

        var result = line.Result;
        var outcome = TermsOf(result, request.Assumptions, request.Data, company)
            .Then(terms => valuation.View(terms, cancellation));
        return line with
        {
            Result = result with
            {
                Discounted = outcome.Value?.Summarise(ViewKind.Discounted),
                Ceded = outcome.Value?.Summarise(ViewKind.Ceded),
                Net = outcome.Value?.Summarise(ViewKind.Net),
                NetDiscounted = outcome.Value?.Summarise(ViewKind.NetDiscounted),
                Notices = [.. result.Notices, .. outcome.Notices.Select(AsWarning)],
            },
        };
    }

    /// <summary>The curve and the treaties, each left out with a warning if it cannot be applied.</summary>
    public static Outcome<ViewTerms> TermsOf(
        LineResult line, LineAssumptions assumptions, ClaimsData data, CompanyAssumptions company)
    {
        if (line.LacksCaseReserves)
        {
            return Outcome.Refused<ViewTerms>(CaseReservesLacking);
        }

        var treaties = assumptions.HasTreaties() ? TreatiesOf(line, assumptions, data) : Outcome.Of(new ViewTerms());
        var curve = company.Discount ? CurveOf(company, line.Basis.Currency, line.ValuationDate) : Outcome.Refused<SpotCurve>();
        var terms = (treaties.Value ?? new ViewTerms()) with { Curve = curve.Value };
        return Outcome.Of(terms, [.. curve.Notices, .. treaties.Notices]);
    }

    /// <summary>The curve of a currency, or else the company's, as for the discounted best estimate.</summary>
    public static Outcome<SpotCurve> CurveOf(CompanyAssumptions company, string? currency, DateOnly? date)
    {
        var own = company.Currency ?? currency;
        CurveSettings? InForce(string? wanted) =>
            Dated.InForce(company.Curves.Where(curve => (curve.Currency ?? own) == wanted), date);

        return (InForce(currency ?? own) ?? InForce(own)) is { } settings
            ? Outcome.Of(new SpotCurve(settings.Rates))
            : Outcome.Refused<SpotCurve>(Notice.Warning(
                "discount-curve-missing",
                "No curve in the line's currency or the company's is dated by the valuation date, so the CDR is not discounted. "
                + "Give one."));
    }

    public static Notice NotStarted(CoverSettings cover) =>
        Notice.Info("cover-not-started", $"The {cover.Describe()} starts on {cover.Start:O}, so it recovers nothing yet.");

    public static Notice Position(CoverSettings cover, double paidSinceStart, double bestEstimate)
    {
        string Amount(double amount) => Figures.Amount(amount, cover.Attachment + cover.Limit);
        var paid = cover.Start is null ? "" : $"{Amount(paidSinceStart)} paid since {cover.Start:O}, and ";
        return Notice.Info(
            "cover-applied",
            $"The {cover.Describe()} stands at {Amount(paidSinceStart + bestEstimate)}: {paid}a best estimate of "
            + $"{Amount(bestEstimate)} on the claims that it covers.");
    }

    // An error is the cause of a line's refusal, and this line keeps its gross figures.
    public static Notice AsWarning(Notice notice) =>
        notice.Severity == Severity.Error ? notice with { Severity = Severity.Warning } : notice;

    private static Outcome<ViewTerms> TreatiesOf(LineResult line, LineAssumptions assumptions, ClaimsData data)
    {
        var isByDate = assumptions.QuotaShares.Concat<Treaty>(assumptions.AdverseCovers).Any(each => each.Origins is not null);
        if (isByDate && !data.IsDated)
        {
            return Outcome.Refused<ViewTerms>(LineAssumptions.NeedsDates("Stored treaties"));
        }

        var shares = new TreatyShares(line, data, assumptions.QuotaShares);
        var ceded = shares.Ceded();
        List<Notice> notices = [.. line.Basis.Reinsurance is null ? [TakenAsGross] : Array.Empty<Notice>(), .. ceded.Notices];
        List<AdverseCover> covers = [];
        foreach (var cover in assumptions.AdverseCovers)
        {
            if (!shares.HasStarted(cover))
            {
                notices.Add(NotStarted(cover));
                continue;
            }

            var outcome = shares.Covered(cover);
            if (outcome.Value is not { } covered)
            {
                return Outcome.Refused<ViewTerms>(outcome.Notices);
            }

            notices.AddRange([Position(cover, covered.PaidSinceStart, shares.BestEstimateOf(covered)), .. outcome.Notices]);
            covers.Add(new(cover.Attachment, cover.Limit) { Origins = covered.Origins, PaidSinceStart = covered.PaidSinceStart });
        }

        // A quota share of nothing keeps the net view in being before a cover starts, so that the bridge has both its ends.
        return Outcome.Of(new ViewTerms { QuotaShare = 0, QuotaShares = ceded.OrThrow(), Covers = covers }, notices);
    }
}
