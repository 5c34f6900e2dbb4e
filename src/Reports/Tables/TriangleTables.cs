using ReserveRisk.Engine;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Tables;

/// <summary>A line's triangle, and its link ratios.</summary>
internal static class TriangleTables
{
    /// <summary>From an age to the next, as an exclusion names it.</summary>
    public static string Step(this TriangleResult triangle, int age) => $"{triangle.Ages[age]}-{triangle.Ages[age + 1]}";

    /// <param name="triangle">The amounts.</param>
    /// <param name="fitted">If given, its factors end the table.</param>
    /// <param name="subject">What the table is called.</param>
    public static ReportTable Cumulative(TriangleResult triangle, LineResult? fitted = null, string? subject = null)
    {
        var rows = triangle.Origins.Zip(triangle.Cumulative, (origin, paid) => new Row(origin, age => Paid(paid, age))).ToList();
        List<string> notes = [];
        if (fitted is { Tail: { } tail, Factors: var factors })
        {
            rows.Add(new("Factor", age => Entry.Factor(age < factors.Count ? factors[age] : tail.Factor), IsFit: true));
            notes.Add("Each factor leads to the next age, and the last is the tail's.");
            if (fitted.SelectedFactors is { } selected)
            {
                notes.Add($"Selected factors: {string.Join(", ", selected.Select(each => $"{each.From}-{each.To}"))}.");
            }
        }

        if (triangle.LinksLeftOut.Count > 0)
        {
            notes.Add($"Links left out of the fit: {string.Join(", ", triangle.LinksLeftOut)}.");
        }

        return TableBuilder.Of(subject ?? "Cumulative amounts", rows)
            .Label("Origin", row => row.Name)
            .FigureForEach(triangle.Ages.Index(), age => age.Item, (row, age) => row.At(age.Index))
            .TotalRows(row => row.IsFit)
            .Note(notes.Count == 0 ? null : string.Join(' ', notes))
            .AsTriangle();
    }

    /// <param name="line">The line as it was fitted.</param>
    /// <param name="triangle">Its amounts.</param>
    /// <param name="refit">The line under a proposed change, whose factors and variances then end the table.</param>
    public static ReportTable LinkRatios(LineResult line, TriangleResult triangle, LineResult? refit = null)
    {
        var leftOut = triangle.LinksLeftOut.ToHashSet();
        Entry Ratio(int origin, int age)
        {
            var paid = triangle.Cumulative[origin];
            if (age + 1 >= paid.Count)
            {
                return Entry.Blank;
            }

            if (paid[age] is not ({ } from and not 0) || paid[age + 1] is not { } to)
            {
                return Entry.LinkRatio(null);
            }

            var link = new Link(triangle.Origins[origin], triangle.Ages[age], triangle.Ages[age + 1]);
            var heat = new Heat(link, leftOut.Contains(link), line.Diagnostics?.Residuals[origin][age]);
            return Entry.LinkRatio(to / from) with { Heat = heat };
        }

        var rows = triangle.Origins.Index().Where(origin => triangle.Cumulative[origin.Index].Count > 1)
            .Select(origin => new Row(origin.Item, age => Ratio(origin.Index, age))).ToList();
        var fit = refit ?? line;
        if (fit.Factors.Count > 0)
        {
            rows.Add(new("Factor", age => Entry.Factor(fit.Factors[age]), IsFit: true));
            if (fit.FittedFactors is { } beforeSelection)
            {
                rows.Add(new("Fitted", age => Entry.Factor(beforeSelection[age]), IsFit: true));
            }

            rows.Add(new("Variance", age => Entry.Significant(fit.SigmaSquared[age]), IsFit: true));
        }

        return TableBuilder.Of("Link ratios by origin and age", rows)
            .Label("Origin", row => row.Name)
            .FigureForEach(Enumerable.Range(0, triangle.Ages.Count - 1), triangle.Step, (row, age) => row.At(age))
            .TotalRows(row => row.IsFit)
            .Note(refit is null ? null : "The factors and variances are those with the change.")
            .AsTriangle();
    }

    private static Entry Paid(IReadOnlyList<double?> paid, int age) =>
        age < paid.Count ? Entry.Amount(paid[age]) with { IsStrong = age == paid.Count - 1 } : Entry.Blank;

    private sealed record Row(string Name, Func<int, Entry> At, bool IsFit = false);
}
