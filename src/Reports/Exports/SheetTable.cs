using ClosedXML.Excel;
using ReserveRisk.Reports.Presentation;

namespace ReserveRisk.Reports.Exports;

/// <summary>Renders tables on a worksheet. Figures are numbers with formats, text is text, and no cell holds a formula.</summary>
internal static class SheetTable
{
    // Excel's limit.
    private const int LongestText = 32_767;
    private const int NarrowestColumn = 11, WidestColumn = 70;

    private static readonly XLColor Ink = XLColor.FromHtml("#17324d");

    /// <summary>Writes the tables one below another.</summary>
    public static void Write(IXLWorksheet sheet, IReadOnlyList<ReportTable> tables)
    {
        var next = 1;
        foreach (var table in tables)
        {
            next = Add(sheet, next, table) + 1;
        }

        if (tables is [{ HasHeadings: true }])
        {
            sheet.SheetView.FreezeRows(2);
        }

        foreach (var column in tables.SelectMany(Widths).GroupBy(each => each.Column, each => each.Characters + 2))
        {
            sheet.Column(column.Key + 1).Width = Math.Clamp(column.Max(), NarrowestColumn, WidestColumn);
        }
    }

    public static IXLCell SetText(IXLCell target, string text)
    {
        // A leading apostrophe marks text, and is not part of it. With one, even editing the cell makes no formula.
        var kept = text.Length < LongestText ? text : $"{text[..(LongestText - 2)]}…";
        return target.SetValue(kept is ['=' or '+' or '-' or '@' or '\'', ..] ? $"'{kept}" : kept);
    }

    public static void SetTitle(IXLCell target, string title) =>
        SetText(target, title).Style.Font.SetBold().Font.SetFontSize(13).Font.SetFontColor(Ink);

    public static IXLStyle SetHeading(IXLCell target, string heading, XLAlignmentHorizontalValues side) =>
        SetText(target, heading).Style.Font.SetBold().Font.SetFontColor(XLColor.White)
            .Fill.SetBackgroundColor(Ink).Alignment.SetHorizontal(side);

    // Measured in characters, because fitting to the contents needs fonts that a server may lack. A list's words may run on
    // into the empty cells beside them.
    private static IEnumerable<(int Column, int Characters)> Widths(ReportTable table) => table.Rows
        .SelectMany(row => row.Entries.Index())
        .Where(each => table.HasHeadings || each.Index == 0 || each.Item.Value is not string)
        .Select(each => (each.Index, each.Item.Written.Length))
        .Concat(table.Columns.Select((column, index) => (index, column.Heading.Length)));

    /// <summary>Returns the first row after the table.</summary>
    private static int Add(IXLWorksheet sheet, int next, ReportTable table)
    {
        SetTitle(sheet.Cell(next++, 1), table.Title);
        if (table.HasHeadings)
        {
            AddHeadings(sheet.Row(next++), table);
        }

        foreach (var row in table.Rows)
        {
            foreach (var (index, entry) in row.Entries.Index())
            {
                Set(sheet.Cell(next, index + 1), entry, mayWrap: table.HasHeadings || index == 0);
            }

            if (row.IsTotal)
            {
                sheet.Range(next, 1, next, row.Entries.Count).Style.Font.SetBold().Border.SetTopBorder(XLBorderStyleValues.Thin);
            }

            next++;
        }

        if (table.Note is { } note)
        {
            SetText(sheet.Cell(next++, 1), note).Style.Font.SetItalic();
        }

        return next;
    }

    private static void AddHeadings(IXLRow row, ReportTable table)
    {
        foreach (var (index, column) in table.Columns.Index())
        {
            var side = column.Kind == ColumnKind.Figure ? XLAlignmentHorizontalValues.Right : XLAlignmentHorizontalValues.Left;
            SetHeading(row.Cell(index + 1), column.Heading, side);
        }
    }

    private static void Set(IXLCell target, Entry entry, bool mayWrap)
    {
        switch (entry.Value)
        {
            case double number:
                target.SetValue(number).Style.NumberFormat.Format = NumberFormat(entry, number);
                break;
            case DateOnly date when date.Year > 1900:
                target.SetValue(date.ToDateTime(default)).Style.NumberFormat.SetFormat("yyyy-mm-dd")
                    .Alignment.SetHorizontal(XLAlignmentHorizontalValues.Left);
                break;
            case not null:
                if (mayWrap && entry.Written.Length > WidestColumn)
                {
                    target.Style.Alignment.WrapText = true;
                }

                SetText(target, entry.Written);
                break;
        }
    }

    private static string NumberFormat(Entry entry, double value)
    {
        static string Signed(string format) => $"+{format};-{format};{format}";
        var decimals = entry.Written.Split('.') is [_, var fraction] ? fraction.Count(char.IsAsciiDigit) : 0;
        var number = decimals == 0 ? "#,##0" : $"#,##0.{new string('0', decimals)}";
        return entry.Style switch
        {
            Style.Change => Signed(number),
            Style.Percent or Style.Percentile when entry.Written[0] is not ('<' or '>') => $"{number}%",
            Style.Percentile => "0.00%",
            Style.PercentChange => Signed($"{number}%"),
            Style.Significant when Math.Abs(value) is > 0 and < 0.001 => "0.00E+00",
            _ => number,
        };
    }
}
