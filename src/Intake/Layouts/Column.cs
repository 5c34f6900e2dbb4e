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

    public Label[] Labels => field ??= [.. sample.Select(cell => LabelParser.Parse(cell.Text)).OfType<Label>()];

    public bool HoldsLabels => 2 * Labels.Length >= sample.Length;

    public bool HoldsDates => 2 * Labels.Count(label => label.IsDated) > Labels.Length;

    public bool HoldsNumbers => 2 * sample.Count(cell => AmountText.Of(cell).IsNumber) >= sample.Length;

    public bool Varies => Array.Exists(sample, cell => cell != sample[0]);

    /// <summary>The column that the user named, whatever its letter case and spacing, or by its number.</summary>
    public static Column Named(IReadOnlyList<Column> columns, string name, string option)
    {
        var joined = new Words(name).Joined;
        var found = columns.Where(column => column.Heading == name).ToList();
        found = found.Count > 0 ? found : [.. columns.Where(column => joined.Length > 0 && column.Words.Joined == joined)];
        found = found.Count > 0 ? found : [.. columns.Where(column => $"{column.Index + 1}" == name)];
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
    private readonly string unit = Part is not null && Vocabulary.SaysUnit(Part.Words) == 3 ? "Q" : "M";

    public string Text(Row row) =>
        Part is null
            ? row[Column.Index].Text
            : $"{row[Column.Index].Text}{unit}{row[Part.Index].Text.TrimStart('Q', 'q', 'T', 't')}";
}
