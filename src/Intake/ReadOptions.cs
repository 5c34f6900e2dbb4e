using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;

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
    public static SettingGroup Definition { get; } = new(typeof(ReadOptions),
    [
        new(nameof(By), "One line for each", "One line for each combination of these columns.")
        {
            Option = "--by",
            Placeholder = "COLUMN,...",
        },
        new(nameof(Date), "Data complete through",
            "The valuation date. Later amounts are left out, payments are complete through it, and an undated triangle ends "
            + "on it. A dated triangle that ends earlier keeps its own last diagonal.")
        {
            Option = "--date",
        },
        new(nameof(Cumulative), "Amounts", "The amounts are cumulative.")
        {
            Option = "--cumulative",
            ChoiceLabels = ["Cumulative", "Incremental"],
        },
        new(nameof(Value), "Column of amounts", "The column of amounts, or a word of the triangle's title.")
        {
            Option = "--value",
            Placeholder = "COLUMN",
        },
        new(nameof(OriginColumn), "Column of origins", "The column of origins or accident dates.")
        {
            Option = "--origin-column",
            Placeholder = "COLUMN",
        },
        new(nameof(DevelopmentColumn), "Column of ages", "The column of ages, valuation dates or payment dates.")
        {
            Option = "--development-column",
            Placeholder = "COLUMN",
        },
        new(nameof(Sheet), "Sheet", "Read only this sheet of a workbook.") { Option = "--sheet" },
        new(nameof(Layout), "Layout", "Origins down, origins across, a row a cell, or a row a payment.") { Option = "--layout" },
        new(nameof(Measure), "Measure", "What the amounts are, whatever the file calls them.") { Option = "--measure" },
        new(nameof(Origins), "Origin periods", "The length of an origin period.") { Option = "--origins" },
        new(nameof(Ages), "Ages count", "The unit in which ages are counted.") { Option = "--ages" },
        new(nameof(FirstAge), "First age", "The number of an origin's first development period.")
        {
            Option = "--first-age",
            OneOf = [0, 1],
        },
        new(nameof(YearEnd), "Month of year-end", "The month in which origin years end.")
        {
            Hint = "Write 6 for June.",
            Option = "--year-end",
            Placeholder = "MONTH",
            Limits = Bounds.MonthOfYear,
        },
        new(nameof(Since), "Every payment from", "The file holds every payment from this date on.") { Option = "--since" },
        new(nameof(Combine), "Several lines", "Add up the increments of all the file's lines.")
        {
            Option = "--combine",
            ChoiceLabels = ["Add them up", "Keep them apart"],
        },
        new(nameof(DecimalMark), "Decimal mark", "The decimal mark.") { Option = "--decimal" },
        new(nameof(DateOrder), "Dates", "Whether the day or the month comes first.")
        {
            Option = "--date-order",
            ChoiceLabels = ["Day first", "Month first"],
        },
        new(nameof(Encoding), "Encoding", "The text's encoding, such as windows-1250.") { Option = "--encoding" },
        new(nameof(Separator), "Separator", "What separates columns: a character, or tab.")
        {
            Option = "--separator",
            Placeholder = "CHARACTER",
        },
    ]);

    public bool? Cumulative { get; init; }

    public string? Value { get; init; }

    public IReadOnlyList<string> By { get; init; } = [];

    public bool Combine { get; init; }

    public DateOnly? Date { get; init; }

    public DateOnly? Since { get; init; }

    public Measure? Measure { get; init; }

    public Layout? Layout { get; init; }

    public string? Sheet { get; init; }

    public string? OriginColumn { get; init; }

    public string? DevelopmentColumn { get; init; }

    public Period? Origins { get; init; }

    public Period? Ages { get; init; }

    public int? FirstAge { get; init; }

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

        foreach (var fault in Definition.Faults(this, setting => setting.Option!))
        {
            yield return fault;
        }
    }
}
