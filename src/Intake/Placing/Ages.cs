using System.Numerics;
using ReserveRisk.Claims;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Placing;

/// <summary>Finds the unit of ages such as 1, 2, 3: the one under which the origins' last amounts lie on one diagonal.</summary>
internal static class Ages
{
    public static Timeline Fit(Tally tally, OriginPeriods origins, Label[] originLabels, Label[] labels, ReadOptions options)
    {
        var values = Array.ConvertAll(labels, label => label.Value);
        var first = values.Min();
        var fromZero = (options.FirstAge ?? (first == 0 || labels[0].Kind == LabelKind.Relative ? 0 : 1)) == 0;
        if (first < (fromZero ? 0 : 1))
        {
            var entry = tally.Developments.Entries[Array.IndexOf(values, first)];
            throw new BadInputException(
                $"At {entry.Place}: {Faults.Quote(entry.Text)} is before the first age. Correct it, or check --first-age.");
        }

        var stride = values.Aggregate(0, (divisor, value) => (int)BigInteger.GreatestCommonDivisor(divisor, value - first));
        Timeline With(OriginPeriods periods, int unit)
        {
            var step = Month.Grain(stride == 0 ? unit * Math.Max(1, first) : unit * stride, periods.Months);
            var lengthOfFirst = first == 0 ? step : unit;
            var months = Array.ConvertAll(values, value => (value * unit) + (fromZero ? lengthOfFirst : 0));
            return new(periods, months, true, step) { AgeScale = ((Period)unit, fromZero ? 0 : 1) };
        }

        var timeline = options.Ages is { } given ? With(origins, (int)given) : Infer();
        if (timeline.Developments.Max() > 12 * Limits.Years)
        {
            var entry = tally.Developments.Entries[Array.IndexOf(values, values.Max())];
            throw new BadInputException(
                $"At {entry.Place}: the age {Faults.Quote(entry.Text)} is past {Limits.Years} years, the limit.");
        }

        return timeline;

        Timeline Infer()
        {
            var named = labels[0].Months > 0 ? labels[0].Months : Vocabulary.SaysUnit(new(tally.Developments.Heading));
            int[] units =
                stride % 3 == 0 && stride > 0
                    ? [1]
                    : [.. new[] { named, origins.Months, 3, 1, 6 }.Where(unit => unit > 0 && unit <= origins.Months).Distinct()];
            var candidates = units.Select(unit => With(origins, unit)).ToList();
            if (
                !origins.IsDated
                && options.Origins is null
                && originLabels[0].Kind == LabelKind.Number
                && !originLabels[0].IsDated
                && (stride is 3 or 6 ? stride : labels[0].Months) is (1 or 3 or 6) and var months)
            {
                candidates.Add(With(OriginPeriods.Numbered(originLabels, months), stride is 3 or 6 ? 1 : months));
            }

            var ends = tally.Lines.ConvertAll(line =>
                (All: Ends(line, values, zeros: true), Nonzero: Ends(line, values, zeros: false)));
            var scores = candidates.ConvertAll(candidate =>
                ends.Sum(line => Math.Max(Aligned(candidate, line.All), Aligned(candidate, line.Nonzero))));
            var best = candidates[scores.IndexOf(scores.Max())];
            var isPlain =
                scores.Max() > 0
                || candidates.Count == 1
                || named > 0
                || best.Developments.Max() <= origins.Starts.Max() - origins.Starts.Min() + origins.Months;
            return isPlain ? best : throw new BadInputException(
                "The amounts do not show whether the ages are years, quarters or months. Say which with --ages.");
        }
    }

    private static List<CellKey> Ends(LineTally line, int[] ages, bool zeros)
    {
        Dictionary<int, int> last = [];
        foreach (var (key, cell) in line.Cells)
        {
            if ((zeros || cell.Sum != 0) && (!last.TryGetValue(key.Origin, out var other) || ages[other] < ages[key.Development]))
            {
                last[key.Origin] = key.Development;
            }
        }

        return [.. last.Select(end => new CellKey(end.Key, end.Value))];
    }

    /// <summary>How many origins beyond the first end on the last diagonal, allowing for one stray cell past it.</summary>
    private static int Aligned(Timeline timeline, List<CellKey> ends)
    {
        var months = ends.Select(end => timeline.Valuation(end).Index).OrderDescending().ToList();
        return months.Count == 0
            ? 0
            : months
                .Where(month => month >= months[Math.Min(1, months.Count - 1)])
                .CountBy(month => month)
                .Max(same => same.Value) - 1;
    }
}
