using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>Picks the tables of a file that hold claims: one for each sheet, unless the user asks for each table.</summary>
internal static class TableChoice
{
    /// <summary>What --by takes to make a line of each table on a sheet.</summary>
    public const string ByTitle = "title";

    public static (List<Table> Tables, List<Notice> Notices) Choose(IEnumerable<Sheet> sheets, ReadOptions options)
    {
        List<Table> tables = [];
        List<string> names = [], skipped = [], doubtful = [];
        var hasRows = false;
        foreach (var sheet in sheets)
        {
            names.Add(sheet.Name ?? "");
            if (
                options.Sheet is not null
                && !string.Equals(sheet.Name?.Trim(), options.Sheet.Trim(), StringComparison.OrdinalIgnoreCase))
            {
                continue;
            }

            var head = sheet.Rows.Take(LongHeader.RowsLookedAt).ToList();
            var found = sheet.IsHidden && options.Sheet is null ? [] : Find(sheet, head, options);
            var numbers = head.Sum(row => row.Cells.Count(cell => AmountText.Of(cell).IsNumber));
            hasRows |=
                head.Count > 1 && head.Skip(1).Any(row => row.Text.Any(char.IsAsciiDigit) && WideHeader.Find(row).Count == 0);
            tables.AddRange(found);
            (numbers < 10 ? skipped : doubtful).AddRange(
                found.Count > 0 ? [] : [sheet.Form + (sheet.IsHidden ? " (hidden)" : "")]);
        }

        if (tables.Count == 0)
        {
            throw new BadInputException(NothingFound(names, hasRows, options));
        }

        var chosen = Narrow(tables, options);
        skipped.AddRange(tables.Except(chosen).Select(table => table.Description));
        List<Notice> notices = [];
        notices.AddRange(
            skipped.Count == 0 ? [] : [LeftOut.Notice(Severity.Info, "Other sheets and tables were not read.", skipped)]);
        notices.AddRange(
            doubtful.Count == 0
                ? []
                :
                [
                    LeftOut.Notice(
                        Severity.Warning,
                        "These sheets hold numbers, but are hidden or have no triangle that could be found. Try --sheet.",
                        doubtful),
                ]);
        return (chosen, notices);
    }

    private static List<Table> Find(Sheet sheet, List<Row> head, ReadOptions options)
    {
        if (LongHeader.Find(head, options) is { } header)
        {
            return [new(sheet, header, null)];
        }

        // A sheet too long to have been seen whole is worth holding in memory only if it begins like a wide table.
        if (
            options.Layout is Layout.Long or Layout.Payments
            || (head.Count == LongHeader.RowsLookedAt && Blocks.Find(head, options).Count == 0))
        {
            return [];
        }

        var cells = 0L;
        var rows = sheet.Rows.Select(row => (cells += row.Cells.Length) <= FileLimits.GridCells ? row : throw new BadInputException(
            $"A table of triangles may have {FileLimits.GridCells:N0} cells, the limit. Give the amounts one row a cell instead."));
        return [.. Blocks.Find([.. rows], options).Select(block => new Table(sheet, null, block))];
    }

    private static List<Table> Narrow(List<Table> tables, ReadOptions options)
    {
        tables = options.Value is { } value ? Titled(tables, value) : tables;
        tables = Prefer(tables, table => table.Block?.HoldsRatios != true);
        tables = Prefer(tables, table => !table.IsNamedAsOther);
        tables = Prefer(tables, table => !new Words(table.Sheet.Name ?? "").Has(Vocabulary.AllLines));
        if (options.Cumulative is { } cumulative)
        {
            tables = Prefer(tables, table => table.Captions.All(words => Vocabulary.SaysCumulative(words) != !cumulative));
        }
        else if (tables[0].Block?.HoldsRatios == true)
        {
            throw new BadInputException(
                "The table looks like link ratios, not amounts. If they are amounts, give --cumulative or --incremental.");
        }

        if (options.By is [ByTitle])
        {
            return tables;
        }

        if (tables.GroupBy(table => table.Sheet).FirstOrDefault(sheet => sheet.Count() > 1) is { } crowded)
        {
            throw new BadInputException(
                $"There are several tables: {Described(crowded)}. Choose one by a word of its title with --value, "
                + $"or give --by {ByTitle} to make each a line.");
        }

        // Sheets of paid and of incurred amounts, or of cumulative and of incremental ones, are one line twice.
        return tables.Count(table => table.IsNamedAsView) > 1 || tables.DistinctBy(table => table.Measure).Count() > 1
            ? throw new BadInputException(
                $"The sheets may show the same claims in different ways: {Described(tables)}. Choose with --sheet, or with "
                + "--value and a word such as paid.")
            : tables;
    }

    /// <summary>The wide tables that --value names. In a long table it names a column, so those are kept.</summary>
    private static List<Table> Titled(List<Table> tables, string value)
    {
        var wanted = new Words(value);
        var named = tables.FindAll(table => table.Long is not null
            || table.Captions.Any(caption => caption.Joined.Contains(wanted.Joined, StringComparison.Ordinal)));
        named = named.Count > 0 ? named : tables.FindAll(table => table.Measure == Vocabulary.SaysMeasure(wanted));
        return named.Count > 0
            ? [.. named.GroupBy(table => table.Sheet).SelectMany(sheet =>
                Prefer([.. sheet], table => table.Captions.Any(caption => caption.Joined == wanted.Joined)))]
            : throw new BadInputException(
                $"--value {Faults.Quote(value)} is in the title of no table. There is {Described(tables)}.");
    }

    private static List<Table> Prefer(List<Table> tables, Predicate<Table> test) =>
        tables.FindAll(test) is { Count: > 0 } kept ? kept : tables;

    private static string Described(IEnumerable<Table> tables) =>
        string.Join("; ", tables.Take(12).Select(table => table.Description));

    private static string NothingFound(List<string> sheets, bool hasRows, ReadOptions options) =>
        options.Sheet is { } name && !sheets.Exists(sheet => sheet.Trim().Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
            ? $"There is no sheet {Faults.Quote(name)}. "
                + (sheets is [""] ? "The file is text." : $"The sheets are {Faults.List(sheets)}.")
        : !hasRows ? "There are no data rows."
        : "No triangle was found. A wide table needs a row of ages, such as 1, 2, 3 or 12, 24, 36, above its origins. A long one "
            + "needs headings such as origin, development and paid; name other headings with --origin-column, "
            + "--development-column and --value.";
}
