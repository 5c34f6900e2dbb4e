namespace ReserveRisk.Reports.Presentation;

/// <summary>The media that are short of room. The workbook is not, and has every column.</summary>
[Flags]
internal enum Media
{
    None = 0,
    Page = 1,
    Terminal = 2,
    Report = 4,

    /// <summary>A terminal's one screen. It also lacks what the terminal lacks.</summary>
    Brief = 8,
}

internal enum ColumnKind
{
    /// <summary>A short label, which stays on one line.</summary>
    Label,

    /// <summary>Words of any length.</summary>
    Text,
    Figure,
}

internal sealed record TableColumn(string Heading, ColumnKind Kind, Media LeftOutOf = Media.None, string? Note = null);

internal sealed record TableRow(IReadOnlyList<Entry> Entries, bool IsTotal = false);

/// <summary>A table as a reader sees it in any medium. <see cref="TableBuilder"/> makes one.</summary>
/// <param name="Subject">What it shows.</param>
/// <param name="Columns">Their headings are empty in a list of labels and values.</param>
/// <param name="Rows">None, if there is nothing to show. Each has an entry for every column.</param>
internal sealed record ReportTable(string Subject, IReadOnlyList<TableColumn> Columns, IReadOnlyList<TableRow> Rows)
{
    /// <summary>Heads the column of each row's currency and unit.</summary>
    public const string MoneyHeading = "In";

    /// <summary>The currency and unit that all its amounts share, if they are stated.</summary>
    public string Money { get; init; } = "";

    /// <summary>What is said of the table as a whole.</summary>
    public string? OwnNote { get; init; }

    /// <summary>How to read it, and those of its columns that need explaining.</summary>
    public string? Note =>
        string.Join(' ', Columns.Select(column => column.Note).Prepend(OwnNote).OfType<string>()) is { Length: > 0 } all
            ? all
            : null;

    /// <summary>Its columns are development ages: many, and narrow.</summary>
    public bool IsTriangle { get; init; }

    /// <summary>Such as "Lines, in EUR thousands".</summary>
    public string Title => Show.In(Subject, Money);

    /// <summary>What to say of its money under a heading other than its title.</summary>
    public string MoneyInWords => Columns.Any(column => column.Heading == MoneyHeading)
        ? "each in its own currency and unit"
        : Show.Stated(Money);

    public bool HasHeadings => Columns.Any(column => column.Heading.Length > 0);

    /// <summary>Without the detail that the medium has no room for.</summary>
    public ReportTable For(Media medium) => Keeping(index => !Columns[index].LeftOutOf.HasFlag(medium));

    /// <summary>Some of the rows, written as they are in the whole table.</summary>
    public ReportTable Slice(int skipped, int count) => this with { Rows = [.. Rows.Skip(skipped).Take(count)] };

    private ReportTable Keeping(Func<int, bool> isKept) => this with
    {
        Columns = [.. Columns.Where((_, index) => isKept(index))],
        Rows = [.. Rows.Select(row => row with { Entries = [.. row.Entries.Where((_, index) => isKept(index))] })],
    };
}
