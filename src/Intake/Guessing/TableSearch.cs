using ReserveRisk.Claims;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Guessing;

/// <summary>Every table that a file holds, whatever its role, and the sheets on which there is none.</summary>
/// <param name="Tables">There is at least one.</param>
/// <param name="Notes">Sheets with next to no numbers.</param>
/// <param name="Doubtful">Sheets with numbers that are hidden, or on which no table was found.</param>
internal sealed record TableSearch(List<Table> Tables, List<string> Notes, List<string> Doubtful)
{
    private const int NumbersInNotes = 10, MostTitles = 16, LongestTitle = 200;

    /// <summary>The first rows of the sheets of notes.</summary>
    private List<string> NoteTexts { get; init; } = [];

    /// <summary>By sheet, what stands above the title of its first table.</summary>
    private Dictionary<Sheet, List<string>> SheetTops { get; init; } = [];

    /// <exception cref="BadInputException">There is no table.</exception>
    public static TableSearch Of(IEnumerable<Sheet> sheets, ReadOptions options)
    {
        var search = new TableSearch([], [], []);
        List<string> names = [];
        var hasRows = false;
        foreach (var sheet in sheets)
        {
            names.Add(sheet.Name ?? "");
            if (options.Sheet is not null && !IsNamed(sheet.Name, options.Sheet))
            {
                continue;
            }

            var head = sheet.Rows.Take(LongHeader.RowsLookedAt).ToList();
            hasRows |= head.Skip(1).Any(row => row.Text.Any(char.IsAsciiDigit) && WideHeaders.Find(row).Count == 0);
            var found = sheet.IsHidden && options.Sheet is null ? [] : On(sheet, head, options);
            search.Tables.AddRange(found);
            if (found is [var first, ..])
            {
                search.SheetTops[first.Sheet] = [.. first.Block?.Titles.SkipWhile(title => title != first.Title).Skip(1) ?? []];
            }
            else
            {
                var numbers = head.Sum(row => row.Cells.Count(cell => AmountText.Of(cell).IsNumber));
                (numbers < NumbersInNotes ? search.Notes : search.Doubtful).Add(sheet.Form + (sheet.IsHidden ? " (hidden)" : ""));
                var isNotes = numbers < NumbersInNotes && !sheet.IsHidden;
                search.NoteTexts.AddRange(isNotes ? head.Take(MostTitles).Select(row => row.Text) : []);
            }
        }

        return search.Tables.Count > 0 ? search : throw new BadInputException(NothingFound(names, hasRows, options));
    }

    /// <summary>The texts that may describe a table, the nearest first.</summary>
    public List<Title> TitlesOf(Table table)
    {
        Title[] titles =
        [
            .. table.Captions.SkipLast(1).Select(text => new Title(TitlePlace.Table, text)),
            new(TitlePlace.SheetName, table.Sheet.Name ?? ""),
            .. SheetTops.GetValueOrDefault(table.Sheet, []).Select(text => new Title(TitlePlace.SheetTop, text)),
            .. NoteTexts.Select(text => new Title(TitlePlace.Notes, text)),
        ];
        var telling = titles.Where(title => title.Text.Length <= LongestTitle && !title.Text.All(char.IsAsciiDigit));
        return [.. telling.DistinctBy(title => title.Text).Take(MostTitles)];
    }

    /// <summary>The rows of a sheet of wide tables, which must all be in memory.</summary>
    public static List<Row> Whole(IEnumerable<Row> rows)
    {
        var cells = 0L;
        List<Row> all = [];
        foreach (var row in rows)
        {
            cells += row.Cells.Length;
            all.Add(cells <= FileLimits.GridCells ? row : throw new BadInputException(
                $"A table of triangles may have {FileLimits.GridCells:N0} cells, the limit. Give the amounts one row a cell."));
        }

        return Respelling.Apply(all);
    }

    private static List<Table> On(Sheet sheet, List<Row> head, ReadOptions options)
    {
        if (options.Range is { } range)
        {
            return RangeSearch.In(sheet, CellRange.Parse(range)!, options);
        }

        if (options.Headings is not null)
        {
            return RangeSearch.In(sheet, new(new Area(1, 0)), options with { Range = "A1" });
        }

        if (LongTables.Find(head, options) is { } header)
        {
            return [new(sheet, header, options)];
        }

        // A sheet too long to have been seen whole is worth holding in memory only if it begins like a wide table.
        var isUnpromising = head.Count == LongHeader.RowsLookedAt && Blocks.Find(Whole(head), options).Count == 0;
        if (options.Layout is Layout.Long or Layout.Payments || isUnpromising)
        {
            return [];
        }

        return Blocks.Find(Whole(sheet.Rows), options).ConvertAll(block => new Table(sheet, block, options));
    }

    private static bool IsNamed(string? sheet, string name) =>
        sheet is not null && Words.Tidy(sheet).Equals(Words.Tidy(name), StringComparison.OrdinalIgnoreCase);

    private static string NothingFound(List<string> sheets, bool hasRows, ReadOptions options)
    {
        if (options.Sheet is { } name && !sheets.Exists(sheet => IsNamed(sheet, name)))
        {
            return $"There is no sheet {Faults.Quote(name)}. "
                + (sheets is [""] ? "The file is text." : $"The sheets are {Faults.List(sheets)}.");
        }

        if (options.Range is { } range)
        {
            return $"There is no table in --range {range}. It needs a row of headings and the rows of amounts beneath it.";
        }

        return !hasRows
            ? "There are no data rows."
            : "No triangle was found. Say where the table is, headings included, with --range, such as B5:K14. If it has one row "
                + "a cell, also name its columns with --origin-column, --development-column and --value.";
    }
}
