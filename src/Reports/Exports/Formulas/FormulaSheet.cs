using ClosedXML.Excel;
using ReserveRisk.Pipeline.Audit;

namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>A worksheet of titled blocks, written from the top down, with the largest relative difference in B2.</summary>
internal sealed class FormulaSheet
{
    private const string Rounding = "1E-8";
    private const int LabelWidth = 50, NarrowestColumn = 16, NoteWidth = 150, RowHeight = 15;

    private static readonly XLColor InputInk = XLColor.FromHtml("#0000c0"), InputPaper = XLColor.FromHtml("#fff8dc");
    private static readonly XLColor StoredPaper = XLColor.FromHtml("#e4e9ee"), Muted = XLColor.FromHtml("#55616d");

    private readonly IXLWorksheet sheet;
    private readonly Dictionary<(Role, string Format), IXLStyle> styles = [];
    private int nextRow = 1;

    /// <param name="sheet">An empty worksheet.</param>
    /// <param name="title">For its first cell.</param>
    /// <param name="largestAmount">It sets the amounts' decimals and the columns' width.</param>
    public FormulaSheet(IXLWorksheet sheet, string title, double largestAmount)
    {
        this.sheet = sheet;
        Amount = Quantity.AmountUpTo(largestAmount);
        sheet.ColumnWidth = Math.Max(NarrowestColumn, $"{largestAmount:N0}".Length + 4);
        sheet.Column(1).Width = LabelWidth;
        sheet.SheetView.Freeze(2, 1);
        SheetTable.SetTitle(sheet.Cell(nextRow++, 1), title);
        LargestDifference = new Cells(AddRow("Largest relative difference from the stored figures"), 2, 1, Direction.Across);
    }

    public string Name => sheet.Name;

    public Quantity Amount { get; }

    public Cells LargestDifference { get; }

    public List<Cells> RelativeDifferences { get; } = [];

    public List<Cells> Conditions { get; } = [];

    public int FormulaCount { get; private set; }

    /// <summary>Says what each look of a cell means.</summary>
    public void AddKey()
    {
        var row = AddRow("Key");
        Role[] roles = [Role.Input, Role.Formula, Role.Stored];
        foreach (var (index, role) in roles.Index())
        {
            var cell = SheetTable.SetText(sheet.Cell(row, 2 + index), $"{role}");
            Dress(cell.Style, role).Alignment.SetHorizontal(XLAlignmentHorizontalValues.Right);
        }

        AddNote("Change an input, and the formulas follow. The stored figures are the run's, and no result is worked out from "
            + "them. A relative difference is the difference over the stored figure, or over a floor where that figure is all "
            + "but zero.");
    }

    public void AddCorrections(IEnumerable<Correction> corrections)
    {
        foreach (var correction in corrections)
        {
            AddNote("The formulas include a correction that was made after this run, so they may differ from it. "
                + correction.Description);
        }
    }

    /// <summary>Sentences, cut into rows, since a cell cannot be made to fit its text without fonts.</summary>
    public void AddNote(string note)
    {
        var rest = note;
        while (rest.Length > 0)
        {
            var space = rest.Length > NoteWidth ? rest.LastIndexOf(' ', NoteWidth) : -1;
            var length = space > 0 ? space : rest.Length;
            SheetTable.SetText(sheet.Cell(nextRow++, 1), rest[..length]).Style.Font.SetItalic().Font.SetFontColor(Muted);
            rest = rest[length..].TrimStart();
        }
    }

    /// <summary>A block with a row for each item. Its columns may still be added after later blocks have begun.</summary>
    public Block Down(string title, string note, string itemName, IReadOnlyList<string> items)
    {
        Begin(title, note);
        var headingRow = nextRow++;
        SetHeading(headingRow, 1, itemName);
        foreach (var item in items)
        {
            AddRow(item);
        }

        return new Block(this, headingRow, items.Count, Direction.Down);
    }

