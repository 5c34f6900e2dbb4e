using ReserveRisk.Engine;
using ReserveRisk.Valuing;

namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>The triangle and its links. Each grid is a list of columns, so a cell is <c>Amounts[age][row]</c>.</summary>
/// <param name="Amounts">The cumulative amounts.</param>
/// <param name="Ratios">Every link ratio, whether or not it counts.</param>
/// <param name="Mask">1 or 0 by judgement, for the observed links and next year's.</param>
/// <param name="Weights">1 for the observed links that count.</param>
internal sealed record LinkBlocks(
    IReadOnlyList<Cells> Amounts, IReadOnlyList<Cells> Ratios, IReadOnlyList<Cells> Mask, IReadOnlyList<Cells> Weights)
{
    public static LinkBlocks Add(FormulaSheet sheet, TracedLine line)
    {
        var amounts = AddTriangle(sheet, line);
        string HasBothEnds(int row, int age) => $"COUNT({amounts[age][row]}:{amounts[age + 1][row]})=2";

        var ratios = ForEachLink(
            sheet.Down(
                "Link ratios",
                "Each amount over the one before it. A link has no ratio if it starts at or below zero, or if an end is missing. "
                + "A ratio in red does not count.",
                "Origin", line.Triangle.Origins),
            line, Quantity.Factor,
            (row, age) => $"IF(AND({HasBothEnds(row, age)},{amounts[age][row]}>0),"
                + $"{amounts[age + 1][row]}/{amounts[age][row]},\"\")");
        var mask = AddMask(sheet, line);
        var weights = ForEachLink(
            sheet.Down(
                "Links that count, w",
                "A link counts if the mask has a 1, both its ends are known, and it does not start below zero.",
                "Origin", line.Triangle.Origins),
            line, Quantity.Plain,
            (row, age) => $"IF(AND({mask[age][row]}=1,{HasBothEnds(row, age)},{amounts[age][row]}>=0),1,0)");

        sheet.MarkWhereZero(ratios, weights);
        sheet.MarkWhereZero(mask, mask);
        sheet.MarkWhereZero(weights, weights);
        return new LinkBlocks(amounts, ratios, mask, weights);
    }

    /// <summary>A grid with a formula for each observed link, given its row and the age at which it starts.</summary>
    public static IReadOnlyList<Cells> ForEachLink(
        Block block, TracedLine line, Quantity quantity, Func<int, int, string> formula) =>
        [.. line.Steps.Select((step, age) =>
            block.Formulas(step, quantity, row => age < line.LatestAge(row) ? formula(row, age) : null))];

    private static Cells[] AddTriangle(FormulaSheet sheet, TracedLine line)
    {
        var triangle = line.Triangle;
        var block = sheet.Down(
            $"Cumulative {ResultJson.Name(line.Result.Measure)} amounts, C",
            "The triangle that the run fitted. A blank input is a missing cell, which is not the same as zero.",
            "Origin", triangle.Origins);
        return [.. triangle.Ages.Select((label, age) => block.Add(
            label, sheet.Amount,
            row => age <= line.LatestAge(row) ? Content.Input(triangle.Cumulative[row][age]) : Content.Empty))];
    }

    private static Cells[] AddMask(FormulaSheet sheet, TracedLine line)
    {
        // What the data rules out is left to the formulas, so that it follows the triangle.
        var byJudgement = line.Result.Mask.Where(masked => masked.Cause is not (MaskCause.MissingEnd or MaskCause.FromNegative));
        var leftOut = byJudgement.Select(masked => (masked.Link.Origin, masked.Link.From)).ToHashSet();
        var note = "Type 0 to leave a link out of every formula, and 1 to take it in. In a row that is still developing, "
            + "the last entry is next year's link: with a 0 it is still paid, but will not move its column's factor.";
        if (line.Assumptions.Rules != new LinkRules())
        {
            note += " The line's rules chose some of these. They are inputs because the rules rank a column's links in several "
                + "passes, so the sheet does not choose again when an amount changes.";
        }

        var triangle = line.Triangle;
        var block = sheet.Down("Mask", note, "Origin", triangle.Origins);
        Content Entry(int row, int age) => age <= line.LatestAge(row)
            ? Content.Input(leftOut.Contains((triangle.Origins[row], triangle.Ages[age])) ? 0 : 1)
            : Content.Empty;
        return [.. line.Steps.Select((step, age) => block.Add(step, Quantity.Plain, row => Entry(row, age)))];
    }
}
