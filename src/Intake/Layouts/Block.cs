using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>One wide table on a sheet: a header, the rows beneath it, and the titles above.</summary>
/// <param name="Header">Made up, with ages from 1, for a table that has none.</param>
/// <param name="LabelColumn">The column that names the rows, or -1 if they have no names.</param>
/// <param name="Rows">Everything down to the next table, totals and notes included.</param>
/// <param name="Titles">The nearest first.</param>
internal sealed record Block(WideHeader Header, int LabelColumn, IReadOnlyList<Row> Rows, IReadOnlyList<string> Titles)
{
    public bool HasOwnHeader { get; init; } = true;

    /// <summary>The headings to the left of the ages.</summary>
    public string Corner =>
        string.Join(' ', Header.Row.Cells.Take(Header.Columns[0]).Skip(Header.From).Select(cell => cell.Text)).Trim();

    /// <summary>The nearest title that says more than which way the origins and ages run.</summary>
    public string Name => Titles.FirstOrDefault(title => !IsAxisCaption(title)) ?? (Corner.Length > 0 && !IsAxisCaption(Corner)
        ? Corner
        : $"row {Header.Row.Number} column {Header.Columns[0] + 1}");

    public IEnumerable<Row> DataRows => Rows.Where(IsData);

    /// <summary>Link ratios fall towards 1 along each row, which amounts do not.</summary>
    public bool HoldsRatios
    {
        get
        {
            var rows = DataRows.Select(row => Header.Columns.Select(column => AmountText.Of(row[column]))
                .Select(text => text.WithPoint ?? text.WithComma).OfType<decimal>().Where(value => value != 0).ToList()).ToList();
            var values = rows.SelectMany(row => row).ToList();
            return values.Count >= 3 && values.TrueForAll(value => value is > 0.3m and < 100)
                && 2 * values.Count(value => value is > 0.9m and < 2) > values.Count && values.Exists(value => value % 1 != 0)
                && 2 * rows.Count(row => row.Count > 1 && row[0] > row[^1]) > rows.Count(row => row.Count > 1);
        }
    }

    public bool IsData(Row row) => LabelColumn < 0
        ? AmountText.Of(row[Header.Columns[0]]).IsNumber
        : LabelParser.Parse(row[LabelColumn].Text) is not null;

    public bool HasAmounts(Row row) => Header.Columns.Any(column => AmountText.Of(row[column]).IsNumber);

    public static bool IsAxisCaption(string title) => new Words(title).All.All(word =>
        new Words(word).Has($"{Vocabulary.Origin} {Vocabulary.Development} {Vocabulary.Time} de of in"));
}
