using ReserveRisk.Engine;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing.Capital;

namespace ReserveRisk.Reports.Tables;

/// <summary>The reserve-risk rows of template S.26.13.01.04, with a column for each line of business.</summary>
internal static class SupervisorTables
{
    public const string Template = "S.26.13.01.04";

    public const string Remedy =
        "It needs paths, a curve, `company.discount` (or --discount), and a discounted and a net figure for every line.";

    private const int FirstGrossRow = 70, FirstNetRow = 340, RowStep = 10;

    private const string Caveats =
        "This is not an XBRL filing. A loss is positive: the distribution is that of minus the one-year CDR, discounted. "
        + "The row codes come from a transcription of the template, and its own sign convention was not checked, so check both "
        + "before filing. Premium provisions are not modelled. A column is a segment, with its proportional reinsurance. "
        + "Gross rows are empty where some line's data is already net, and a line with no treaty has the same net as gross. "
        + "Only the total is net of a cover on several lines.";

    /// <summary>Null if the total has no such table.</summary>
    public static ReportTable? ReserveRisk(TotalResult total)
    {
        if (total.SupervisorTable is not { } table)
        {
            return null;
        }

        string Heading(SupervisorColumn column) =>
            column.Segment is { } segment ? SegmentParameters.At(segment, null).Name : "No segment";

        var items = Items(table.Total.Net.Percentiles);
        var rows = Half("Gross", FirstGrossRow, items, column => column.Gross)
            .Concat(Half("Net", FirstNetRow, items, column => column.Net));
        return TableBuilder.Of($"{Template}, reserve risk", rows)
            .Label("Row", row => row.Code)
            .Label("Reinsurance", row => row.Basis)
            .Label("Item", row => row.Item)
            .Amount("Total", row => row.Amount(table.Total))
            .FigureForEach(table.Segments, Heading, (row, column) => Entry.Amount(row.Amount(column)))
            .Note(Caveats)
            .InMoneyOf(total);
    }

    private static List<Item> Items(IReadOnlyList<Quantile> levels) =>
    [
        new("Provision for claims outstanding, discounted", rows => rows.Provision),
        new("Premium provision, discounted", _ => null),
        new("Solvency capital requirement", rows => rows.Scr),
        new("Simulated mean", rows => rows.Mean),
        new("Simulated standard deviation", rows => rows.Sd),
        .. levels.Select((level, index) => new Item($"Percentile {level.Level}", rows => rows.Percentiles[index].Value)),
    ];

    private static IEnumerable<Row> Half(
        string basis, int firstRow, List<Item> items, Func<SupervisorColumn, SupervisorRows?> of) =>
        items.Select((item, index) => new Row(
            $"R{firstRow + (RowStep * index):0000}",
            basis,
            item.Name,
            column => of(column) is { } rows ? item.Amount(rows) : null));

    private sealed record Item(string Name, Func<SupervisorRows, double?> Amount);

    private sealed record Row(string Code, string Basis, string Item, Func<SupervisorColumn, double?> Amount);
}
