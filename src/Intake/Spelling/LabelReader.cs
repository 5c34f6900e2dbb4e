using ReserveRisk.Claims;

namespace ReserveRisk.Intake.Spelling;

/// <summary>Reads a table's labels with one order of day and month throughout.</summary>
/// <param name="order">The order that the user gave, if any.</param>
/// <param name="allLabels">Every label of the table. It is enumerated only if a date turns up that reads both ways.</param>
internal sealed class LabelReader(DateOrder? order, IEnumerable<string> allLabels)
{
    public DateOrder? Order { get; private set; } = order;

    /// <summary>The label, or null with the reason.</summary>
    public Label? Read(string text, Place place, out string? reason)
    {
        reason = null;
        var label = LabelParser.Parse(text, Order ?? DateOrder.Dmy);
        if (label is { IsAmbiguous: true } && Order is null)
        {
            Order = Survey() ?? throw new BadInputException(
                $"At {place}: {Faults.Quote(text)} may have the day or the month first, and no date in the file shows which. "
                + "Give --date-order dmy or --date-order mdy.");
            return LabelParser.Parse(text, Order.Value);
        }

        if (label?.Proves is { } proved && (Order ??= proved) != proved)
        {
            reason =
                $"is not a date with the {(Order == DateOrder.Dmy ? "day" : "month")} first, like the others. Write all dates "
                + "one way";
            return null;
        }

        return label;
    }

    private DateOrder? Survey()
    {
        HashSet<string> seen = [];
        foreach (var text in allLabels)
        {
            if (seen.Add(LabelParser.WithoutTrimmings(text)) && LabelParser.Parse(text)?.Proves is { } proved)
            {
                return proved;
            }
        }

        // 01/04 and 01/07 of several years are the starts of quarters, not days in the first week of each January.
        bool StartsPeriods(DateOrder order)
        {
            var days = seen.Select(text => LabelParser.Parse(text, order))
                .OfType<Label>()
                .Where(l => l.Kind == LabelKind.Day)
                .ToList();
            return days.All(day => day.Edge == MonthEdge.First) && days.DistinctBy(day => day.Month.Year).Count() > 2;
        }

        return StartsPeriods(DateOrder.Dmy) ? DateOrder.Dmy : StartsPeriods(DateOrder.Mdy) ? DateOrder.Mdy : null;
    }
}
