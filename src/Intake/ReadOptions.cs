using ReserveRisk.Claims;

namespace ReserveRisk.Intake;

internal enum Layout
{
    /// <summary>One row an origin, one column an age or a valuation date.</summary>
    Wide,

    /// <summary>One column an origin.</summary>
    Transposed,

    /// <summary>One row a cell of the triangle.</summary>
    Long,

    /// <summary>One row a payment. Unlike the others, it cannot say through which date it is complete.</summary>
    Payments,
}

internal enum DecimalMark
{
    Point,
    Comma,
}

internal enum DateOrder
{
    Dmy,
    Mdy,
}

/// <summary>A length of time, whose value is its months.</summary>
internal enum Period
{
    Months = 1,
    Quarters = 3,
    Halves = 6,
    Years = 12,
}

/// <summary>What the user says about a file. Whatever is left null is inferred if the file makes it plain.</summary>
internal sealed record ReadOptions
{
    /// <summary>True for cumulative amounts, false for increments.</summary>
    public bool? Cumulative { get; init; }

    /// <summary>The column of amounts or, among several triangles, a word from the title of the one to read.</summary>
    public string? Value { get; init; }

    /// <summary>The columns whose values, joined by a slash, name the lines.</summary>
    public IReadOnlyList<string> By { get; init; } = [];

    /// <summary>Add up rows that a column such as "line" tells apart.</summary>
    public bool Combine { get; init; }

    /// <summary>
    /// The valuation date. Later amounts are left out, payments are complete through it, and an undated triangle's last
    /// diagonal is placed on it. A dated triangle that ends earlier keeps its own last diagonal.
    /// </summary>
    public DateOnly? Date { get; init; }

    /// <summary>The date from which a file of increments holds every payment.</summary>
    public DateOnly? Since { get; init; }

    public Measure? Measure { get; init; }

    public Layout? Layout { get; init; }

    public string? Sheet { get; init; }

    public string? OriginColumn { get; init; }

    public string? DevelopmentColumn { get; init; }

    /// <summary>The length of an origin period.</summary>
    public Period? Origins { get; init; }

    /// <summary>The unit in which ages are counted.</summary>
    public Period? Ages { get; init; }

    /// <summary>The number of an origin's first development period: 0 or 1.</summary>
    public int? FirstAge { get; init; }

    /// <summary>The month, from 1 to 12, in which origin years end.</summary>
    public int? YearEnd { get; init; }

    public DecimalMark? DecimalMark { get; init; }

    public DateOrder? DateOrder { get; init; }

    public string? Encoding { get; init; }

    public char? Separator { get; init; }

    /// <summary>The name that the user knows the file by, when the path is that of an upload's temporary copy.</summary>
    public string? FileName { get; init; }

    /// <summary>A query is asked for many dates, so the date must not place an undated triangle.</summary>
    public bool NeedsOwnDates { get; init; }

    /// <summary>The source vouches that increments are complete through the date, even with none on that diagonal.</summary>
    public bool IsCompleteThroughDate { get; init; }

    /// <summary>What is wrong with the options themselves.</summary>
    public IEnumerable<string> Faults()
    {
        if (Date is { } date && (date.Year is < Limits.FirstYear or > Limits.LastYear || Month.Of(date).LastDay != date))
        {
            yield return $"--date must be the last day of a month, such as 2025-12-31, in the years {Limits.FirstYear} to "
                + $"{Limits.LastYear}.";
        }

        if (Since is { } since && (since.Day != 1 || since.Year < Limits.FirstYear || since > Date))
        {
            yield return "--since must be the first day of a month, such as 2025-10-01, and before --date.";
        }

        if (FirstAge is not (null or 0 or 1))
        {
            yield return "--first-age must be 0 or 1.";
        }

        if (YearEnd is < 1 or > 12)
        {
            yield return "--year-end must be a month from 1 to 12.";
        }
    }
}
