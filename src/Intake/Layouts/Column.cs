using ReserveRisk.Claims;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>A column of a long table, with the cells of its first rows.</summary>
internal sealed class Column(int index, string heading, Cell[] sample)
{
    public int Index => index;

    public string Heading => heading;

    public Words Words { get; } = new(heading);

    public Cell[] Sample => sample;

    public Label[] Labels => field ??= [.. sample.Select(cell => LabelParser.Parse(Respell(cell.Text))).OfType<Label>()];

    /// <summary>Rewrites a label that makes sense only beside the column's others.</summary>
    public Func<string, string> Respell => field ??= Respelling.Of(sample.Select(cell => cell.Text)) ?? (text => text);

    public bool HoldsLabels => 2 * Labels.Length >= sample.Length;

    public bool HoldsDates => 2 * Labels.Count(label => label.IsDated) > Labels.Length;

    public bool HoldsNumbers => 2 * sample.Count(cell => AmountText.Of(cell).IsNumber) >= sample.Length;

    public bool Varies => Array.Exists(sample, cell => cell != sample[0]);

    public static Column Under(Row header, int index, IEnumerable<Row> rows) =>
        new(index, header[index].Text, [.. rows.Select(row => row[index]).Where(cell => !cell.IsBlank)]);

    /// <summary>What an option should call it: its heading, if that is its alone, or else its number or its letter.</summary>
    public string NameAmong(IReadOnlyList<Column> columns) =>
        new[] { heading, $"{index + 1}", Area.Letters(index) }
            .FirstOrDefault(name =>
                name.Length > 0 && name[0] is not ('-' or '@') && !name.Any(c => char.IsControl(c) || c == '=')
                && Matching(columns, name) is [var only] && only == this) ?? $"{index + 1}";

    /// <summary>The columns with this heading, whatever its letter case and spacing; else with this number or letter.</summary>
    public static List<Column> Matching(IReadOnlyList<Column> columns, string name)
    {
        var joined = new Words(name).Joined;
        Func<Column, bool>[] tests =
        [
            column => column.Heading == name,
            column => joined.Length > 0 && column.Words.Joined == joined,
            column => $"{column.Index + 1}" == name || Area.Letters(column.Index) == name,
        ];
        return tests.Select(test => columns.Where(test).ToList()).FirstOrDefault(found => found.Count > 0) ?? [];
    }

    /// <summary>The column that the user named.</summary>
    public static Column Named(IReadOnlyList<Column> columns, string name, string option)
    {
        var found = Matching(columns, name);
        return found is [var only]
            ? only
            : throw new BadInputException(
                $"{option} {Faults.Quote(name)} names "
                + $"{(found.Count == 0 ? "no column" : "several columns; give its number instead")}. "
                + (columns.Any(column => column.Heading.Length > 0)
                    ? $"The columns are {Faults.List(columns.Select(column => column.Heading))}."
                    : "The table has no column of names: leave the option out."));
    }
}

/// <summary>A column of labels. A year may have its quarter or month in a second column.</summary>
internal sealed record LabelColumn(Column Column, Column? Part = null)
{
    private readonly string unit = Part is not null && HoldsQuarters(Part) ? "Q" : "M";

    public string Text(Row row) =>
        Part is null
            ? Column.Respell(row[Column.Index].Text)
            : $"{row[Column.Index].Text}{unit}{row[Part.Index].Text.TrimStart('Q', 'q', 'T', 't')}";

    private static bool HoldsQuarters(Column part) => Vocabulary.SaysUnit(part.Words) switch
    {
        3 => true,
        1 => false,
        _ => part.Labels.All(label => label.Value <= 4),
    };
}
