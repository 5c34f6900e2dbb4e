using static System.FormattableString;

namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>
/// A table whose items, such as origins or ages, run down or across. Each call adds one labelled quantity for all of them: a
/// column if they run down, and a row if they run across.
/// </summary>
internal sealed class Block(FormulaSheet sheet, int headingRow, int items, Direction direction)
{
    private int nextColumn = 2;

    public Cells Formulas(string label, Quantity quantity, Func<int, string?> formula) =>
        Add(label, quantity, item => Content.Formula(formula(item)));

    public Cells Inputs(string label, Quantity quantity, Func<int, double?> number) =>
        Add(label, quantity, item => Content.Input(number(item)));

    public Cells Add(string label, Quantity quantity, Func<int, Content> content) =>
        Fill(Place(label, items), quantity, content);

    /// <summary>For formulas that refer to their own neighbours.</summary>
    public Cells Recursion(string label, Quantity quantity, Func<Cells, int, string?> formula)
    {
        var cells = Place(label, items);
        return Fill(cells, quantity, item => Content.Formula(formula(cells, item)));
    }

    /// <summary>One figure on a row of its own.</summary>
    public Cells Formula(string label, Quantity quantity, string formula) =>
        Fill(Place(label, 1), quantity, _ => Content.Formula(formula));

    /// <inheritdoc cref="Formula"/>
    public Cells Input(string label, Quantity quantity, double number) =>
        Fill(Place(label, 1), quantity, _ => Content.Input(number));

    /// <summary>Something without which the product refuses a line. The top of the sheet says whether all of them hold.</summary>
    public void Condition(string label, string formula) => sheet.Conditions.Add(Formula(label, Quantity.Plain, formula));

    /// <summary>Adds the stored figures and the two differences, for the items that have a stored figure.</summary>
    public void Compare(string label, Quantity quantity, Cells live, Func<int, double?> figure)
    {
        Cells Each(string heading, Func<int, string> formula) => Fill(
            Place(heading, live.Count), Quantity.Difference,
            item => Content.Formula(figure(item) is null ? null : formula(item)));

        var stored = Fill(Place(label, live.Count), quantity, item => Content.Stored(figure(item)));
        var difference = Each("Difference", item => $"{live[item]}-{stored[item]}");
        sheet.RelativeDifferences.Add(Each(
            "Relative difference", item => Invariant($"ABS({difference[item]})/MAX(ABS({stored[item]}),{quantity.Floor:G3})")));
    }

    private Cells Place(string label, int count)
    {
        if (direction == Direction.Across)
        {
            return new Cells(sheet.AddRow(label), 2, count, direction);
        }

        sheet.SetHeading(headingRow, nextColumn, label);
        return new Cells(headingRow + 1, nextColumn++, count, direction);
    }

    private Cells Fill(Cells cells, Quantity quantity, Func<int, Content> content)
    {
        for (var item = 0; item < cells.Count; item++)
        {
            sheet.Set(cells.RowOf(item), cells.ColumnOf(item), content(item), quantity);
        }

        return cells;
    }
}
