using ReserveRisk.Claims;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Placing;

/// <summary>Settles what an axis's labels mean by looking at them together.</summary>
internal static class Labels
{
    /// <summary>One label for each entry, all of one kind.</summary>
    /// <exception cref="BadInputException">Some are of another kind than most.</exception>
    public static Label[] Settle(Axis axis, Period? unit)
    {
        var labels = axis.Entries.Select(entry => entry.Label).ToArray();
        var bare = Array.FindAll(labels, label => label.IsBare);

        // 2001-02, 2002-03 and 2003-04 are financial years; 2001-1 to 2001-4 and on to 2002-1 are quarters.
        if (bare.Length > 0 && labels.Length > 1 && unit is null or Period.Years
            && Array.TrueForAll(bare, label => label.Month.Number == (label.Month.Year + 1) % 100))
        {
            labels = Array.ConvertAll(labels, label => label.IsBare ? new(LabelKind.SplitYear, label.Month.Year) : label);
        }
        else if (
            bare.Length > 0
            && Array.TrueForAll(bare, label => label.Month.Number <= 4)
            && (
                unit == Period.Quarters
                || (
                    unit is null
                    && bare.DistinctBy(label => label.Month.Year).Count() > 1
                    && bare.DistinctBy(label => label.Month.Number).Count() > 2)))
        {
            labels = Array.ConvertAll(labels, label =>
                label.IsBare ? new(LabelKind.Period, Month.Of(label.Month.Year, (3 * label.Month.Number) - 2).Index, 3) : label);
        }

        // Ages in months run on into the numbers that could be years.
        var areAges = Array.Exists(labels, label => label is { Kind: LabelKind.Number, Value: >= 1600 and < Limits.FirstYear });
        (LabelKind, int) Family(Label label) =>
            (
                label.Kind,
                label.Kind == LabelKind.Period ? label.Months
                : label.IsYear && !areAges ? 12
                : 0);
        var usual = labels.CountBy(Family).MaxBy(family => family.Value).Key;
        var example = axis.Entries[Array.FindIndex(labels, label => Family(label) == usual)].Text;
        var odd = axis
            .Entries.Where((_, index) => Family(labels[index]) != usual)
            .Take(100)
            .Select(entry =>
                $"At {entry.Place}: {Faults.Quote(entry.Text)} is not of a kind with the other labels, such as "
                + $"{Faults.Quote(example)}"
                + (usual == (LabelKind.Number, 12) ? $": a year lies between {Limits.FirstYear} and {Limits.LastYear}" : "")
                + ". Correct it.")
            .ToList();
        return odd.Count == 0 ? labels : throw new BadInputException(odd);
    }

    /// <summary>
    /// The table, or its lines in groups if they label their origins or ages in different ways, each in one way.
    /// </summary>
    public static IEnumerable<Tally> Apart(Tally tally)
    {
        static string? Style(Axis axis, IEnumerable<int> used)
        {
            var labels = used.Distinct().Select(index => axis.Entries[index].Label).ToList();
            var kinds =
                labels.Select(label => $"{label.Kind} {label.IsYear} {(label.Kind == LabelKind.Period ? label.Months : 0)}");
            var areMonths = labels.Count > 2 && labels.TrueForAll(label => !label.IsDated && label.Value % 12 == 0);
            return kinds.Distinct().ToList() is [var only] && labels.Count > 1 ? $"{only} {areMonths}" : null;
        }

        if (tally.Lines.Count == 1 || tally.Layout == Layout.Payments)
        {
            return [tally];
        }

        var groups = tally.Lines.GroupBy(line => (
            Origins: Style(tally.Origins, line.Cells.Keys.Select(key => key.Origin)),
            Ages: Style(tally.Developments, line.Cells.Keys.Select(key => key.Development)))).ToList();
        return groups.Count == 1 || groups.Exists(group => group.Key.Origins is null || group.Key.Ages is null)
            ? [tally]
            : groups.ConvertAll(group => tally.Part([.. group]));
    }

    public static bool AreDated(Label[] labels) => Array.TrueForAll(labels, label => label.IsDated);

    public static int Grain(Label[] labels) => Month.Grain(labels.Select(label => label.Value - labels[0].Value));

    /// <summary>Refuses a label that lies years from all the others, such as 2090 for 2009 or a stand-in date of 1900.</summary>
    public static void RefuseOutliers(Axis axis, IReadOnlyList<Month> months, int years, string remedy)
    {
        var order = Enumerable.Range(0, months.Count).OrderBy(index => months[index]).ToList();
        for (var position = 1; position < order.Count; position++)
        {
            if (months[order[position]] - months[order[position - 1]] > 12 * years)
            {
                var (odd, near) = 2 * position < order.Count ? (position - 1, position) : (position, position - 1);
                throw new BadInputException(
                    $"At {axis.Entries[order[odd]].Place}: {Faults.Quote(axis.Entries[order[odd]].Text)} lies more than {years} "
                    + $"years from its nearest neighbour, {Faults.Quote(axis.Entries[order[near]].Text)}. {remedy}");
            }
        }
    }
}
