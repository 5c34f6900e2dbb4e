using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Mvc.Rendering;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;
using static ReserveRisk.Dashboard.Display.Markup;

namespace ReserveRisk.Dashboard.Display;

/// <summary>Renders a table on a page. Its first column heads the rows, and it scrolls sideways where it must.</summary>
internal static class HtmlTable
{
    /// <param name="whole">The table.</param>
    /// <param name="ticked">For a form: the links that are ticked. Each link ratio in the fit then has a box.</param>
    public static IHtmlContent ToHtml(this ReportTable whole, IReadOnlyCollection<string>? ticked = null)
    {
        var table = whole.For(Media.Page);
        var head = table.Columns.Select(column => Tag("th", StyleOf(column), column.Heading).With("scope", "col"));
        TagBuilder Cell(Entry entry, int index) => index == 0
            ? Tag("th", StyleOf(table.Columns[index]), entry.ToHtml(ticked)).With("scope", "row")
            : Tag("td", StyleOf(table.Columns[index]) + WashOf(entry), entry.ToHtml(ticked));
        var body = table.Rows.Select(row => Tag("tr", row.IsTotal ? "total" : null, row.Entries.Select(Cell)));
        var headings = table.HasHeadings ? Tag("thead", null, Tag("tr", null, head)) : null;
        var grid = Tag("table", null, Tag("caption", null, table.Title), headings, Tag("tbody", null, body));
        var frame = Tag("div", StyleOf(table), grid).With("tabindex", "0").With("role", "group").With("aria-label", table.Title);
        return table.Note is null ? frame : new HtmlContentBuilder().AppendHtml(frame).AppendHtml(Tag("p", "aside", table.Note));
    }

    /// <summary>One page of the table's rows.</summary>
    public static IHtmlContent ToHtml(this ReportTable table, Paged page) => table.Slice(page.Skipped, page.Size).ToHtml();

    public static IHtmlContent ToHtml(this Entry entry, IReadOnlyCollection<string>? ticked = null)
    {
        var html = new HtmlContentBuilder().AppendHtml(Value(entry, ticked));
        if (entry.Aside is { } aside)
        {
            html.Append(" ").AppendHtml(Tag("small", null, aside));
        }

        if (entry.Details is { } details)
        {
            html.AppendHtml(Tag("details", null, Tag("summary", null, "Details"), Tag("pre", null, details)));
        }

        return html;
    }

    private static IHtmlContent Value(Entry entry, IReadOnlyCollection<string>? ticked) => entry switch
    {
        { LeadsTo: { } place } => Anchor(Links.To(place), entry.Typeset),
        { Tone: { } tone } => Badge.Of(tone, entry.Typeset),
        { Heat: { } heat } => HeatMap.Ratio(heat, entry.Typeset, ticked),
        { Style: Style.Code, InFull: { } whole } => Tag("code", null, entry.Written).With("title", whole),
        { Style: Style.Code } => Tag("code", null, entry.Written),
        { IsStrong: true } => Tag("b", null, entry.Typeset),
        _ => new HtmlContentBuilder().Append(entry.Typeset),
    };

    private static string WashOf(Entry entry) => entry.Wash is { } tone ? $" wash-{ResultJson.Name(tone)}" : "";

    private static string StyleOf(TableColumn column) => ResultJson.Name(column.Kind);

    private static string StyleOf(ReportTable table)
    {
        if (table.Rows.Any(row => row.Entries.Any(entry => entry.Heat is not null)))
        {
            return "scroll triangle heat-map";
        }

        return table.IsTriangle ? "scroll triangle" : "scroll";
    }
}
