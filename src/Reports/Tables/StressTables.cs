using ReserveRisk.Engine;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Settings;
using ReserveRisk.Valuing.Stresses;
using static System.FormattableString;

namespace ReserveRisk.Reports.Tables;

/// <summary>The user's stresses, and the reverse stress.</summary>
internal static class StressTables
{
    private const int MostOrigins = 20;

    /// <summary>All that the total has; none unless they were asked for.</summary>
    /// <param name="total">The company's result.</param>
    /// <param name="isBrief">Keeps only the origins that lose most.</param>
    public static IEnumerable<ReportTable> Of(TotalResult total, bool isBrief)
    {
        List<ReportTable> tables = [];
        if (total.Stresses is { } stresses)
        {
            tables.Add(Definitions(stresses));
            tables.Add(Effects("Effect of the stresses", total, result => result.Undiscounted));
            tables.Add(Effects("Effect of the stresses, discounted", total, result => result.Discounted));
            tables.Add(Effects("Effect of the stresses, net of the treaties", total, result => result.Net));
            tables.Add(Effects("Effect of the stresses, net and discounted", total, result => result.NetDiscounted));
        }

        if (total.ReverseStress is { } reverse)
        {
            tables.Add(Inflation(total, reverse));
            tables.Add(ByLine(total, reverse.Scenario));
            tables.Add(ByOrigin(total, reverse.Scenario, isBrief));
        }

        return tables.Where(table => table.Rows.Count > 0);
    }

    private static ReportTable Definitions(IEnumerable<StressResult> stresses) =>
        TableBuilder.Of("Stresses", stresses.Select(result => result.Stress))
            .Text("Stress", stress => stress.Name)
            .Text("What it does", stress => string.Join("; ", Changes(stress)))
            .Text("Lines", stress => stress.Lines.Count == 0 ? "All" : string.Join(", ", stress.Lines));

    private static IEnumerable<string> Changes(StressSettings stress)
    {
        static string Signed(double change) => Invariant($"{change:+0.######;-0.######;0}");

        if (stress.Inflation is { } rate)
        {
            var lasting = stress.Years is { } years ? $"for {Show.Count(years, "year")}" : "in every year";
            yield return $"inflation {Signed(100 * rate)}% a year {lasting}";
        }

        foreach (var (place, change) in stress.Factors.OrderBy(factor => factor.Key))
        {
            yield return $"factor {place} {Signed(change)}";
        }

        if (stress.Tail is { } tail)
        {
            yield return $"tail factor {Signed(tail)}";
        }

        if (stress.Correlation is { } correlation)
        {
            yield return Invariant($"a correlation of {correlation} between all lines");
        }

        if (stress.CurveShift is { } shift)
        {
            yield return $"spot rates {Signed(10_000 * shift)} basis points";
        }
    }

    // The only line of a run is the company too, and is not shown twice.
    private static ReportTable Effects(string subject, TotalResult total, Func<StressResult, StressEffects?> basis)
    {
        var isOneLine = total is { Lines.Count: 1, IsComplete: true };
        var rows = from result in total.Stresses ?? []
                   let effects = basis(result)
                   where effects is not null
                   from effect in isOneLine ? [effects.Total] : effects.Lines.Append(effects.Total)
                   select (result.Stress.Name, Effect: effect);
        return TableBuilder.Of(subject, rows)
            .Text("Stress", row => row.Name)
            .Text("Line", row => row.Effect.Name ?? Headings.Company)
            .Amount("Best estimate", row => row.Effect.BestEstimate)
            .Change("Its change", row => row.Effect.BestEstimateChange)
            .Amount("SCR", row => row.Effect.Scr)
            .Change("SCR's change", row => row.Effect.ScrChange)
            .Amount(Headings.MonteCarloError, row => row.Effect.StandardError)
            .Text("Remark", row => row.Effect.BestEstimate is null ? "no figures: see the notices" : null)
            .In(total.Currency, total.Unit)
            .Scale(_ => Show.Scale(total))
            .Note("The best estimate moves at once, and the SCR is measured about the new one, on the same random numbers.")
            .WithoutEmptyColumns();
    }

    private static ReportTable Inflation(TotalResult total, ReverseStressResult reverse)
    {
        var lines = total.Lines.Count == 1 ? [] : reverse.InflationByLine;
        var rows = lines.Append(reverse.Inflation).OfType<InflationToLose>();
        return TableBuilder.Of("Extra inflation that would use up the SCR", rows)
            .Text("Line", row => row.Name ?? Headings.Company)
            .Amount("SCR", row => row.Scr)
            .Figure("In every year", row => Entry.Percent(row.EveryYear, 2))
            .Figure("For one year", row => Entry.Percent(row.OneYear, 2))
            .TotalRows(row => row.Name is null)
            .In(total.Currency, total.Unit)
            .Note("The rate a year that adds the SCR to the undiscounted best estimate. None is shown above 100%.");
    }

    private static ReportTable ByLine(TotalResult total, LossScenario scenario)
    {
        var rest = total.Scr - scenario.Loss;
        var toScr = total.GainAddedBack > 0 || total.FallbackScr is not null
            ? $" The SCR adds {Figures.Amount(rest, Show.Scale(total))} for expected gains and for lines that fall back."
            : "";
        return TableBuilder.Of("The 1-in-200 loss by line", scenario.Lines)
            .Text("Line", line => line.Name).Total(Headings.Company)
            .Amount("Loss", line => line.Loss).Total(scenario.Loss)
            .Figure("Share", line => Entry.Ratio(line.Loss, scenario.Loss))
            .In(total.Currency, total.Unit)
            .Note($"The mean of the {Show.Count(scenario.PathCount, "path")} around the company's 1-in-200 loss.{toScr}");
    }

    private static ReportTable ByOrigin(TotalResult total, LossScenario scenario, bool isBrief)
    {
        var rows = scenario.Lines.SelectMany(line => line.Origins.Select(origin => (Line: line.Name, Part: origin))).ToList();
        if (isBrief && rows.Count > MostOrigins)
        {
            rows = [.. rows.OrderByDescending(row => row.Part.Loss)];
            var others = rows[MostOrigins..].ConvertAll(row => row.Part);
            var summed =
                new OriginLoss($"{others.Count} others", others.Sum(each => each.Reserve), others.Sum(each => each.Loss));
            rows = [.. rows[..MostOrigins], ("", summed)];
        }

        return TableBuilder.Of("The 1-in-200 loss by origin", rows)
            .Text("Line", row => row.Line).Total("Total")
            .Label("Origin", row => row.Part.Origin)
            .Amount("Reserve", row => row.Part.Reserve).Total(rows.Sum(row => row.Part.Reserve))
            .Amount("Loss", row => row.Part.Loss).Total(rows.Sum(row => row.Part.Loss))
            .Figure("Of its reserve", row => Entry.Ratio(row.Part.Loss, row.Part.Reserve))
            .Figure("Of the loss", row => Entry.Ratio(row.Part.Loss, scenario.Loss))
            .In(total.Currency, total.Unit);
    }
}
