using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Placing;

/// <summary>Tells the user how a table was understood, and what was assumed on the way.</summary>
internal sealed class Account(Tally tally, Timeline timeline, Accumulation accumulation, ReadOptions options)
{
    private const int MostPartsNamed = 12;
    private Month[]? titleDates;

    /// <summary>The options that repeat this reading with nothing left to infer.</summary>
    public ReadOptions Reading(Measure measure)
    {
        // Options hold for a whole table, so they cannot state a scale that only some of its lines have.
        var scale = tally.IsPart ? null : timeline.AgeScale;
        var areNumbered = !timeline.Origins.IsDated && !tally.IsPart && !tally.Origins.Entries[0].Label.IsDated;
        return tally.Reading with
        {
            Layout = tally.Layout,
            Cumulative = tally.Layout == Layout.Payments ? null : accumulation.IsCumulative,
            Measure = options.Wanted is null ? measure : null,
            Date = options.Date,
            Origins = areNumbered ? (Period)timeline.Origins.Months : options.Origins,
            Ages = scale?.Unit ?? options.Ages,
            FirstAge = scale?.First ?? options.FirstAge,
            DecimalMark = tally.Amounts.Mark,
            DateOrder = tally.Origins.DateOrder,
        };
    }

    public Notice ReadAs(ClaimsData data, Meaning meaning, string form)
    {
        var layout = tally.Layout switch
        {
            Layout.Wide => timeline.HasAges ? "a wide table" : "a wide table by calendar period",
            Layout.Transposed => "a transposed table, origins across",
            Layout.Long => "one row a cell",
            _ => "one row a payment",
        };
        var mark = tally.Amounts.Mark is { } known ? $", decimal {(known == DecimalMark.Comma ? "comma" : "point")}" : "";
        var origins =
            data.Origins.Count == 0
                ? "No origins"
                : $"{data.Origins.Count} {Adjective(data.OriginMonths)} origins, {data.Origins[0].Label} to "
                    + $"{data.Origins[^1].Label}"
                    + (
                        data is { IsDated: true, OriginMonths: 12 } && data.Origins[0].Start.Number > 1
                            ? $" (years to {(data.Origins[0].Start - 1).LastDay:MMMM})"
                            : "");
        var total = data.Origins.Sum(origin => origin.Changes.LastOrDefault(change => change.Amount is not null).Amount ?? 0);
        var measure = meaning.Role == Role.Unknown ? "paid" : meaning.ToString().Replace(" claims", "");
        var more = tally.LeftOut.Count > MostPartsNamed ? $"; and {tally.LeftOut.Count - MostPartsNamed} more" : "";
        var leftOut = tally.LeftOut.Count == 0
            ? ""
            : $" Left out: {string.Join("; ", tally.LeftOut.Take(MostPartsNamed))}{more}.";

        // A query has no place in a file, and takes no options.
        var asOptions = tally.Reading.Range is null ? "" : $" As options: {OptionText.Write(Reading(data.Measure))}";
        return Notice.Info(
            LineReading.ReadAsCode,
            $"Read as {layout} ({form}{mark}; {tally.Where}). {origins}; {Adjective(data.StepMonths)} development; "
            + $"{(data.IsDated ? $"last diagonal {data.LastDiagonal}" : "no dates")}. The amounts are "
            + $"{measure} and {Accumulation.Name(accumulation.IsCumulative)} "
            + $"({accumulation.Reason}), and total {total:#,0.##} to date.{leftOut}{asOptions}");
    }

