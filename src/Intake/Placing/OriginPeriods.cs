using ReserveRisk.Claims;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Placing;

/// <summary>The period that each origin label stands for.</summary>
/// <param name="Starts">By the index of the label.</param>
/// <param name="Months">The periods' length.</param>
/// <param name="IsDated">False if only their order is known.</param>
internal sealed record OriginPeriods(Month[] Starts, int Months, bool IsDated)
{
    /// <param name="tally">The table.</param>
    /// <param name="labels">Its settled origin labels.</param>
    /// <param name="options">What the user said.</param>
    /// <param name="firstValuations">Each origin's earliest valuation, where the table dates them.</param>
    public static OriginPeriods Of(Tally tally, Label[] labels, ReadOptions options, Dictionary<int, Month> firstValuations)
    {
        var periods = labels[0].Kind switch
        {
            LabelKind.Period when labels[0].Months > 1 => new(
                Array.ConvertAll(labels, label => label.Month),
                labels[0].Months,
                true),
            LabelKind.Period or LabelKind.Day => OfDates(tally, labels, options, firstValuations),
            _ when Labels.AreDated(labels) => OfYears(labels, options, firstValuations),
            _ => Numbered(labels, (int?)options.Origins ?? NamedUnit(tally, labels)),
        };
        if (options.Origins is { } asked && (int)asked != periods.Months)
        {
            throw new BadInputException(
                $"--origins does not fit labels such as {Faults.Quote(tally.Origins.Entries[0].Text)}. Leave it out.");
        }

        Labels.RefuseOutliers(tally.Origins, periods.Starts, 40, "Correct it, or remove its rows.");
        return periods.Starts.Max() - periods.Starts.Min() < 12 * Limits.Years
            ? periods
            : throw new BadInputException($"The origins span more than {Limits.Years} years, the limit.");
    }

    public static OriginPeriods Numbered(Label[] labels, int months)
    {
        // 98, 99, 00 and 01 are years that pass the turn of the century.
        var values = Array.ConvertAll(labels, label => label.Value);
        if (values.Max() == 99 && values.Min() == 0 && values.Length < 60)
        {
            values = Array.ConvertAll(values, value => value < 60 ? value + 100 : value);
        }

        var first = values.Min();
        return new(Array.ConvertAll(values, value => ClaimsData.UndatedStart + ((value - first) * months)), months, false);
    }

    private static int NamedUnit(Tally tally, Label[] labels)
    {
        var named = labels[0].Months > 0 ? labels[0].Months : Vocabulary.HeadingSaysUnit(tally.Origins.Heading);
        return named > 0 ? named : 12;
    }

    private static OriginPeriods OfYears(Label[] labels, ReadOptions options, Dictionary<int, Month> firstValuations)
    {
        var isSplit = labels[0].Kind == LabelKind.SplitYear;
        var yearEnd = options.YearEnd;
        if (yearEnd is null && (isSplit || labels[0].IsFinancial))
        {
            // Valuations that are all in one month of the year show where a financial year ends.
            var months = firstValuations.Values.Select(month => month.Number).Distinct().ToList();
            yearEnd = months is [var only] && !(isSplit && only == 12) ? only : null;
            if (yearEnd is null)
            {
                return firstValuations.Count == 0 ? Numbered(labels, 12) : throw new BadInputException(
                    "The origins are financial years. Give the month in which they end with --year-end.");
            }
        }

        var end = yearEnd ?? 12;
        var starts = Array.ConvertAll(labels, label => Month.Of(label.Value + (isSplit && end < 12 ? 1 : 0), end) - 11);

        // A financial year is named for the year of its end, unless no origin has an amount by then.
        var isNamedForStart = !isSplit && end < 12 && firstValuations.Count > 1
            && firstValuations.All(first => first.Value - starts[first.Key] >= 12);
        return new(isNamedForStart ? Array.ConvertAll(starts, start => start + 12) : starts, 12, true);
    }

    /// <summary>
    /// Dates that all open, or all close, evenly spaced periods name those periods. Others are days of accidents.
    /// </summary>
    private static OriginPeriods OfDates(Tally tally, Label[] labels, ReadOptions options, Dictionary<int, Month> firstValuations)
    {
        var months = Array.ConvertAll(labels, label => label.Month);
        var edge = labels.DistinctBy(label => label.Edge).Count() == 1 ? labels[0].Edge : MonthEdge.None;
        var areEvents = labels[0].Kind == LabelKind.Day
            && (edge == MonthEdge.None || (tally.Layout == Layout.Payments && AreAccidentDates(tally, labels, options)));
        if (areEvents || (options.Origins is { } asked && Labels.Grain(labels) % (int)asked != 0))
        {
            // In a triangle one date in mid-year stands for the year, but a payment's accident date stands for itself.
            var length = (int?)options.Origins ?? (tally.Layout == Layout.Payments ? 1 : Labels.Grain(labels));
            var yearEnd = options.YearEnd ?? 12;
            return new(Array.ConvertAll(months, month => month - ((month.Index - yearEnd) % length)), length, true);
        }

        var grain = (int?)options.Origins ?? Labels.Grain(labels);
        var closes =
            edge == MonthEdge.Last
            || (
                months[0].Number % 3 == 0
                && grain > 1
                && (edge == MonthEdge.None || firstValuations.Any(first => first.Value <= months[first.Key])));
        return new(Array.ConvertAll(months, month => closes ? month - (grain - 1) : month), grain, true);
    }

    /// <summary>Accident dates that all fall on 1 July, say, do not make financial years unless the user says so.</summary>
    private static bool AreAccidentDates(Tally tally, Label[] labels, ReadOptions options)
    {
        var opening = labels[0].Month.Number - (labels[0].Edge == MonthEdge.First ? 1 : 0);
        return labels.Length < 3
            || (options is { Origins: null, YearEnd: null }
                && opening % Labels.Grain(labels) != 0
                && new Words(tally.Origins.Heading).Has("date* datum* dt dol"));
    }
}
