using ClosedXML.Excel;

namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>A run of cells in one row or one column, as a formula refers to them. As text it is the whole run.</summary>
internal sealed record Cells(int Row, int Column, int Count, Direction Direction)
{
    public string this[int index] => $"{XLHelper.GetColumnLetterFromNumber(ColumnOf(index))}{RowOf(index)}";

    public int RowOf(int index) => Direction == Direction.Down ? Row + index : Row;

    public int ColumnOf(int index) => Direction == Direction.Across ? Column + index : Column;

    public Cells Part(int first, int count) => new(RowOf(first), ColumnOf(first), count, Direction);

    /// <summary>As another sheet refers to them.</summary>
    public string On(FormulaSheet sheet) => $"'{sheet.Name}'!{this}";

    public override string ToString() => Count == 1 ? Fixed(0) : $"{Fixed(0)}:{Fixed(Count - 1)}";

    private string Fixed(int index) => $"${XLHelper.GetColumnLetterFromNumber(ColumnOf(index))}${RowOf(index)}";
}

internal enum Direction
{
    Down,
    Across,
}