    /// <param name="whole">The data before it was cut at the valuation date.</param>
    /// <param name="data">The data as it is handed on.</param>
    /// <param name="diagonal">How its end was found.</param>
    public IEnumerable<Notice> Cautions(ClaimsData whole, ClaimsData data, Diagonal diagonal)
    {
        if (accumulation.Doubt is { } doubt)
        {
            yield return doubt;
        }

        if (diagonal.HasZerosBeyond)
        {
            var isRunOff = whole.Origins is [.., var newest] && newest.Start + whole.OriginMonths <= whole.LastDiagonal;
            var check =
                diagonal.HasOriginsBeyond ? "The newest origins' rows of zeros were read as still to come. Check the date."
                : isRunOff && !accumulation.IsCumulative
                    ? "The zeros after the last payments were read as future cells. If the book has since had a period with no "
                        + "payment, leave only the future cells empty."
                : null;
            yield return check is null
                ? Notice.Info("zeros-as-future", "The zeros beyond the last diagonal were read as future cells.")
                : Notice.Warning("zeros-as-future", check);
        }

        var isPayments = tally.Layout == Layout.Payments;
        var lastValuation = tally.Developments.Entries.MaxBy(entry => entry.Label.Value)!;
        if (!isPayments && lastValuation.Label is { Kind: LabelKind.Day, Edge: MonthEdge.None })
        {
            yield return Notice.Warning(
                ValuationDate.MidMonthCode,
                $"The last valuation, {Faults.Quote(lastValuation.Text)}, is in mid-month, and was taken for "
                + $"{whole.LastDiagonal}. The last period may be short of some days' payments.");
        }

        if (isPayments && options.Date is null)
        {
            yield return Notice.Warning(
                "date-assumed",
                $"The payments were assumed to be complete through {data.LastDiagonal}, the end of the last payment's quarter. "
                + "Give the valuation date with --date.");
        }
        else if (isPayments && data.LastDiagonal.QuarterStart.Index > timeline.Developments.Max())
        {
            yield return Notice.Warning(
                "no-recent-payments",
                $"The last payment is of {new Month(timeline.Developments.Max()).PeriodName(1)}, yet the data is said to be "
                + $"complete through {data.LastDiagonal}. Check that no payments are still to arrive.");
        }

        if (
            whole.IsDated
            && (
                diagonal.WasSquare
                || data.LastDiagonal < whole.LastDiagonal
                || (isPayments && timeline.Developments.Max() > data.LastDiagonal.Index)))
        {
            yield return Notice.Info("later-data-left-out", $"Amounts dated after {data.LastDiagonal} were left out.");
        }
        else if (diagonal.WasSquare)
        {
            yield return Notice.Warning(
                "later-data-left-out",
                "The table is a full square. It was cut at the newest origin's first age.");
        }

        if (whole.IsDated && TitleDates() is [var stated, ..] dates && !dates.Contains(whole.LastDiagonal))
        {
            yield return Notice.Warning(
                "title-date-differs",
                $"A title says {stated}, but the origins and ages put the last diagonal at {whole.LastDiagonal}. If the last "
                + "year is not over, write the ages in months, such as 6, 18, 30. For financial years, give --year-end.");
        }

        var isCalendar =
            whole is { IsDated: true, OriginMonths: 12, StepMonths: 12, Origins: [{ Start.Number: 1 }, ..] }
            && options.YearEnd is null;
        if (isCalendar && (timeline.HasAges ? options.Date?.Month : whole.LastDiagonal.Number) is { } month && month != 12
            && (!timeline.HasAges || whole.LastDiagonal.Number == 12))
        {
            yield return Notice.Warning(
                "calendar-years-assumed",
                $"The origins were read as calendar years. If they end in month {month}, give --year-end {month}.");
        }

        if (
            data is { Increments: { } window, Origins: [var oldest, ..] }
            && options.Since is null
            && window.First - oldest.Start >= 12 + data.StepMonths - 1)
        {
            yield return Notice.Warning(
                "history-starts-late",
                $"The oldest origin is {oldest.Label}, but the first amount comes {window.First - oldest.Start + 1} months after "
                + "it begins. Unless this adds to stored data, anything paid before is missing from the cumulative amounts.");
        }
    }

    /// <summary>The month-ends that the titles name, as in "as at 30 June 2025".</summary>
    private Month[] TitleDates() => titleDates ??=
    [
        .. tally.Captions.Skip(1).Select(caption => caption.Split(' ', '(', ')', ':'))
            .SelectMany(words => words.Concat(words.Skip(2).Select((word, at) => $"{words[at]} {words[at + 1]} {word}")))
            .Where(text => !text.All(char.IsAsciiDigit))
            .Select(text => LabelParser.Parse(text) ?? default)
            .Where(label => label.Edge == MonthEdge.Last)
            .Select(label => label.Month),
    ];

    private static string Adjective(int months) =>
        months switch
        {
            12 => "annual",
            6 => "half-yearly",
            3 => "quarterly",
            _ => "monthly",
        };
}
