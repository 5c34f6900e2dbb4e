using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports.Presentation;

internal static class TableBuilder
{
    public static TableBuilder<T> Of<T>(string subject, IEnumerable<T> rows) => new(subject, [.. rows]);

    /// <summary>A list of the labelled values that exist.</summary>
    public static TableBuilder<(string Label, Entry Value)> OfFacts(
        string subject, params IEnumerable<(string Label, Entry Value)> facts) =>
        Of(subject, facts.Where(fact => !fact.Value.IsEmpty))
            .Text("", fact => fact.Label)
            .Text("", fact => fact.Value);
}

/// <summary>
/// Describes a table as a list of its columns. Link, Detail, Explained, When and Total qualify the column before them.
/// </summary>
internal sealed class TableBuilder<T>(string subject, IReadOnlyList<T> rows)
{
    private readonly List<Definition> columns = [];
    private Func<T, string> moneyOf = _ => "";
    private Func<T, double?> scaleOf = _ => null;
    private Func<T, bool> isTotal = _ => false;
    private string money = "";
    private string? note;
    private bool dropsEmptyColumns, isTriangle;

    public static implicit operator ReportTable(TableBuilder<T> builder) => builder.Build();

    public TableBuilder<T> Label(string heading, Func<T, Entry> entry) => Add(heading, ColumnKind.Label, entry);

    public TableBuilder<T> Text(string heading, Func<T, Entry> entry) => Add(heading, ColumnKind.Text, entry);

    public TableBuilder<T> Figure(string heading, Func<T, Entry> entry) => Add(heading, ColumnKind.Figure, entry);

    public TableBuilder<T> Amount(string heading, Func<T, double?> amount) => Figure(heading, row => Entry.Amount(amount(row)));

    public TableBuilder<T> Change(string heading, Func<T, double?> amount) => Figure(heading, row => Entry.Change(amount(row)));

    public TableBuilder<T> Count(string heading, Func<T, long?> count) => Figure(heading, row => Entry.Count(count(row)));

    /// <summary>A column of figures for each key.</summary>
    public TableBuilder<T> FigureForEach<TKey>(IEnumerable<TKey> keys, Func<TKey, string> heading, Func<T, TKey, Entry> entry) =>
        keys.Aggregate(this, (table, key) => table.Figure(heading(key), row => entry(row, key)));

    /// <summary>A column for each row's currency and unit. If all rows share one, it goes in the title instead.</summary>
    public TableBuilder<T> Money(Func<T, string> ofRow)
    {
        moneyOf = ofRow;
        var distinct = rows.Select(ofRow).Distinct().ToList();
        money = distinct is [var shared] ? shared : "";
        return Label(ReportTable.MoneyHeading, row => ofRow(row)).When(distinct.Count > 1);
    }

    public TableBuilder<T> Link(Func<T, Place?> place) =>
        Qualify(column => column with { EntryOf = row => column.EntryOf(row) with { LeadsTo = place(row) } });

    /// <summary>Marks the column as detail, which these media leave out.</summary>
    public TableBuilder<T> Detail(Media leftOutOf = Media.Terminal | Media.Report) =>
        Qualify(column => column with { Column = column.Column with { LeftOutOf = leftOutOf } });

    /// <summary>Adds to the table's note, wherever the column is shown.</summary>
    public TableBuilder<T> Explained(string text) =>
        Qualify(column => column with { Column = column.Column with { Note = text } });

    public TableBuilder<T> When(bool applies) => Qualify(column => column with { Applies = applies });

    /// <summary>The column's entry in a last row that sums the others.</summary>
    public TableBuilder<T> Total(Entry entry) => Qualify(column => column with { Total = entry });

    /// <summary>Sets apart those of the rows that sum or frame the others.</summary>
    public TableBuilder<T> TotalRows(Func<T, bool> which) => Set(() => isTotal = which);

    /// <summary>The currency and unit of the whole table.</summary>
    public TableBuilder<T> In(string? currency, double unit) => Set(() => money = LineBasis.Money(currency, unit));

    /// <summary>
    /// The size of the figure that decides the amounts' decimals; by default the largest amount. Rows in the same money are
    /// written alike.
    /// </summary>
    public TableBuilder<T> Scale(Func<T, double?> ofRow) => Set(() => scaleOf = ofRow);

    public TableBuilder<T> Note(string? text) => Set(() => note = text);

    public TableBuilder<T> WithoutEmptyColumns() => Set(() => dropsEmptyColumns = true);

    public TableBuilder<T> AsTriangle() => Set(() => isTriangle = true);

    private static double LargestAmount(IEnumerable<Entry> entries) => entries
        .Where(entry => entry.Style is Style.Amount or Style.Change)
        .Max(entry => entry.Value is double amount ? Math.Abs(amount) : (double?)null) ?? 0;

    private ReportTable Build()
    {
        var shown = columns.Where(IsShown).ToList();
        var drafts = rows.Select(row => new Draft(
            [.. shown.Select(column => column.EntryOf(row))], isTotal(row), moneyOf(row), Math.Abs(scaleOf(row) ?? 0))).ToList();
        if (drafts.Count > 0 && shown.Any(column => column.Total is not null))
        {
            drafts.Add(drafts[^1] with { Entries = [.. shown.Select(column => column.Total ?? Entry.Blank)], IsTotal = true });
        }

        var scales = drafts.GroupBy(draft => draft.Money).ToDictionary(alike => alike.Key, ScaleOf);
        TableRow Scaled(Draft draft) =>
            new([.. draft.Entries.Select(entry => entry with { Scale = entry.Scale ?? scales[draft.Money] })], draft.IsTotal);
        return new(subject, [.. shown.Select(column => column.Column)], [.. drafts.Select(Scaled)])
        {
            Money = money,
            OwnNote = note,
            IsTriangle = isTriangle,
        };
    }

    private static double ScaleOf(IEnumerable<Draft> alike)
    {
        var given = alike.Max(draft => draft.Scale);
        return given > 0 ? given : LargestAmount(alike.SelectMany(draft => draft.Entries));
    }

    private bool IsShown(Definition column) => column.Applies
        && (!dropsEmptyColumns || column.Total is { IsEmpty: false } || rows.Any(row => !column.EntryOf(row).IsEmpty));

    private TableBuilder<T> Add(string heading, ColumnKind kind, Func<T, Entry> entry) =>
        Set(() => columns.Add(new(new(heading, kind), entry)));

    private TableBuilder<T> Qualify(Func<Definition, Definition> change) => Set(() => columns[^1] = change(columns[^1]));

    private TableBuilder<T> Set(Action change)
    {
        change();
        return this;
    }

    private sealed record Definition(TableColumn Column, Func<T, Entry> EntryOf, bool Applies = true, Entry? Total = null);

    private sealed record Draft(Entry[] Entries, bool IsTotal, string Money, double Scale);
}
