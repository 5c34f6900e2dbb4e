using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Guessing;

/// <summary>Tells a row of ages, dates or origins from a row of amounts.</summary>
internal static class WideHeaders
{
    /// <summary>The headers in a row: none, one, or several for tables that stand side by side.</summary>
    public static IReadOnlyList<WideHeader> Find(Row row)
    {
        var labels = Array.ConvertAll(row.Cells, cell => WideHeader.LabelOf(cell.Text));
        var labelled = Enumerable.Range(0, labels.Length).Where(column => labels[column] is not null).ToList();
        var found = WideHeader.WithoutUltimate(row, labelled);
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

    /// <summary>
    /// With no corner to announce it, a header must also be in order, unless it is a whole run that was sorted as text.
    /// </summary>
    private static bool IsHeader(List<Label> labels, bool hasCorner)
    {
        var values = labels.ConvertAll(label => label.Value);
        var sorted = values.Order().ToList();
        return Label.IsRun(labels, hasCorner) && (hasCorner || labels[0].IsDated || values.SequenceEqual(sorted)
            || sorted.Zip(sorted.Skip(1), (a, b) => b - a).Distinct().Count() == 1);
    }

    private static bool HasCorner(Row row, int before) => row.Cells.Take(before)
        .Any(cell => new Words(cell.Text) is var words && LabelParser.Parse(cell.Text) is null
            && (ColumnChoice.OriginRank(words) > 0 || words.Has(Vocabulary.Development)));
}
