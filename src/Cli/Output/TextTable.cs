using ReserveRisk.Reports.Presentation;
using Spectre.Console;

namespace ReserveRisk.Cli.Output;

/// <summary>Renders a table on standard output. Its entries are text, never markup.</summary>
internal static class TextTable
{
    // Nothing may be wrapped or cut to fit, so the table is laid out as if the terminal were this wide.
    private const int Width = 1_000_000;

    public static void Print(this ReportTable table) => Terminal.Lines(Block(table));

    /// <summary>The table with its title and its note, unless it has no rows.</summary>
    public static IEnumerable<string> Block(ReportTable table)
    {
        if (table.Rows.Count == 0)
        {
            return [];
        }

        var note = table.For(Media.Terminal).Note;
        return ["", table.Title, .. Lines(table), .. note is null ? [] : Prose.Wrapped(note)];
    }

    public static IEnumerable<string> Lines(ReportTable whole)
    {
        var table = whole.For(Media.Terminal);
        var grid = new Table { Border = TableBorder.Simple, ShowHeaders = table.HasHeadings };
        foreach (var column in table.Columns)
        {
            var side = column.Kind == ColumnKind.Figure ? Justify.Right : Justify.Left;
            grid.AddColumn(new Spectre.Console.TableColumn(new Text(Terminal.Plain(column.Heading))) { Alignment = side });
        }

        foreach (var row in table.Rows)
        {
            grid.AddRow(row.Entries.Select(Cell));
        }

        using var text = new StringWriter();
        var console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Ansi = AnsiSupport.No,
            ColorSystem = ColorSystemSupport.NoColors,
            Out = new AnsiConsoleOutput(text),
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = Width;
        console.Profile.Capabilities.Unicode = true;
        console.Write(grid);
        return text.ToString().Split('\n').Select(line => line.TrimEnd()).Where(line => line.Length > 0);
    }

    // Each line of the details is marked, so that users' text cannot pass for a row.
    private static Text Cell(Entry entry)
    {
        var details = entry.Details?.ReplaceLineEndings("\n").Split('\n').Select(line => $"| {line}") ?? [];
        return new(string.Join('\n', details.Prepend(entry.WithAside).Select(Terminal.Plain)));
    }
}
