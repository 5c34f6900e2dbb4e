using ReserveRisk.Claims;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Placing;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake;

/// <summary>Understands the rows of a query, the names of its columns first, as those of a long file are understood.</summary>
internal static class QueryRows
{
    /// <summary>The one line that the rows hold, or null if the query gave none.</summary>
    /// <param name="values">The names of the columns, and then each row.</param>
    /// <param name="form">What to call the rows in the notice that says how they were read.</param>
    /// <param name="options">What the source says of its rows.</param>
    /// <exception cref="BadInputException">With every fault in the rows.</exception>
    public static LineReading? Read(IEnumerable<object?[]> values, string form, ReadOptions options)
    {
        using var rows = values.Select((row, number) => new Row(number, Array.ConvertAll(row, Cell.OfValue))).GetEnumerator();
        List<Row> head = [.. Rest(rows).Take(LongHeader.RowsLookedAt)];
        if (head.Count == 1)
        {
            return null;
        }

        options = options with { DecimalMark = DecimalMark.Point, NeedsOwnDates = true };
        var sheet = new Sheet(null, head.Concat(Rest(rows)), form);
        var faults = new Faults();
        List<LineReading> lines = [];
        faults.Gather(() =>
        {
            var tally = LongTable.Read(sheet, LongHeader.Of(head, 0), head, options, faults);
            if (tally.Layout == Layout.Payments && !options.IsCompleteThroughDate)
            {
                throw new BadInputException(
                    "Payment rows cannot say through which date they are complete. Add a completeThroughQuery.");
            }

            lines = Placement.Lines(tally, sheet.Form, options, faults);
        });
        faults.ThrowIfAny();
        return lines[0];
    }

    /// <summary>False unless the rows hold one date or nothing at all.</summary>
    public static bool TryReadDate(IEnumerable<object?[]> values, out DateOnly? date)
    {
        date = null;
        var texts = values.Skip(1).Take(2).Select(row => Cell.OfValue(row[0]).Text).ToList();
        if (texts is [] or [""])
        {
            return true;
        }

        date = texts is [var text] ? DateOf(text) : null;
        return date is not null;
    }

    /// <summary>Null unless the text is a date with its year first.</summary>
    public static DateOnly? DateOf(string text) =>
        DateOnly.TryParseExact(LabelParser.WithoutTrimmings(text), ["yyyy-MM-dd", "yyyyMMdd"], out var day) ? day : null;

    /// <summary>A value as the reader sees it.</summary>
    public static string TextOf(object? value) => Cell.OfValue(value).Text;

    /// <summary>What a value arrived as, in a word; null for a null.</summary>
    public static string? KindOf(object? value) => value switch
    {
        null or DBNull => null,
        DateTime or DateOnly or DateTimeOffset => "date",
        _ => Cell.OfValue(value).IsNumber ? "number" : "text",
    };

    private static IEnumerable<Row> Rest(IEnumerator<Row> rows)
    {
        while (rows.MoveNext())
        {
            yield return rows.Current;
        }
    }
}
