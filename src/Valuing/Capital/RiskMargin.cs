using ReserveRisk.Engine;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Capital;

/// <summary>Projects the company's SCR over the run-off, and charges the cost of holding it.</summary>
internal static class RiskMargin
{
    // The 99.5% point of the standard normal, which turns a simulated SCR into the error that it stands for.
    private const double Normal995 = 2.5758293035489004;

    /// <param name="request">The settings and the date.</param>
    /// <param name="scr">Today's.</param>
    /// <param name="members">The lines in the total.</param>
    /// <param name="reserves">The discounted reserve at the start of each future year.</param>
    /// <param name="curve">The company's.</param>
    public static Outcome<RiskMarginResult> Of(
        ClosingRequest request, double scr, IReadOnlyList<Member> members, double[] reserves, SpotCurve curve)
    {
        var (regime, runOff) = (request.Company.RiskMargin.At(request.Date), request.Company.RiskMargin.RunOff);
        var expectedLoss = members.Sum(member => Math.Max(0, 0 - (member.ExpectedResult ?? 0)));
        var byError = InProportion(scr, expectedLoss, OneYearErrors(members));
        var byReserve = InProportion(scr, expectedLoss, reserves);
        var scrs = runOff == ScrRunOff.Reserve ? byReserve : byError;
        List<Notice> notices = [.. RunOffNotices(members)];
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

    // An expected loss is recognised in the first year, and is no reason to hold capital in the later ones.
    private static double[]? InProportion(double scr, double expectedLoss, double[] sizes)
    {
        if (sizes is not [> 0, ..])
        {
            return null;
        }

        var withoutDrift = Math.Max(0, scr - expectedLoss);
        var later = sizes[1..(Array.FindLastIndex(sizes, size => size > 0) + 1)];
        return [scr, .. later.Select(size => withoutDrift * (Math.Max(0, size) / sizes[0]))];
    }

    // Scaling by the plain sum of the lines' errors keeps today's share of diversification for the whole run-off.
    private static double[] OneYearErrors(IReadOnlyList<Member> members)
    {
        var lines = members.Select(member => (member.Conversion, RunOff: ErrorsOf(member.Result))).ToList();
        return [.. Enumerable.Range(0, lines.Max(line => line.RunOff.Count))
            .Select(year => lines.Sum(line => line.Conversion * line.RunOff.ElementAtOrDefault(year)))];
    }

    private static IReadOnlyList<double> ErrorsOf(LineResult line) =>
        line.SimulatedRunOff is { } scrs ? [.. scrs.Select(scr => scr / Normal995)] : line.ClosedForm?.RunOff ?? [];

    private static IEnumerable<Notice> RunOffNotices(IReadOnlyList<Member> members)
    {
        var drifting = members.Where(member => member.ExpectedResult is not null)
            .ToLookup(member => member.Result.SimulatedRunOff is not null, member => member.Name);
        return
        [
            .. NamedNotices.IfAny(
                Notice.Info(
                    "run-off-simulated",
                    "The closed form cannot follow priors or link rules, so these lines' future SCRs follow their own simulated "
                    + "years, with no expected result."),
                drifting[true]),
            .. NamedNotices.IfAny(
                Notice.Warning(
                    "run-off-approximate",
                    "The later years of these lines could not be simulated, so their future SCRs follow the chain ladder's "
                    + "closed form. Under priors that can understate the risk margin."),
                drifting[false]),
        ];
    }
}
