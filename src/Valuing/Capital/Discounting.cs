using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Capital;

/// <summary>The lines' expected cash flows, each on the curve of its currency.</summary>
/// <param name="Settings">The company's curve.</param>
/// <param name="Members">With their discounted best estimates. A booked reserve is taken as it is.</param>
/// <param name="Flows">Each line's, in the company's currency and unit.</param>
internal sealed record Discounting(
    CurveSettings Settings, IReadOnlyList<Member> Members, IReadOnlyList<(double[] Amounts, SpotCurve Curve)> Flows)
{
    private IEnumerable<int> Years => Enumerable.Range(0, Flows.Max(line => line.Amounts.Length));

    public static Outcome<Discounting> Of(ClosingRequest request, string? currency, IReadOnlyList<Member> members)
    {
        CurveSettings? InForce(string? wanted) =>
            Dated.InForce(request.Company.Curves.Where(curve => (curve.Currency ?? currency) == wanted), request.Date);

        if (members.Count == 0 || request.Company.Curves.Count == 0)
        {
            return Outcome.Refused<Discounting>();
        }

        if (InForce(currency) is not { } own)
        {
            return Outcome.Refused<Discounting>(Notice.Warning(
                "curve-missing",
                $"No curve in the company's currency is dated by the valuation date, {request.Date:O}, so nothing is discounted. "
                + "A curve of a later date is never used. Give one of this date."));
        }

        List<Notice> notices = [.. Dated.IfStale(own, request.Date, "curve-stale", "The spot curve")];
        var (discounted, flows) = (members.ToArray(), new (double[] Amounts, SpotCurve Curve)[members.Count]);
        foreach (var alike in members.Index().GroupBy(member => member.Item.Result.Basis.Currency ?? currency))
        {
            var settings = InForce(alike.Key) ?? own;
            var curve = new SpotCurve(settings.Rates);
            foreach (var (index, member) in alike)
            {
                flows[index] = (CashFlowsOf(member), curve);
                var value = member.IsFallback ? member.BestEstimate : curve.PresentValue(flows[index].Amounts);
                discounted[index] = member with { DiscountedBestEstimate = member.LacksCaseReserves ? null : value };
            }

            if (alike.Key != currency)
            {
                notices.AddRange(settings == own
                    ? [Notice.Warning("curve-borrowed", $"There is no curve for {alike.Key}, so that for {currency} is used.")]
                    : Dated.IfStale(settings, request.Date, "curve-stale", $"The spot curve for {alike.Key}"));
            }

            var last = settings.Rates.Max(rate => rate.Maturity);
            if (settings.Rates.Count > 1 && alike.Any(member => flows[member.Index].Amounts.Length > last))
            {
                notices.Add(Notice.Info(
                    "curve-extended", $"Payments run past a curve's end at {last} years. Its last rate is held."));
            }
        }

        return Outcome.Of(new Discounting(own, discounted, flows), notices);
    }

    /// <param name="request">The risk margin's settings and the date.</param>
    /// <param name="scr">The company's; null if it has none, and then there is no margin.</param>
    public Outcome<TimeValueResult> WithMargin(ClosingRequest request, double? scr)
    {
        double[] cashFlows = [.. Years.Select(year => Flows.Sum(line => line.Amounts.ElementAtOrDefault(year)))];
        double[] reserves = [.. Years.Select(year => Flows.Sum(line => line.Curve.PresentValue(line.Amounts, year)))];
        var margin = scr is null
            ? Outcome.Refused<RiskMarginResult>()
            : RiskMargin.Of(request, Math.Max(0, scr.Value), Members, reserves, new SpotCurve(Settings.Rates));
        return Outcome.Of(
            new TimeValueResult(Settings.Date, Settings.Source, cashFlows, Members.Sum(member => member.Volume), margin.Value),
            margin.Notices);
    }

    private static double[] CashFlowsOf(Member member)
    {
        if (member.Result is not { Triangle: { } triangle, Tail: { } tail, Factors: var factors, Reserves: var reserves })
        {
            return [];
        }

        var flows = member.Result.PaidAndIncurred?.CashFlows
            ?? CashFlows.Of(reserves, [.. factors, .. tail.YearlyFactors], factors.Count, triangle.Cumulative[^1].Count - 1);
        return [.. flows.Select(amount => member.Conversion * amount)];
    }
}
