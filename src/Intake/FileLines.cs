using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Guessing;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Placing;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake;

/// <summary>Makes named lines of the tables that are chosen from a file.</summary>
internal sealed class FileLines
{
    private readonly TableSearch search;
    private readonly TableChoice choice;
    private readonly string fileName;
    private readonly ReadOptions given;

    /// <summary>The given options, with only columns left in --by.</summary>
    private readonly ReadOptions options;
    private readonly bool byTitle;
    private readonly bool bySheet;
    private readonly Faults faults = new();

    public FileLines(TableSearch search, string fileName, ReadOptions given)
    {
        (this.search, this.fileName, this.given) = (search, fileName, given);
        choice = new(search.Tables, given);
        byTitle = given.By is [TableChoice.ByTitle] && choice.Tables.TrueForAll(table => table.Block is not null);
        bySheet = given.By is [TableChoice.BySheet, ..] && !choice.Tables.Exists(table => table.HasColumn(TableChoice.BySheet));
        options = byTitle || bySheet ? given with { By = [.. given.By.Skip(1)] } : given;
    }

    private bool SpansSheets => choice.Tables.Exists(table => table.Sheet != choice.Tables[0].Sheet);

    private List<string> NotRead => field ??= [.. choice.LeftOut, .. search.Notes.Select(sheet => $"{sheet} (no table)")];

    /// <exception cref="BadInputException">With every fault in the tables.</exception>
    public FileReading Read()
    {
        SeparateLines.CheckNames(choice.Tables, areVouchedFor: byTitle || bySheet);
        List<(Table Table, LineReading Line)> read = [];
        foreach (var table in choice.Tables)
        {
            faults.Sheet = table.Sheet.Name;
            faults.Gather(() => read.AddRange(LinesOf(table).Select(line => (table, line))));
        }

        faults.Sheet = null;
        RefuseFaults(read.ConvertAll(each => each.Line.Name));
        SeparateLines.CheckMeasures(read);

        // A line that totals the others would count every claim twice.
        List<Notice> notices = [];
        var totals = read.FindAll(each => new Words(each.Line.Name).Has(Vocabulary.AllLines));
        if (totals.Count > 0 && read.Count - totals.Count >= 2)
        {
            read.RemoveAll(totals.Contains);
            var names = totals.Select(total => Faults.Quote(total.Line.Name));
            notices.Add(LeftOut.Notice(Severity.Warning, "A total over the lines was left out.", names));
        }

        notices.AddRange(SeparateLines.CheckAmounts(read, areVouchedFor: given.By.Count > 0));
        return new(read.ConvertAll(each => each.Line with { Notices = [.. each.Line.Notices, .. notices] }));
    }

    public static Notice Unsearched(TableSearch search) => LeftOut.Notice(
        Severity.Warning,
        "These sheets hold numbers, but are hidden or have no triangle that could be found. Try --sheet and --range.",
        search.Doubtful);

    private List<LineReading> LinesOf(Table table)
    {
        var tally = TallyOf(table, options, faults);
        tally.Meaning = choice.Tables.Count == 1 && options.By.Count == 0 ? OrByFileName(table, fileName) : table.Meaning;
        tally.LeftOut.InsertRange(0, [.. NotRead, .. search.Doubtful.Select(sheet => $"{sheet} (no table was read)")]);
        Notice[] omissions = [.. Omissions(table)];
        var titles = search.TitlesOf(table);
        return Placement.Lines(tally, table.Sheet.Form, options, faults).ConvertAll(line => line with
        {
            Name = NameOf(table, line),
            Notices = [.. line.Notices, .. omissions],
            Given = given,
            Wording = table.Wording,
            Titles = titles,
            Tables = [new(table.Sheet.Name, line.Reading.Range ?? table.Range, RoleOf(line))],
        });
    }

    private Role RoleOf(LineReading line) => options.Wanted ?? Meaning.RoleOf(line.Data.Measure);

    private string NameOf(Table table, LineReading line)
    {
        string?[] parts = [SpansSheets ? table.Sheet.Name : null, byTitle ? Faults.Printable(table.Title) : null, line.Name];
        var name = string.Join('/', parts.Where(part => !string.IsNullOrEmpty(part)));
        return name.Length > 0 ? name : Faults.Printable(fileName);
    }

    private void RefuseFaults(List<string> names)
    {
        if (faults.Count > 0 && SpansSheets)
        {
            faults.Add("Every sheet with a table was read as a line. To read only one, give --sheet.");
        }

        if (names.Count > Limits.Lines)
        {
            faults.Add($"The file has more than {Limits.Lines:N0} lines, the limit. Split it.");
        }

        foreach (var twice in names.CountBy(name => name, StringComparer.OrdinalIgnoreCase).Where(name => name.Value > 1))
        {
            faults.Add($"Two lines are named {Faults.Quote(twice.Key)}. Rename one.");
        }

        faults.ThrowIfAny();
    }

    /// <summary>States the table's place as options, and reads what they name.</summary>
    private static Tally TallyOf(Table table, ReadOptions options, Faults faults)
    {
        options = options with { Sheet = table.Sheet.Name, Range = table.Range };
        if (table.Block is not { } block)
        {
            return LongTable.Read(table.Sheet, table.Long!, table.Sheet.Rows, options, faults);
        }

        var layout = table.Run switch
        {
            OriginsRun.Down => Layout.Wide,
            OriginsRun.Across => Layout.Transposed,
            _ => throw new BadInputException(Orientation.Advice),
        };
        var reading = WidePlace.Of(block, options) with { Layout = layout, Value = null };
        return WideTable.Read(table.Sheet, block, table.Figures, reading, faults);
    }

    /// <summary>The name of a lone table's file may be all that says "incurred".</summary>
    private static Meaning OrByFileName(Table table, string fileName)
    {
        var name = new Caption(fileName);
        var role = table.Meaning.Role == Role.Unknown ? name.RoleOf(table.Figures) : Role.Unknown;
        var isTelling = role == Role.Incurred || (role is not (Role.Unknown or Role.Estimates) && name.IsPlain);
        return isTelling
            ? table.Meaning with { Role = role, Evidence = $"by the file's name, {Faults.Quote(fileName)}" }
            : table.Meaning;
    }

    private IEnumerable<Notice> Omissions(Table table)
    {
        if (NotRead.Count > 0)
        {
            yield return LeftOut.Notice(Severity.Info, "Other sheets and tables were not read.", NotRead);
        }

        if (choice.LostLines.Count > 0)
        {
            yield return LeftOut.Notice(
                Severity.Warning,
                "These sheets are named for lines, but seem to hold no claims. If they do, give --sheet and --measure paid.",
                choice.LostLines);
        }

        if (search.Doubtful.Count > 0)
        {
            yield return Unsearched(search);
        }

        if (table.Sheet.Overrun is { } row)
        {
            yield return LeftOut.Notice(Severity.Warning, "The table seems to go on below --range. Check it.", [$"row {row}"]);
        }
    }
}
