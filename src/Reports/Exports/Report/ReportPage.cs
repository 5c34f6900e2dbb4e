using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;
using ReserveRisk.Reports.Tables;

namespace ReserveRisk.Reports.Exports.Report;

/// <summary>HTML in the making. Every value that is interpolated into it is encoded, so users' text stays text.</summary>
internal sealed class ReportPage
{
    private readonly StringBuilder html = new();

    public void Add(Fragment fragment) => html.Append(fragment.Html).Append('\n');

    /// <summary>For the product's own text alone.</summary>
    public void AddTrusted(string markup) => html.Append(markup).Append('\n');

    public void Add(Table table)
    {
        if (table.Rows.Count == 0)
        {
            return;
        }

        string Class(int column) =>
            table.IsNumeric(column) && (table.Headers.Count > 0 || table.Rows.All(row => row[column].Value is double))
            ? "figure"
            : "words";
        string[] classes = [.. Enumerable.Range(0, table.Rows.Max(row => row.Length)).Select(Class)];
        Add($"<div class=\"block {(table.Rows.Count <= 25 ? "short" : "long")}\"><h3>{table.Title}</h3>");
        Add($"<table class=\"{(table.EndsWithTotal ? "totalled" : "")}\"><thead><tr>");
        foreach (var (column, header) in table.Headers.Index())
        {
            Add($"<th scope=\"col\" class=\"{classes[column]}\">{header}</th>");
        }

        AddTrusted("</tr></thead><tbody>");
        foreach (var row in table.Rows)
        {
            AddTrusted("<tr>");
            foreach (var (column, kind) in classes.Index())
            {
                Add($"<td class=\"{kind}\">{row.ElementAtOrDefault(column).Show(table.Scale)}</td>");
            }

            AddTrusted("</tr>");
        }

        Add($"</tbody></table><p class=\"note\">{table.Note}</p></div>");
    }

    public override string ToString() => html.ToString();

    [InterpolatedStringHandler]
    internal readonly struct Fragment(int literalLength, int formattedCount)
    {
        public StringBuilder Html { get; } = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string literal) => Html.Append(literal);

        // Bidirectional controls would reverse the figures that follow a name.
        public void AppendFormatted<T>(T value, string? format = null) => Html.Append(WebUtility.HtmlEncode(string.Concat(
            (value is IFormattable number ? number.ToString(format, CultureInfo.InvariantCulture) : $"{value}")
            .Where(c => c is not ((>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069'))))));
    }
}
