using ReserveRisk.Claims;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Placing;

/// <summary>Gives every cell of a table its origin period and its valuation month.</summary>
/// <param name="Origins">The origin periods.</param>
/// <param name="Developments">By the index of the label: an age in months, or the index of a valuation month.</param>
/// <param name="HasAges">Which of the two it is.</param>
/// <param name="Step">The months between valuations.</param>
internal sealed record Timeline(OriginPeriods Origins, int[] Developments, bool HasAges, int Step)
{
    /// <summary>False for a lone valuation date, which does not say how long a period it closes.</summary>
    public bool StepIsKnown { get; init; } = true;

    /// <summary>The unit in which the ages are written, and the number of the first; null for dates.</summary>
    public (Period Unit, int First)? AgeScale { get; init; }

    public static Timeline Of(Tally tally, ReadOptions options)
    {
        var originLabels = Labels.Settle(tally.Origins, options.Origins);
        var labels = Labels.Settle(tally.Developments, options.Ages);
        if (!Labels.AreDated(labels))
        {
            return Ages.Fit(tally, OriginPeriods.Of(tally, originLabels, options, []), originLabels, labels, options);
        }

        Dictionary<int, Month> firsts = [];
        var areYears = labels[0].Kind is LabelKind.Number or LabelKind.SplitYear;
        foreach (var (key, _) in areYears ? [] : tally.Lines.SelectMany(line => line.Cells).Where(cell => cell.Value.Sum != 0))
        {
            var month = labels[key.Development].Month + Math.Max(0, labels[0].Months - 1);
            firsts[key.Origin] = Month.Min(month, firsts.GetValueOrDefault(key.Origin, month));
        }

        var origins = OriginPeriods.Of(tally, originLabels, options, firsts);
        var timeline = areYears ? OfYears(origins, originLabels, labels, options)
            : origins.IsDated ? OfDates(tally, origins, labels, firsts)
            : throw Undated();
        if (options.Date is null)
        {
            Labels.RefuseOutliers(
                tally.Developments,
                Array.ConvertAll(timeline.Developments, index => new Month(index)),
                tally.Layout == Layout.Payments ? 2 : 10,
                "Correct it, or give the valuation date with --date.");
        }

        return timeline;
    }

    public Month Start(CellKey key) => Origins.Starts[key.Origin];

    public Month Valuation(CellKey key) =>
        HasAges ? Start(key) + (Developments[key.Development] - 1) : new(Developments[key.Development]);

    /// <summary>Calendar years end in December, but beside financial origin years they are the same financial years.</summary>
    private static Timeline OfYears(OriginPeriods origins, Label[] originLabels, Label[] labels, ReadOptions options)
    {
        if (origins.Months == 12 && originLabels[0].Kind == labels[0].Kind && originLabels[0].IsDated)
        {
            return new(
                origins,
                Array.ConvertAll(labels, label => origins.Starts[0].Index + 11 + (12 * (label.Value - originLabels[0].Value))),
                false,
                12);
        }

        var end = options.YearEnd ?? (origins.Months == 12 ? (origins.Starts[0] + 11).Number : 12);
        var offset = labels[0].Kind == LabelKind.SplitYear ? 1 : 0;
        return origins.IsDated
            ? new(origins, Array.ConvertAll(labels, label => Month.Of(label.Value + offset, end).Index), false, 12)
            : throw Undated();
    }

    private static Timeline OfDates(Tally tally, OriginPeriods origins, Label[] labels, Dictionary<int, Month> firsts)
    {
        var (step, length) = (Labels.Grain(labels), labels[0].Months);
        var isLone = labels.DistinctBy(label => label.Value).Count() == 1;
        var isPayments = tally.Layout == Layout.Payments;
        var shift = Math.Max(0, length - 1);
        if (length > 1)
        {
            step = isLone ? length : step;
        }
        else if (isPayments && !OpenPeriods(labels, step, origins))
        {
            step = 1;
        }
        else if (length == 1 || Array.TrueForAll(labels, label => label.Edge == MonthEdge.First))
        {
            // The first of a month either opens its period or is "as at" the close of the day before. It can only be the
            // former if some origin has an amount on the very day that it starts.
            var period = isLone ? 3 : step;
            var opens =
                (labels[0].Month - origins.Starts[0]) % Math.Min(period, origins.Months) == 0
                && (period == 1 || labels[0].Month == labels[0].Month.QuarterStart);
            var startsWithAmount = firsts.Any(first => first.Value == origins.Starts[first.Key]);
            shift = opens && (length == 1 || isPayments || startsWithAmount) ? period - 1
                : length == 0 && (opens || labels[0].Month == labels[0].Month.QuarterStart) ? -1
                : 0;
        }

        return new(origins, Array.ConvertAll(labels, label => label.Value + shift), false, step)
        {
            StepIsKnown = !isLone || length > 1 || isPayments,
        };
    }

    /// <summary>Whether payments were added up by period and dated on its first day. Any other date stands for itself.</summary>
    private static bool OpenPeriods(Label[] labels, int step, OriginPeriods origins) =>
        labels.Length > 2
        && Array.TrueForAll(labels, label => label.Edge == MonthEdge.First)
        && (labels[0].Month.Number - (origins.Months == 12 ? origins.Starts[0].Number : 1)) % step == 0;

    private static BadInputException Undated() =>
        new(
            "The development periods are dates, but the origins are only numbered. Write the origins as years, or check "
            + "--layout.");
}
