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
    public required Headings Headings { get; init; }

    /// <summary>Whether another table lies between the header and these rows.</summary>
    public bool SharesHeader { get; init; }

    /// <summary>Whether it holds results by origin, and only happens to stand under a triangle's header.</summary>
    public bool IsSummary { get; init; }

    /// <summary>Rows of numbers below the table's end that belong to no table.</summary>
    public IReadOnlyList<Row> RowsBeyond { get; init; } = [];

    public bool HasOwnHeader => Headings is not (Headings.Side or Headings.None);

    /// <summary>The headings to the left of the ages.</summary>
    public string Corner => Header.Row.TextOf(Header.From, Header.Columns[0]);

    /// <summary>The nearest title that says more than which way the origins and ages run.</summary>
    public string Name => Titles.Append(Corner).FirstOrDefault(title => !IsAxisCaption(title))
        ?? $"row {Header.Row.Number} column {Header.Columns[0] + 1}";

    public bool HasTitle => !Titles.Append(Corner).All(IsAxisCaption);

    public IEnumerable<Row> DataRows => Rows.Where(IsData);

    /// <summary>The columns that hold neither the amounts nor the names of the rows.</summary>
    public List<Column> OtherColumns()
    {
        var rows = DataRows.ToList();
        var end = Math.Min(Header.To, Math.Max(Header.Columns[0], Header.Row.Cells.Length));
        var places = Enumerable.Range(Header.From, end - Header.From).Except([LabelColumn, .. Header.Columns]);
        return [.. places.Select(place => Column.Under(Header.Row, place, rows))];
    }

    /// <summary>The amounts, near enough to judge their shape by, with zero where there is none.</summary>
    public List<double[]> Amounts() =>
    [
        .. DataRows.Select(row => Header.Columns
            .Select(column => AmountText.Of(row[column]))
            .Select(text => (double)(text.WithPoint ?? text.WithComma ?? 0))
            .ToArray()),
    ];

    public bool IsData(Row row) => LabelColumn < 0
        ? AmountText.Of(row[Header.Columns[0]]).IsNumber
        : LabelParser.Parse(row[LabelColumn].Text) is not null && !HoldsUltimates(row);

    /// <summary>In a transposed table, the age that stands for "ultimate" has an amount for every origin.</summary>
    public bool HoldsUltimates(Row row) => row[LabelColumn].Text is "999" or "9999" && Rows.Count < 300
        && Header.Columns.All(column => AmountText.Of(row[column]).IsNumber);

    public bool HasAmounts(Row row) => Header.Columns.Any(column => AmountText.Of(row[column]).IsNumber);

    public static bool IsAxisCaption(string title) => new Words(title).All.All(word =>
        new Words(word).Has($"{Vocabulary.Origin} {Vocabulary.Development} {Vocabulary.Time} de of in"));
}
