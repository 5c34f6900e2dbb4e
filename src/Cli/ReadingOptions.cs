using System.CommandLine;
using System.CommandLine.Parsing;
using System.Globalization;
using ReserveRisk.Claims;
using ReserveRisk.Intake;
using static ReserveRisk.Cli.CommonOptions;

namespace ReserveRisk.Cli;

/// <summary>The options that say how to read a claims file, shared by the commands that take one.</summary>
internal sealed class ReadingOptions
{
    private readonly Option<bool> cumulative = new("--cumulative") { Description = "The amounts are cumulative." };
    private readonly Option<bool> incremental = new("--incremental") { Description = "The amounts are increments." };
    private readonly Option<bool> combine = new("--combine") { Description = "Add up the increments of all the file's lines." };
    private readonly Option<string> value = Of<string>(
        "--value",
        "COLUMN",
        "The column of amounts, or a word of the triangle's title.");
    private readonly Option<string> by = Of<string>("--by", "COLUMN,...", "One line for each combination of these columns.");
    private readonly Option<string> sheet = Of<string>("--sheet", "NAME", "Read only this sheet of a workbook.");
    private readonly Option<string> originColumn =
        Of<string>("--origin-column", "COLUMN", "The column of origins or accident dates.");
    private readonly Option<string> developmentColumn =
        Of<string>("--development-column", "COLUMN", "The column of ages, valuation dates or payment dates.");

    private readonly Option<string> encoding = Of<string>("--encoding", "NAME", "The text's encoding, such as windows-1250.");
    private readonly Option<string> separator =
        Of<string>("--separator", "CHARACTER", "What separates columns: a character, or tab.");
    private readonly Option<DateOnly?> date =
        Day("--date", "The valuation date. Later amounts are left out, and an undated triangle ends on it.");

    private readonly Option<DateOnly?> since = Day("--since", "The file holds every payment from this date on.");
    private readonly Option<Measure?> measure = CommonOptions.Choice<Measure>(
        "--measure",
        "What the amounts are, whatever the file calls them.");
    private readonly Option<Layout?> layout = CommonOptions.Choice<Layout>(
        "--layout",
        "Origins down, origins across, a row a cell, or a payment.");
    private readonly Option<Period?> origins = CommonOptions.Choice<Period>("--origins", "The length of an origin period.");
    private readonly Option<Period?> ages = CommonOptions.Choice<Period>("--ages", "The unit in which ages are counted.");
    private readonly Option<DecimalMark?> decimalMark = CommonOptions.Choice<DecimalMark>("--decimal", "The decimal mark.");
    private readonly Option<DateOrder?> dateOrder = CommonOptions.Choice<DateOrder>(
        "--date-order",
        "Whether the day or the month comes first.");
    private readonly Option<int?> firstAge = new("--first-age")
    {
        HelpName = "0|1",
        Description = "The number of the first age.",
    };
    private readonly Option<int?> yearEnd = new("--year-end")
    {
        HelpName = "MONTH",
        Description = "The month, 1 to 12, in which origin years end.",
    };

    public void AddTo(Command command)
    {
        Option[] options =
        [
            cumulative, incremental, value, by, date, since, combine, measure, layout, sheet, originColumn, developmentColumn,
            origins, ages, firstAge, yearEnd, decimalMark, dateOrder, encoding, separator,
        ];
        foreach (var option in options)
        {
            command.Options.Add(option);
        }
    }

    /// <exception cref="BadInputException">The options contradict each other.</exception>
    public ReadOptions Bind(ParseResult parsed) => new()
    {
        Cumulative = (parsed.GetValue(cumulative), parsed.GetValue(incremental)) switch
        {
            (true, true) => throw new BadInputException("Give --cumulative or --incremental, not both."),
            (false, false) => null,
            var (isCumulative, _) => isCumulative,
        },
        Value = parsed.GetValue(value),
        By = parsed.GetValue(by)?.Split(',', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [],
        Combine = parsed.GetValue(combine),
        Date = parsed.GetValue(date),
        Since = parsed.GetValue(since),
        Measure = parsed.GetValue(measure),
        Layout = parsed.GetValue(layout),
        Sheet = parsed.GetValue(sheet),
        OriginColumn = parsed.GetValue(originColumn),
        DevelopmentColumn = parsed.GetValue(developmentColumn),
        Origins = parsed.GetValue(origins),
        Ages = parsed.GetValue(ages),
        FirstAge = parsed.GetValue(firstAge),
        YearEnd = parsed.GetValue(yearEnd),
        DecimalMark = parsed.GetValue(decimalMark),
        DateOrder = parsed.GetValue(dateOrder),
        Encoding = parsed.GetValue(encoding),
        Separator = parsed.GetValue(separator) switch
        {
            null => null,
            "tab" or "\\t" => '\t',
            [var character] => character,
            _ => throw new BadInputException("--separator takes one character, or the word tab."),
        },
    };

    private static Option<DateOnly?> Day(string name, string description) => new(name)
    {
        HelpName = "YYYY-MM-DD",
        Description = description,
        CustomParser = result =>
            DateOnly.TryParseExact(
                result.Tokens[0].Value,
                "yyyy-MM-dd",
                CultureInfo.InvariantCulture,
                DateTimeStyles.None,
                out var day)
                ? day
                : Refuse(result, $"{name} takes a date such as 2025-12-31."),
    };

    private static DateOnly? Refuse(ArgumentResult result, string message)
    {
        result.AddError(message);
        return null;
    }
}
