using System.Globalization;
using System.Text.RegularExpressions;

namespace ReserveRisk.Intake.Tables;

/// <summary>
/// A rectangle of cells. Rows count from 1 and columns from 0, as in <see cref="Row"/>; both ends belong to it.
/// </summary>
internal readonly record struct Area(int Top, int Left, int Bottom = Area.Open, int Right = Area.Open)
{
    /// <summary>An edge that lies wherever the table ends.</summary>
    public const int Open = int.MaxValue;

    public static string Letters(int column) =>
        (column < 26 ? "" : Letters((column / 26) - 1)) + (char)('A' + (column % 26));

    public override string ToString() => Right == Open
        ? $"{Letters(Left)}{Top}"
        : $"{Letters(Left)}{Top}:{Letters(Right)}{(Bottom == Open ? "" : Bottom)}";
}

/// <summary>
/// A table's place, as a spreadsheet writes it: <c>B5:K14</c>; <c>B5:K</c>, down to the last row; <c>B5</c>, the table that
/// begins there; or <c>B1:K1,B12:K20</c>, a table in several parts.
/// </summary>
internal sealed partial class CellRange(params IReadOnlyList<Area> areas)
{
    public IReadOnlyList<Area> Areas => areas;

    /// <summary>The smallest rectangle that holds all of it.</summary>
    public Area Bounds { get; } =
        new(areas.Min(a => a.Top), areas.Min(a => a.Left), areas.Max(a => a.Bottom), areas.Max(a => a.Right));

    public bool IsCorner => Bounds.Right == Area.Open;

    /// <summary>The range, or null if the text is none.</summary>
    public static CellRange? Parse(string text)
    {
        List<Area> areas = [];
        foreach (var part in text.Replace("$", "").ToUpperInvariant().Split([',', ';'], StringSplitOptions.TrimEntries))
        {
            if (Notation().Match(part) is not { Success: true, Groups: var groups })
            {
                return null;
            }

            int RowIn(int group) => groups[group].Success
                ? int.Parse(groups[group].Value, CultureInfo.InvariantCulture)
                : Area.Open;
            int ColumnIn(int group) =>
                groups[group].Success ? groups[group].Value.Aggregate(0, (sum, c) => (26 * sum) + (c - 'A' + 1)) - 1 : Area.Open;
            var area = new Area(RowIn(2), ColumnIn(1), RowIn(4), ColumnIn(3));
            if (area.Top < 1 || area.Bottom < area.Top || area.Right < area.Left)
            {
                return null;
            }

            areas.Add(area);
        }

        return new(areas);
    }

    /// <summary>The rows with every cell outside the range blank, so that each cell keeps its place for the messages.</summary>
    public IEnumerable<Row> Crop(IEnumerable<Row> rows)
    {
        foreach (var row in rows.SkipWhile(row => row.Number < Bounds.Top).TakeWhile(row => row.Number <= Bounds.Bottom))
        {
            if (areas is [{ Left: 0 } only] && row.Cells.Length - 1 <= only.Right)
            {
                yield return row;
                continue;
            }

            var cells = row.Cells.Select((cell, column) => Holds(row.Number, column) ? cell : Cell.Blank);
            if (Row.Of(row.Number, [.. cells]) is { } cropped)
            {
                yield return cropped;
            }
        }
    }

    public override string ToString() => string.Join(',', areas);

    public bool Holds(int row, int column) =>
        areas.Any(area => row >= area.Top && row <= area.Bottom && column >= area.Left && column <= area.Right);

    [GeneratedRegex("^([A-Z]{1,3})([0-9]{1,9})(?::([A-Z]{1,3})([0-9]{1,9})?)?$")]
    private static partial Regex Notation();
}
