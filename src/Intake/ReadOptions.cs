using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Intake.Tables;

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

/// <summary>Which edges of a table hold labels. Origins and ages that have none are numbered in order.</summary>
internal enum Headings
{
    /// <summary>The first row and the first column.</summary>
    Both,
    Top,
    Side,
    None,

    /// <summary>Both, but the first row begins with the first age, as R's write.table writes it.</summary>
    NoCorner,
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
        new(nameof(By), "One line for each", "One line for each combination of these columns, or for each sheet or title.")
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
        new(nameof(Incurred), "Incurred amounts",
            "The incurred amounts beside the payments: a column, a sheet, a word of a title, or the rows where COLUMN=VALUE.")
        {
            Option = "--incurred",
            Placeholder = "COLUMN",
        },
        new(nameof(CaseReserves), "Case reserves",
            "The case reserves beside the payments: a column, a sheet, a word of a title, or the rows where COLUMN=VALUE.")
        {
            Option = "--case-reserves",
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
        new(nameof(Range), "Range", "The table's place, headings included, in a sheet or a text file.")
        {
            Hint = "Write B5:K14, or B5 for the table that begins there.",
            Option = "--range",
            Placeholder = "CELLS",
        },
        new(nameof(Where), "Only rows where", "Keep only the rows that have this value in this column.")
        {
            Option = "--where",
            Placeholder = "COLUMN=VALUE",
        },
        new(nameof(Headings), "Headings", "Which edges of the table hold its labels.") { Option = "--headings" },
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
        new(nameof(ClaimColumn), "Column of claims", "Each row is the cumulative amount of the claim that this column names.")
        {
            Option = "--claim-column",
            Placeholder = "COLUMN",
        },
        new(nameof(FillDown), "Blank names", "Blank cells at the start of a row repeat those above, as in a pivot table.")
        {
            Option = "--fill-down",
            ChoiceLabels = ["Repeat the name above", "As the file shows"],
        },
        new(nameof(ReverseSign), "Sign", "The file shows payments as negative amounts.")
        {
            Option = "--reverse-sign",
            ChoiceLabels = ["Payments are negative", "Payments are positive"],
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

    public string? Incurred { get; init; }

    public string? CaseReserves { get; init; }

    /// <summary>What names the second measure, whichever it is.</summary>
    internal string? OpenClaims => CaseReserves ?? Incurred;

    public IReadOnlyList<string> By { get; init; } = [];

    public bool Combine { get; init; }

    public DateOnly? Date { get; init; }

    public DateOnly? Since { get; init; }

    public Measure? Measure { get; init; }

    public Layout? Layout { get; init; }

    public string? Sheet { get; init; }

    public string? Range { get; init; }

    /// <summary>Each is COLUMN=VALUE.</summary>
    public IReadOnlyList<string> Where { get; init; } = [];

    public Headings? Headings { get; init; }

    public string? ClaimColumn { get; init; }

    public bool FillDown { get; init; }

    public bool ReverseSign { get; init; }

    /// <summary>
    /// The role to read instead of the claims, such as the case reserves beside them. Its tables or its column are chosen, and
    /// amounts of any other role are refused.
    /// </summary>
    public Role? Wanted { get; init; }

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

    /// <summary>The conditions of <see cref="Where"/>. A form splits its list at commas, so a value's own are put back.</summary>
    public List<(string Column, string Value)> Conditions()
    {
        List<(string Column, string Value)> conditions = [];
        foreach (var parts in Where.Select(condition => condition.Split('=', 2, StringSplitOptions.TrimEntries)))
        {
            if (parts is [var column, var value])
            {
                conditions.Add((column, value));
            }
            else if (conditions.Count > 0)
            {
                conditions[^1] = (conditions[^1].Column, $"{conditions[^1].Value}, {parts[0]}");
            }
        }

        return conditions;
    }

    /// <summary>What is wrong with the options themselves.</summary>
    public IEnumerable<string> Faults()
    {
        if (Date?.Year is < Limits.FirstYear or > Limits.LastYear)
        {
            yield return $"--date must lie in the years {Limits.FirstYear} to {Limits.LastYear}.";
        }

        if (Incurred is not null && CaseReserves is not null)
        {
            yield return "Give --incurred or --case-reserves, not both. Each follows from the other and the payments.";
        }

        if (Range is not null && CellRange.Parse(Range) is null)
        {
            yield return "--range must run from the top left cell to the bottom right one, such as B5:K14.";
        }

        if (Where is [var first, ..] && first.IndexOf('=') < 1)
        {
            yield return "--where takes a column and a value, such as --where measure=paid.";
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