    /// <summary>A block with a column for each item. It ends where the next block begins.</summary>
    public Block Across(string title, string note, string itemName, IReadOnlyList<string> items)
    {
        Begin(title, note);
        var headingRow = nextRow++;
        foreach (var (index, heading) in items.Prepend(itemName).Index())
        {
            SetHeading(headingRow, 1 + index, heading);
        }

        return new Block(this, headingRow, items.Count, Direction.Across);
    }

    /// <summary>A block of single figures.</summary>
    public Block Steps(string title, string note) => Across(title, note, "Step", ["Figure"]);

    /// <summary>Returns the row's number.</summary>
    public int AddRow(string label)
    {
        SheetTable.SetText(sheet.Cell(nextRow, 1), label);
        return nextRow++;
    }

    public void SetHeading(int row, int column, string heading)
    {
        var side = column == 1 ? XLAlignmentHorizontalValues.Left : XLAlignmentHorizontalValues.Right;
        SheetTable.SetHeading(sheet.Cell(row, column), heading, side).Alignment.SetWrapText();

        // Words break early, so a line holds fewer letters than the column is wide.
        var lines = column == 1 ? 1 : 1 + (heading.Length / (NarrowestColumn - 2));
        if (lines > 1)
        {
            sheet.Row(row).Height = Math.Max(sheet.Row(row).Height, RowHeight * Math.Min(lines, 5));
        }
    }

    public void Set(int row, int column, Content content, Quantity quantity)
    {
        if (content.Role == Role.Empty)
        {
            return;
        }

        var cell = sheet.Cell(row, column);
        if (content.Role == Role.Formula)
        {
            cell.FormulaA1 = content.Text;
            FormulaCount++;
        }
        else if (content.Number is { } number)
        {
            cell.Value = number;
        }

        // Copying a whole style is several times quicker than setting its parts.
        if (styles.TryGetValue((content.Role, quantity.Format), out var style))
        {
            cell.Style = style;
        }
        else
        {
            styles[(content.Role, quantity.Format)] = Dress(cell.Style, content.Role).NumberFormat.SetFormat(quantity.Format);
        }

        if (content.Role == Role.Words)
        {
            SheetTable.SetText(cell, content.Text!);
        }
    }

    /// <summary>Turns the cells of a grid red where those in the same place of another grid are 0.</summary>
    public void MarkWhereZero(IReadOnlyList<Cells> grid, IReadOnlyList<Cells> flags)
    {
        var corner = flags[0][0];
        var area = sheet.Range($"{grid[0][0]}:{grid[^1][grid[^1].Count - 1]}");
        area.AddConditionalFormat().WhenIsTrue($"AND(ISNUMBER({corner}),{corner}=0)")
            .Font.SetFontColor(XLColor.Red).Font.SetBold();
    }

    /// <summary>Fills the top of the sheet, once every comparison is known.</summary>
    public void Finish()
    {
        var verdict = $"IF({LargestDifference}<{Rounding},\"The formulas give the stored figures, to within rounding.\","
            + "\"The formulas do not give the stored figures. "
            + "Unless an input was changed or a correction is named, replay the run.\")";
        if (Conditions.Count > 0)
        {
            verdict = $"IF(AND({string.Join(',', Conditions)}),{verdict},"
                + "\"ReserveRisk would refuse this line as it now stands. Look for the condition that is FALSE.\")";
        }

        var row = LargestDifference.Row;
        Set(row, 2, Content.Formula($"MAX({string.Join(',', RelativeDifferences)})"), Quantity.Difference);
        sheet.Cell(row, 3).SetFormulaA1(verdict).Style.Alignment.SetIndent(1);
        sheet.Range(row, 1, row, 3).Style.Font.SetBold();
    }

    private static IXLStyle Dress(IXLStyle style, Role role) => role switch
    {
        Role.Input => style.Font.SetFontColor(InputInk).Fill.SetBackgroundColor(InputPaper),
        Role.Stored => style.Fill.SetBackgroundColor(StoredPaper),
        Role.Words => style.Alignment.SetIndent(1),
        _ => style,
    };

    private void Begin(string title, string note)
    {
        nextRow++;
        SheetTable.SetTitle(sheet.Cell(nextRow++, 1), title);
        AddNote(note);
    }
}
