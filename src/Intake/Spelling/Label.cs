using ReserveRisk.Claims;

namespace ReserveRisk.Intake.Spelling;

internal enum LabelKind
{
    /// <summary>A year, an age or a serial number. Only its neighbours can say which.</summary>
    Number,

    /// <summary>N-2 or N+1; the value is the offset.</summary>
    Relative,

    /// <summary>2001/02 or 2001-2002; the value is the year in which it starts.</summary>
    SplitYear,

    /// <summary>A half, a quarter or a month; the value is the index of its first month.</summary>
    Period,

    /// <summary>A date; the value is the index of its month.</summary>
    Day,
}

/// <summary>Where in its month a date falls. Dates that all fall on an edge name periods, not events.</summary>
internal enum MonthEdge
{
    None,
    First,
    Last,
}

/// <summary>What the name of an origin or of a development period says when taken alone.</summary>
/// <param name="Kind">The kind of name.</param>
/// <param name="Value">See the kind.</param>
/// <param name="Months">A period's length, or the unit written beside a number; 0 if there is none.</param>
internal readonly record struct Label(LabelKind Kind, int Value, int Months = 0)
{
    public MonthEdge Edge { get; init; }

    /// <summary>A year and a small number with no word, such as 2001-02: a month, a quarter or a split year.</summary>
    public bool IsBare { get; init; }

    /// <summary>Written as a financial year, so that it need not end in December.</summary>
    public bool IsFinancial { get; init; }

    /// <summary>The order of day and month that this date proves.</summary>
    public DateOrder? Proves { get; init; }

    /// <summary>A date that is another one if day and month change places.</summary>
    public bool IsAmbiguous { get; init; }

    public bool IsYear => Kind == LabelKind.Number && Value is >= Limits.FirstYear and <= Limits.LastYear;

    public bool IsDated => IsYear || Kind is LabelKind.SplitYear or LabelKind.Period or LabelKind.Day;

    public Month Month => new(Value);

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

    private static bool IsEven(List<int> values) =>
        2 * values.Zip(values.Skip(1), (a, b) => b - a).CountBy(step => step).Max(step => step.Value) > values.Count - 1;
}
