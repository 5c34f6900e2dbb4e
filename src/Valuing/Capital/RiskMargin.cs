using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Capital;

/// <summary>Projects the company's SCR over the run-off, and charges the cost of holding it.</summary>
internal static class RiskMargin
{
    /// <param name="request">The settings and the date.</param>
    /// <param name="scr">Today's.</param>
    /// <param name="members">The lines in the total.</param>
    /// <param name="reserves">The discounted reserve at the start of each future year.</param>
    /// <param name="curve">The company's.</param>
    public static Outcome<RiskMarginResult> Of(
        ClosingRequest request, double scr, IReadOnlyList<Member> members, double[] reserves, SpotCurve curve)
    {
        var (regime, runOff) = (request.Company.RiskMargin.At(request.Date), request.Company.RiskMargin.RunOff);
        var (byError, byReserve) = (InProportion(scr, OneYearErrors(members)), InProportion(scr, reserves));
        var scrs = runOff == ScrRunOff.Reserve ? byReserve : byError;
        List<Notice> notices = [];
        if (scrs is null)
        {
            (scrs, runOff, var instead) =
                byReserve is not null ? (byReserve, ScrRunOff.Reserve, "runs off with the reserve")
                : byError is not null ? (byError, ScrRunOff.OneYearError, "runs off with the one-year error")
                : ([scr], runOff, "is held for one year only");
            notices.Add(Notice.Warning(
                "risk-margin-run-off", $"What the SCR was to run off with is not above zero today, so it {instead}."));
        }

        if (scrs == byReserve && reserves.Any(reserve => reserve < 0))
        {
            notices.Add(Notice.Info("future-reserve-negative", "In a future year whose reserve is below zero, the SCR is zero."));
        }

        if (request.Date is null)
        {
            notices.Add(Notice.Warning(
                "regime-assumed", $"The data has no date, so the risk margin's regime is assumed: {regime.Name}. Give --date."));
        }

        double? On(double[]? future) => future is null ? null : regime.Margin(future, curve);
        return Outcome.Of(
            new RiskMarginResult(regime.Margin(scrs, curve), runOff, regime, scrs, On(byError), On(byReserve)), notices);
    }

    private static double[]? InProportion(double scr, double[] sizes) => sizes is [> 0, ..]
        ? [.. sizes.Take(Array.FindLastIndex(sizes, size => size > 0) + 1).Select(size => scr * (Math.Max(0, size) / sizes[0]))]
        : null;

    // Scaling by the plain sum of the lines' errors keeps today's share of diversification for the whole run-off.
    private static double[] OneYearErrors(IReadOnlyList<Member> members)
    {
        var lines = members.Select(member => (member.Conversion, RunOff: member.Result.ClosedForm?.RunOff ?? [])).ToList();
        return [.. Enumerable.Range(0, lines.Max(line => line.RunOff.Count))
            .Select(year => lines.Sum(line => line.Conversion * line.RunOff.ElementAtOrDefault(year)))];
    }
}
