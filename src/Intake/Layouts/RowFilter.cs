using ReserveRisk.Claims;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>Keeps the rows that --where asks for, and sees that they are all of one role and basis.</summary>
internal sealed class RowFilter
{
    private const int MostValuesListed = 50;
    private readonly List<Condition> conditions;
    private readonly List<RowGroups> groups;

    /// <param name="all">The columns that a condition may name.</param>
    /// <param name="unused">Those that play no part in the reading.</param>
    /// <param name="by">Those that name lines.</param>
    /// <param name="options">What the user said.</param>
    public RowFilter(IReadOnlyList<Column> all, IEnumerable<Column> unused, IReadOnlyList<Column> by, ReadOptions options)
    {
        conditions =
        [
            .. options.Conditions()
                .GroupBy(condition => Column.Named(all, condition.Column, "--where"), condition => Words.Tidy(condition.Value))
                .Select(values => new Condition(values.Key, new(values, StringComparer.OrdinalIgnoreCase))),
        ];

        // A user who lists several values of a column has said that they belong together.
        var vouched = conditions.Where(condition => condition.Values.Count > 1).Select(condition => condition.Column);

        // A claim's status, such as "reported", says nothing of the row's amount.
        var names = unused.Where(column => (column.Sample.Length == 0 || !(column.HoldsNumbers || column.HoldsLabels))
            && !column.Words.Has("status statut estado stato"));
        groups =
        [
            .. names.Union(by).Except(vouched)
                .Select(column => new RowGroups(
                    column.Index, column.Heading, column.NameAmong(all), column.Sample, by.Contains(column), options)),
        ];
    }

    /// <summary>The values that describe every row that was kept.</summary>
    public IEnumerable<string> Captions => groups.Select(group => group.Caption).OfType<string>();

    /// <summary>The columns whose values the user chose.</summary>
    public IEnumerable<Column> Columns => conditions.Select(condition => condition.Column);

    /// <summary>The rows that were not kept, in words for the user.</summary>
    public IEnumerable<string> LeftOut => conditions.Where(condition => condition.Others.Count > 0).Select(condition =>
        $"rows whose {Faults.Quote(condition.Column.Heading)} is {Faults.List(condition.Others)} (by --where)");

    public static IEnumerable<Column> ColumnsOf(IReadOnlyList<Column> all, ReadOptions options) =>
        options.Conditions().Select(condition => Column.Named(all, condition.Column, "--where"));

    /// <summary>A row must meet the conditions on every column, and may have any of the values given for one.</summary>
    public bool Keeps(Row row)
    {
        var isKept = true;
        foreach (var condition in conditions)
        {
            var text = Words.Tidy(row[condition.Column.Index].Text);
            if (condition.Values.Contains(text))
            {
                condition.Met.Add(text);
                continue;
            }

            isKept = false;
            if (condition.Others.Count < MostValuesListed && text != condition.Column.Heading)
            {
                condition.Others.Add(text);
            }
        }

        return isKept;
    }

    /// <exception cref="BadInputException">The row is of another role or basis than an earlier one.</exception>
    public void CheckKind(Row row)
    {
        foreach (var group in groups)
        {
            group.Check(row);
        }
    }

    /// <exception cref="BadInputException">No row had some value, which may be mistyped.</exception>
    public void CheckAllWereMet()
    {
        foreach (var condition in conditions)
        {
            if (condition.Values.FirstOrDefault(value => !condition.Met.Contains(value)) is { } absent)
            {
                throw new BadInputException(
                    $"No row has {Faults.Quote(absent)} in the column {Faults.Quote(condition.Column.Heading)}. Correct --where: "
                    + $"the column has {Faults.List(condition.Met.Concat(condition.Others))}.");
            }
        }
    }

    private sealed record Condition(Column Column, HashSet<string> Values)
    {
        public HashSet<string> Met { get; } = new(StringComparer.OrdinalIgnoreCase);

        public HashSet<string> Others { get; } = [];
    }
}
