using ReserveRisk.Claims;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Tables;

/// <summary>A line's paid and incurred claims side by side. Each table is null unless the line has both.</summary>
internal static class IncurredTables
{
    public static ReportTable? Projections(LineResult line) =>
        line.PaidAndIncurred is { } both ? Projections(line, both.Other) : null;

    public static ReportTable? ByOrigin(LineResult line) => line.PaidAndIncurred is { } both ? ByOrigin(line, both) : null;

    /// <summary>What the projected triangle is called, where another stands beside it.</summary>
    public static string? TriangleName(LineResult line) => line.PaidAndIncurred is null ? null : NameOf(line.Measure);

    /// <summary>The triangle that is not projected.</summary>
    public static ReportTable? OtherTriangle(LineResult line) => line.PaidAndIncurred?.Other is { } other
        ? TriangleTables.Cumulative(
            other.Triangle, line with { Factors = other.Factors, Tail = other.Tail }, NameOf(other.Measure))
        : null;

    private static string NameOf(Measure measure) => $"Cumulative {ResultJson.Name(measure)} amounts";

    private static ReportTable Projections(LineResult line, OtherProjection other)
    {
        var official = line.Scale is null ? $"{line.Measure} (official)" : $"{line.Measure} (official, scaled to booked)";
        Projected[] unscaled = line.Scale is null ? [] : [new($"{line.Measure}", line.ModelBestEstimate, null, null, null)];
        Projected[] rows =
        [
            new(official, line.BestEstimate, line.Tail?.Factor, line.ClosedForm?.Total.Prediction, line.Scr),
            .. unscaled,
            new($"{other.Measure}", other.BestEstimate, other.Tail?.Factor, other.Prediction, other.Scr),
        ];
        var hasTail = line.Tail is { YearlyFactors.Count: > 0 };
        return TableBuilder.Of("The paid and the incurred projections", rows)
            .Label("Projected on", row => row.Name)
            .Amount("Best estimate", row => row.BestEstimate)
            .Figure("Tail", row => row.Tail is { } tail ? Entry.Factor(tail) : Entry.Blank).When(hasTail)
                .Explained("The second tail is the one that gives the oldest origins the same ultimate as the first.")
            .Amount("One-year error", row => row.Error)
            .Amount("SCR", row => row.Scr)
            .Note("The best estimate on incurred claims includes the case reserves.")
            .InMoneyOf(line)
            .WithoutEmptyColumns();
    }

    private static ReportTable ByOrigin(LineResult line, PaidAndIncurred both)
    {
        double? Sum(Func<OriginInBoth, double?> amount) =>
            both.Origins.Any(origin => amount(origin) is not null) ? both.Origins.Sum(amount) : null;

        var total = new OriginInBoth(
            "Total",
            Sum(row => row.Paid),
            Sum(row => row.Incurred),
            Sum(row => row.ReserveOnPaid),
            Sum(row => row.ReserveOnIncurred));
        return TableBuilder.Of("Paid and incurred claims by origin", both.Origins.Append(total))
            .Label("Origin", row => row.Origin)
            .Amount("Paid", row => row.Paid)
            .Amount("Case reserves", row => row.CaseReserves)
            .Amount("Incurred", row => row.Incurred)
            .Figure("Paid to incurred", row => Entry.Percent(row.PaidToIncurred))
            .Amount("Reserve on paid", row => row.ReserveOnPaid)
            .Amount("Reserve on incurred", row => row.ReserveOnIncurred)
            .TotalRows(row => ReferenceEquals(row, total))
            .Note(line.Scale is null ? null : "The official reserves are scaled to the booked one.")
            .InMoneyOf(line)
            .WithoutEmptyColumns();
    }

    private sealed record Projected(string Name, double? BestEstimate, double? Tail, double? Error, double? Scr);
}
