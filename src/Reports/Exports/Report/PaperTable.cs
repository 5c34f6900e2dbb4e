using ReserveRisk.Reports.Presentation;

namespace ReserveRisk.Reports.Exports.Report;

/// <summary>Renders a table in the report.</summary>
internal static class PaperTable
{
    // A longer table may break across pages.
    private const int MostRowsKeptTogether = 25;

    public static void AddTable(this ReportPage page, ReportTable whole)
    {
        var table = whole.For(Media.Report);
        if (table.Rows.Count == 0)
        {
            return;
        }

        string[] sides = [.. table.Columns.Select((column, index) =>
            column.Kind == ColumnKind.Figure || table.Rows.All(row => row.Entries[index].IsFigure) ? "figure" : "words")];
        page.Add($"<div class=\"block {(table.Rows.Count <= MostRowsKeptTogether ? "short" : "long")}\"><h3>{table.Title}</h3>");
        page.AddTrusted("<table><thead><tr>");
        foreach (var (column, side) in table.HasHeadings ? table.Columns.Zip(sides) : [])
        {
            page.Add($"<th scope=\"col\" class=\"{side}\">{column.Heading}</th>");
        }

        page.AddTrusted("</tr></thead><tbody>");
        foreach (var row in table.Rows)
        {
            page.AddTrusted(row.IsTotal ? "<tr class=\"total\">" : "<tr>");
            foreach (var (entry, side) in row.Entries.Zip(sides))
            {
                if (side == "words" && entry.Aside is { } aside)
                {
                    page.Add($"<td class=\"words\">{entry.Written} <span class=\"aside\">({aside})</span></td>");
                }
                else
                {
                    page.Add($"<td class=\"{side}\">{entry.WithAside}</td>");
                }
            }

            page.AddTrusted("</tr>");
        }

        page.Add($"</tbody></table><p class=\"note\">{table.Note}</p></div>");
    }
}
