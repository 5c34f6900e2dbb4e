using ReserveRisk.Reports.Tables;

namespace ReserveRisk.Cli.Output;

/// <summary>Prints the tables that the terminal shares with the exports.</summary>
internal static class TablePrinter
{
    /// <param name="table">Printed with its title and its note, unless it has no rows.</param>
    /// <param name="scale">The size of the amounts that it stands among; by default its own.</param>
    public static void Print(Table table, double? scale = null)
    {
        if (table.Rows.Count == 0)
        {
            return;
        }

        Terminal.Line();
        Terminal.Line(table.Title);
        PrintRows(table, scale);
        if (table.Note is { } note)
        {
            Terminal.Line(note);
        }
    }

    public static void PrintRows(Table table, double? scale = null)
    {
        var columns = Enumerable.Range(0, table.Headers.Count).ToList();
        var text = new TextTable(columns.TakeWhile(column => !table.IsNumeric(column)).Count(), table.Headers);
        foreach (var row in table.Rows)
        {
            text.Row(columns.Select(column => row.ElementAtOrDefault(column).Show(scale ?? table.Scale)));
        }

        text.Print();
    }
}
