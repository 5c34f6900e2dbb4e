using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Guessing;

/// <summary>Which way a wide table's origins run.</summary>
internal enum OriginsRun
{
    Unclear,
    Down,
    Across,
}

/// <summary>Decides whether a wide table's origins run down or across. A triangle has the same shape either way.</summary>
internal static class Orientation
{
    public const string Advice =
        "Rows and columns are both numbered, and the headings and amounts do not agree on which are the origins. "
        + "Give --layout transposed if the origins run across, or --layout wide if they run down.";

    /// <summary>What a text names.</summary>
    private enum Names
    {
        Neither,
        Origins,
        Ages,
    }

    /// <summary>The verdict of the strongest evidence that gives one.</summary>
    public static OriginsRun Of(Block block)
    {
        var rows = block.DataRows.ToList();
        var across = block.Header.Columns.Select(column => WideHeader.LabelOf(block.Header.Row[column].Text) ?? default).ToList();
        var down = rows.ConvertAll(row => WideHeader.LabelOf(row[block.LabelColumn].Text) ?? default);
        var amounts = block.Amounts();
        Func<OriginsRun>[] evidence =
        [
            () => Only(down: AreDated(down), across: AreDated(across)),
            () => AreDated(across) ? ByCalendar(amounts, down, across) : OriginsRun.Unclear,
            () => BySides(NamedBy(rows[0][block.LabelColumn].Text), NamedBy(block.Header.Row[block.Header.Columns[0]].Text)),
            () => ByCaptions(block),
            () => Only(down: AreMonths(across), across: AreMonths(down)),
            () => ByAmounts(amounts, block.Corner),
        ];
        return evidence.Select(verdict => verdict()).FirstOrDefault(run => run != OriginsRun.Unclear);
    }

    private static OriginsRun Only(bool down, bool across) => (down, across) switch
    {
        (true, false) => OriginsRun.Down,
        (false, true) => OriginsRun.Across,
        _ => OriginsRun.Unclear,
    };

    private static bool AreDated(List<Label> labels)
    {
        var dated = labels.Count(label => label.IsDated || label is { Kind: LabelKind.Relative, Value: < 0 });
        var areMonthsOfAge = labels.Count > 100 && labels.Exists(label => label is { Kind: LabelKind.Number, Value: 12 });
        return 2 * dated > labels.Count && !areMonthsOfAge;
    }

    /// <summary>Numbers that go up in threes or twelves are months of age.</summary>
    private static bool AreMonths(List<Label> labels) =>
        labels.Count > 1 && labels.Exists(label => label.Value > 0) && labels.TrueForAll(label => label.Value % 3 == 0);

    /// <summary>Where both are dates, the amounts lie on the side on which the valuation is the later.</summary>
    private static OriginsRun ByCalendar(List<double[]> amounts, List<Label> down, List<Label> across)
    {
        static int Year(Label label) => label.Kind is LabelKind.Day or LabelKind.Period ? label.Month.Year : label.Value;
        var rowsLead = amounts
            .SelectMany((row, i) => row.Select((amount, j) => amount == 0 ? 0 : Math.Sign(Year(down[i]) - Year(across[j]))))
            .Sum();
        return Only(down: rowsLead < 0, across: rowsLead > 0);
    }

    /// <summary>Labels such as "Dev 1" or "AY 1" say what they are.</summary>
    private static OriginsRun BySides(Names rows, Names columns) => Only(
        down: rows == Names.Origins || columns == Names.Ages,
        across: rows == Names.Ages || columns == Names.Origins);

    /// <summary>
    /// A caption beneath the corner names the rows, and one above the header names the columns. Alone, "Origin" in the corner
    /// names the rows, but "Development" may name either side.
    /// </summary>
    private static OriginsRun ByCaptions(Block block)
    {
        var beneath = block.Rows[0][block.LabelColumn].Text;
        if (Block.IsAxisCaption(beneath) && NamedBy(beneath) != Names.Neither)
        {
            return BySides(NamedBy(beneath), Names.Neither);
        }

        var corner = Halves(block.Corner) is [var whole] ? whole : Names.Neither;
        var hasOriginsAbove = block.Titles.Any(title => Block.IsAxisCaption(title) && NamedBy(title) == Names.Origins);
        return Only(down: corner == Names.Origins && !hasOriginsAbove, across: corner == Names.Ages && hasOriginsAbove);
    }

    /// <summary>
    /// A corner such as "Origin \ Age" names the rows first, and with no corner the origins run down. Neither habit is
    /// trusted against the amounts.
    /// </summary>
    private static OriginsRun ByAmounts(List<double[]> amounts, string corner)
    {
        var along = new Movement(amounts, rows: 0, columns: 1);
        var down = new Movement(amounts, rows: 1, columns: 0);
        var shown = Only(down: along.IsSteadierThan(down), across: down.IsSteadierThan(along));
        var halves = Halves(corner);
        if (halves is [var rows, var columns] && rows != columns)
        {
            var said = BySides(rows, columns);
            return shown == OriginsRun.Unclear || shown == said ? said : OriginsRun.Unclear;
        }

        if (halves is [Names.Ages])
        {
            return shown;
        }

        var developsDownwards = shown == OriginsRun.Across || (!along.IsSteady && down.IsStrongerThan(along));
        return developsDownwards ? OriginsRun.Unclear : OriginsRun.Down;
    }

    private static Names NamedBy(string text)
    {
        var words = new Words(text);
        return (words.Has(Vocabulary.Origin), words.Has(Vocabulary.Development)) switch
        {
            (true, false) => Names.Origins,
            (false, true) => Names.Ages,
            _ => Names.Neither,
        };
    }

    private static Names[] Halves(string corner) => Array.ConvertAll(corner.Split('\\', '/', '|'), NamedBy);
}
