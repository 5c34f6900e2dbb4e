using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Mvc.Rendering;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;
using static ReserveRisk.Dashboard.Display.Markup;

namespace ReserveRisk.Dashboard.Forms;

/// <summary>A correlation matrix as a box for each pair of lines below the diagonal, or as an upload.</summary>
internal sealed class MatrixGrid(string prefix, CorrelationMatrix? held, IReadOnlyList<string> lines)
{
    private const int MostLines = 30;

    private readonly string[] names = [.. (held?.Lines ?? []).Union(lines)];

    private string UploadField => $"{prefix}.{SentFields.Upload}";

    public IHtmlContent Controls(SentFields sent, TagBuilder removeBox)
    {
        var html = new HtmlContentBuilder();
        if (names.Length is > 1 and <= MostLines)
        {
            var head = Tag("div", null, [Tag("b", null), .. names[..^1].Select(name => Tag("b", null, name))]);
            var rows = Enumerable.Range(1, names.Length - 1).Select(row => Tag("div", null, [
                Tag("b", null, names[row]),
                .. Enumerable.Range(0, row).Select(column => Box(sent, row, column))]));
            html.AppendHtml(Tag("div", "matrix", [head, .. rows]));
        }

        var help = "A text file or a workbook with the lines' names along its top and side. It replaces the whole matrix. "
            + $"With more than {MostLines} lines, this is the way to give one.";
        html.AppendHtml(Tag("div", "settings", RecordControls.Upload(UploadField, "Or from a file", help)));
        return held is null ? html : html.AppendHtml(removeBox);
    }

    /// <summary>A line whose boxes are all blank is not in the matrix.</summary>
    /// <exception cref="BadInputException">A pair lacks its correlation, or the file cannot be read.</exception>
    public CorrelationMatrix? Read(SentFields sent, SentFiles files)
    {
        if (sent.File(UploadField) is { } file)
        {
            var uploaded = files.Matrix(file);
            return uploaded.Lines.Except(lines).FirstOrDefault() is { } unknown
                ? throw new BadInputException($"The file names {unknown}, and there is no such line. Correct the name.")
                : uploaded;
        }

        if (sent.Removes(prefix))
        {
            return null;
        }

        var all = Enumerable.Range(0, names.Length).ToList();
        if (names.Length > MostLines || all.All(row => all.Take(row).All(column => Text(sent, row, column) == Held(row, column))))
        {
            return held;
        }

        var used = all.FindAll(row => all.Any(column => column != row && Text(sent, row, column).Length > 0));
        return used.Count == 0 ? null : new(
            used.ConvertAll(row => names[row]),
            [.. used.Select(row => used.ConvertAll(column => Correlation(sent, row, column)))]);
    }

    private double Correlation(SentFields sent, int row, int column)
    {
        if (row == column)
        {
            return 1;
        }

        return SettingText.Read(typeof(double), Text(sent, row, column)) is double correlation and >= -1 and <= 1
            ? correlation
            : throw new BadInputException($"Give a correlation from -1 to 1 between {names[row]} and {names[column]}.");
    }

    private TagBuilder Box(SentFields sent, int row, int column) =>
        RecordControls.Input("number", FieldOf(row, column), Text(sent, row, column))
            .With("step", "any").With("aria-label", $"{names[row]} and {names[column]}");

    private string FieldOf(int row, int column) => $"{prefix}.{Math.Max(row, column)}.{Math.Min(row, column)}";

    private string Text(SentFields sent, int row, int column) => sent.Text(FieldOf(row, column))?.Trim() ?? Held(row, column);

    private string Held(int row, int column) =>
        Math.Max(row, column) < held?.Lines.Count ? SettingText.Write(held.Rows[row][column]) : "";
}
