using System.Globalization;
using System.Net;
using System.Text.Encodings.Web;
using System.Text.RegularExpressions;
using ClosedXML.Excel;
using ReserveRisk.Cli.Output;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Reports.Exports;
using ReserveRisk.Reports.Exports.Report;
using ReserveRisk.Reports.Presentation;

namespace ReserveRisk.Reports.Tests;

/// <summary>A table as each medium really renders it, read back as rows of text with the headings first.</summary>
internal static partial class Rendered
{
    public static string[][] OnPage(ReportTable table)
    {
        using var html = new StringWriter();
        table.ToHtml().WriteTo(html, HtmlEncoder.Default);
        return FromHtml(html.ToString());
    }

    public static string[][] InReport(ReportTable table)
    {
        var page = new ReportPage();
        page.AddTable(table);
        return FromHtml(page.ToString());
    }

    /// <summary>Columns are told apart by the space between them, so blank entries are lost.</summary>
    public static string[][] InTerminal(ReportTable table) =>
        [.. TextTable.Lines(table).Where(line => !line.Contains('─')).Select(line => ColumnGap().Split(line.Trim()))];

    /// <summary>As the cells' own number formats show them.</summary>
    public static string[][] InWorkbook(ReportTable table)
    {
        using var book = new XLWorkbook();
        var sheet = book.AddWorksheet();
        SheetTable.Write(sheet, [table]);
        return [.. sheet.Rows(2, 2 + table.Rows.Count).Select(row => row.Cells(1, table.Columns.Count)
            .Select(cell => cell.GetFormattedString(CultureInfo.InvariantCulture)).ToArray())];
    }

    private static string[][] FromHtml(string html) => [.. HtmlRow().Matches(html).Select(row => HtmlCell().Matches(row.Value)
        .Select(cell => WebUtility.HtmlDecode(HtmlTag().Replace(cell.Groups[1].Value, "")).Replace('−', '-')).ToArray())];

    [GeneratedRegex("<tr.*?</tr>", RegexOptions.Singleline)]
    private static partial Regex HtmlRow();

    [GeneratedRegex("<t[hd] [^>]*>(.*?)</t[hd]>", RegexOptions.Singleline)]
    private static partial Regex HtmlCell();

    [GeneratedRegex("<[^>]*>")]
    private static partial Regex HtmlTag();

    [GeneratedRegex(" {2,}")]
    private static partial Regex ColumnGap();
}
