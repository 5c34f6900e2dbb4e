using ReserveRisk.Claims;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Layouts;

/// <summary>Decides whether a wide table's origins run down or across. A triangle has the same shape either way.</summary>
internal static class Orientation
{
    public static bool IsTransposed(Block block, Layout? given)
    {
        if (given is not null)
        {
            return given == Layout.Transposed;
        }

        var rows = block.DataRows.ToList();
        var across = block.Header.Columns.Select(column => WideHeader.LabelOf(block.Header.Row[column].Text) ?? default).ToList();
        var down = rows.Select(row => WideHeader.LabelOf(row[block.LabelColumn].Text) ?? default).ToList();
        var amounts = rows.ConvertAll(row => block.Header.Columns.Select(column => AmountText.Of(row[column]))
            .Select(text => (double)(text.WithPoint ?? text.WithComma ?? 0)).ToArray());
        var (datedAcross, datedDown) = (NamesOrigins(across), NamesOrigins(down));
        if (datedAcross != datedDown)
        {
            return datedAcross;
        }

        return (datedAcross ? ByCalendar(amounts, down, across) : null)
            ?? ByLabels(rows[0][block.LabelColumn].Text, block.Header.Row[block.Header.Columns[0]].Text)
            ?? ByCaptions(block)
            ?? (AreMonths(down) != AreMonths(across) ? AreMonths(down) : ByAmounts(amounts, block.Corner));
    }

    private static bool NamesOrigins(List<Label> labels) =>
        2 * labels.Count(label => label.IsDated || label is { Kind: LabelKind.Relative, Value: < 0 }) > labels.Count
        && !(labels.Exists(label => label is { Kind: LabelKind.Number, Value: 12 }) && labels.Count > 100);

    /// <summary>Where both are dates, the amounts lie on the side on which the valuation is the later.</summary>
    private static bool? ByCalendar(List<double[]> amounts, List<Label> down, List<Label> across)
    {
        static int Year(Label label) => label.Kind is LabelKind.Day or LabelKind.Period ? label.Month.Year : label.Value;
        var lead = amounts
            .SelectMany((row, i) => row.Select((amount, j) => amount == 0 ? 0 : Math.Sign(Year(down[i]) - Year(across[j]))))
            .Sum();
        return lead == 0 ? null : lead > 0;
    }

    /// <summary>Labels such as "Dev 1" or "AY 1" say what they are.</summary>
    private static bool? ByLabels(string down, string across) => (SaysAges(down), SaysAges(across)) switch
    {
        var (rows, columns) when rows == columns => null,
        var (rows, columns) => rows ?? !columns,
    };

    /// <summary>
    /// A caption beneath the corner names the rows, and one above the header names the columns. Alone, "Origin" in the corner
    /// names the rows, but "Development" may name either side.
    /// </summary>
    private static bool? ByCaptions(Block block)
    {
        if (block.Rows[0][block.LabelColumn].Text is var text && Block.IsAxisCaption(text) && SaysAges(text) is { } beneath)
        {
            return beneath;
        }

        var hasOriginsAbove = block.Titles.Any(title => Block.IsAxisCaption(title) && SaysAges(title) == false);
        return SaysAges(block.Corner) is { } corner && corner == hasOriginsAbove && Halves(block.Corner).Length < 2
            ? corner
            : null;
    }

    /// <summary>
    /// A corner such as "Origin \ Age" names the rows first, and with no corner the origins run down. Neither habit is
    /// trusted against the amounts.
    /// </summary>
    private static bool ByAmounts(List<double[]> amounts, string corner)
    {
        var along = new Movement(amounts, rows: 0, columns: 1);
        var down = new Movement(amounts, rows: 1, columns: 0);
        var halves = Array.ConvertAll(Halves(corner), SaysAges);
        bool? isTransposed = halves switch
        {
            [var first, var second] when first != second => (first ?? !second) == true
                ? along.IsSteadierThan(down) ? null : true
                : down.IsSteadierThan(along) ? null : false,
            [true] => down.IsSteadierThan(along) ? true : along.IsSteadierThan(down) ? false : null,
            _ => down.IsSteadierThan(along) || (!along.IsSteady && down.IsStrongerThan(along)) ? null : false,
        };
        return isTransposed ?? throw new BadInputException(
            "Rows and columns are both numbered, and the headings and amounts do not agree on which are the origins. "
            + "Give --layout transposed if the origins run across, or --layout wide if they run down.");
    }

    /// <summary>True if the text names the ages, false if it names the origins, null if it names neither or both.</summary>
    private static bool? SaysAges(string text) =>
        new Words(text) is var words && words.Has(Vocabulary.Origin) != words.Has(Vocabulary.Development)
            ? words.Has(Vocabulary.Development)
            : null;

    private static string[] Halves(string corner) => corner.Split('\\', '/', '|');

    /// <summary>Numbers that go up in threes or twelves are months of age.</summary>
    private static bool AreMonths(List<Label> labels) =>
        labels.Count > 1 && labels.Exists(label => label.Value > 0) && labels.TrueForAll(label => label.Value % 3 == 0);
}
