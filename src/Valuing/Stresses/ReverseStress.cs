using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;

namespace ReserveRisk.Valuing.Stresses;

/// <summary>Works back from the SCR: to the inflation that would use it up, and to the years of claims that do.</summary>
internal static class ReverseStress
{
    public static Notice FallbackUnmoved { get; } = Notice.Warning(
        "stress-skips-fallback",
        "These lines fall back to the standard formula, so they have no payments to stress. They keep their figures, and the "
        + "company's effect is understated.");

    public static Outcome<ReverseStressResult> Of(
        TotalResult total, IReadOnlyList<Member> members, ModelSum? sum, CancellationToken cancellation)
    {
        if (total.Scr is not { } scr || sum is null)
        {
            return Outcome.Refused<ReverseStressResult>(Notice.Warning(
                "reverse-stress-lacking",
                "There is no reverse stress, because the company has no simulated SCR. Value every line, with paths."));
        }

        List<InflationToLose> byLine = [];
        List<double> cashFlows = [];
        foreach (var line in sum.Lines.Where(line => !line.LacksCaseReserves))
        {
            double[] own = [.. CashFlows.Of(line.Line.LoadValuation!()).Select(amount => line.Conversion * amount)];
            byLine.Add(InflationToLose.Of(line.Name, line.Scr!.Value, own));
            cashFlows = [.. Enumerable.Range(0, Math.Max(own.Length, cashFlows.Count))
                .Select(year => cashFlows.ElementAtOrDefault(year) + own.ElementAtOrDefault(year))];
        }

        Valuation Load(string name) => sum.Lines.Single(line => line.Name == name).Line.LoadValuation!();
        var scenario = sum.Portfolio is { } portfolio
            ? LossScenario.OfTotal(portfolio, Load, cancellation)
            : LossScenario.Of(sum.Lines[0].Name, Load(sum.Lines[0].Name), cancellation);
        var ofCompany = total.LacksCaseReserves ? null : InflationToLose.Of(null, scr, cashFlows);
        var unpaid = Notice.Warning(
            "reverse-stress-lacking",
            "These lines are on incurred amounts alone, so no inflation is worked out for them or for the company. Give their "
            + "payments too.");
        return Outcome.Of(new ReverseStressResult(ofCompany, byLine, scenario.OrThrow()), [
            .. scenario.Notices,
            .. NamedNotices.IfAny(unpaid, members.Where(line => line.LacksCaseReserves).Select(line => line.Name)),
            .. NamedNotices.IfAny(FallbackUnmoved, members.Where(line => line.IsFallback).Select(line => line.Name))]);
    }
}
