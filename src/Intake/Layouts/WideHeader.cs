using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>A run of ages, dates or origins along a row, with the columns on either side that belong to its table.</summary>
/// <param name="Row">The row.</param>
/// <param name="Columns">The columns that have a label.</param>
/// <param name="From">The table's first column.</param>
/// <param name="To">The column after its last.</param>
internal sealed record WideHeader(Row Row, IReadOnlyList<int> Columns, int From, int To)
{
    /// <summary>The headers in a row: none, one, or several for tables that stand side by side.</summary>
    public static IReadOnlyList<WideHeader> Find(Row row)
    {
        var labels = Array.ConvertAll(row.Cells, cell => LabelOf(cell.Text));
        var found = Enumerable.Range(0, labels.Length).Where(column => labels[column] is not null).ToList();
        if (found.Count < 2)
        {
            return [];
        }

        // A date of valuation in the corner is no part of a run of ages.
        var start = labels[found[1]]!.Value;
        if (found.Count > 4 && labels[found[0]]!.Value.IsDated && !start.IsDated)
        {
            found.RemoveAt(0);
        }

        List<List<int>> runs = [[found[0]]];
        foreach (var column in found.Skip(1))
        {
            var run = runs[^1];
            if (
                column > run[^1] + 1
                && run.Count > 1
                && (run.Exists(other => labels[other] == labels[column]) || column > run[^1] + 2))
            {
                runs.Add(run = []);
            }

            run.Add(column);
        }

        runs.RemoveAll(run => !IsHeader([.. run.Select(column => labels[column]!.Value)], HasCorner(row, run[0])));

        // A table's origins stand in the column before its run; anything further left belongs to its neighbour.
        return [.. runs.Select((run, index) => new WideHeader(
            row, run, index == 0 ? 0 : run[0] - 1, index + 1 < runs.Count ? runs[index + 1][0] - 1 : int.MaxValue))];
    }

    /// <summary>Whether the labels, in any order, are mostly a year, a quarter or one step apart. Amounts never are.</summary>
    public static bool IsRun(IReadOnlyList<Label> labels, bool isExpected)
    {
        if (labels.Count < (isExpected ? 2 : 3))
        {
            return false;
        }

        var values = labels.Select(label => label.Value).Distinct().Order().ToList();
        var steps = values.Zip(values.Skip(1), (a, b) => b - a).Count(step => step is 1 or 3 or 4 or 6 or 12 or 13);
        var dates = labels.Count(label => label.IsDated);
        return (2 * dates > labels.Count || values[0] <= 24) && steps > 0 && 4 * values.Count >= 3 * labels.Count
            && (isExpected ? 2 * steps >= values.Count - 1 : 4 * steps >= 3 * (values.Count - 1) && IsEven(values));
    }

    /// <summary>Dates that read both ways are taken, for now, in the order that puts them on a month's edge.</summary>
    public static Label? LabelOf(string text) =>
        LabelParser.Parse(text) is var label
        && label is { IsAmbiguous: true, Edge: MonthEdge.None } or { IsAmbiguous: true, Month.Number: 1 }
            ? LabelParser.Parse(text, DateOrder.Mdy) is { Edge: MonthEdge.First } other
                ? other
                : label
            : label;

    /// <summary>
    /// With no corner to announce it, a header must also be in order, unless it is a whole run that was sorted as text.
    /// </summary>
    private static bool IsHeader(List<Label> labels, bool hasCorner)
    {
        var values = labels.ConvertAll(label => label.Value);
        var sorted = values.Order().ToList();
        return IsRun(labels, hasCorner) && (hasCorner || labels[0].IsDated || values.SequenceEqual(sorted)
            || sorted.Zip(sorted.Skip(1), (a, b) => b - a).Distinct().Count() == 1);
    }

    private static bool IsEven(List<int> values) =>
        2 * values.Zip(values.Skip(1), (a, b) => b - a).CountBy(step => step).Max(step => step.Value) > values.Count - 1;

    private static bool HasCorner(Row row, int before) => row.Cells.Take(before)
        .Any(cell => new Words(cell.Text) is var words && LabelParser.Parse(cell.Text) is null
            && (LongColumns.OriginRank(words) > 0 || words.Has(Vocabulary.Development)));
}
