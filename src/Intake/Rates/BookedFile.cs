using System.Globalization;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;

namespace ReserveRisk.Intake.Rates;

/// <summary>A line's booked reserve at a date.</summary>
internal sealed record BookedRow(string Line, DateOnly Date, double Amount);

/// <summary>Reads booked reserves from rows under the headings line, date and amount, in any order.</summary>
internal static class BookedFile
{
    private const int MostFaults = 10;

    private static readonly string[] LineHeadings = ["line", "lob", "lineofbusiness"];
    private static readonly string[] DateHeadings = ["date", "valuationdate"];
    private static readonly string[] AmountHeadings = ["amount", "reserve", "booked", "bookedreserve"];

    /// <param name="path">A text file, or a workbook of one sheet.</param>
    /// <param name="date">The date of a file that has no column of dates.</param>
    /// <exception cref="BadInputException">With the faults, by row.</exception>
    public static IReadOnlyList<BookedRow> Read(string path, DateOnly? date)
    {
        var rows = FigureFile.Rows(path);
        if (rows.Count < 2)
        {
            throw new BadInputException($"{path} has no booked reserves. Write line,date,amount, and then a row for each.");
        }

        return Read(rows, line: null, date, fault => $"{path}: {fault}");
    }

    /// <summary>The rows of a query for one line, the names of its columns first.</summary>
    /// <exception cref="BadInputException">With the faults, by row.</exception>
    public static IReadOnlyList<BookedRow> Read(IEnumerable<object?[]> values, string line) => Read(
        [.. values.Select((row, number) => (number, Array.ConvertAll(row, QueryRows.TextOf)))], line, date: null, fault => fault);

    private static List<BookedRow> Read(
        IReadOnlyList<(int Number, string[] Cells)> rows, string? line, DateOnly? date, Func<string, string> worded)
    {
        var headings = Array.ConvertAll(rows[0].Cells, cell => string.Concat(cell.Where(char.IsLetter)).ToLowerInvariant());
        int[] Columns(string[] names) => [.. Enumerable.Range(0, headings.Length).Where(at => names.Contains(headings[at]))];
        var (lines, dates, amounts) = (Columns(LineHeadings), Columns(DateHeadings), Columns(AmountHeadings));
        if (amounts.Length != 1 || dates.Length != (date is null ? 1 : 0) || (line is null && lines.Length != 1))
        {
            throw new BadInputException(worded(line is null
                ? "It needs one column each named line, date and amount. Give --date if, and only if, it has no dates."
                : "It needs one column each named date and amount, so that an old figure cannot pass for a new one."));
        }

        List<string> faults = [];
        List<BookedRow> read = [];
        HashSet<(string, DateOnly)> seen = [];
        foreach (var (number, cells) in rows.Skip(1))
        {
            string At(int[] columns) => cells.ElementAtOrDefault(columns[0]) ?? "";
            var name = line ?? At(lines);
            if (name.Length == 0 || cells.Length > headings.Length)
            {
                faults.Add($"row {number}: give a line's name, and no more cells than there are headings.");
            }
            else if ((date ?? DateOf(At(dates))) is not { } day || day != Month.Of(day).LastDay)
            {
                faults.Add($"row {number}: the date must be the last day of a month, written as 2025-12-31.");
            }
            else if (!double.TryParse(At(amounts), NumberStyles.Float, CultureInfo.InvariantCulture, out var amount)
                || !Bounds.Amount.Hold(amount))
            {
                faults.Add($"row {number}: the amount must be {Bounds.Amount.InWords()}, written as 1250000.5.");
            }
            else if (!seen.Add((name, day)))
            {
                faults.Add($"row {number}: the line has a booked reserve at {day:O} already. Add them up, or keep one.");
            }
            else
            {
                read.Add(new(name, day, amount));
            }
        }

        return faults.Count == 0 ? read : throw new BadInputException([.. faults.Take(MostFaults).Select(worded)]);
    }

    private static DateOnly? DateOf(string cell)
    {
        var date = QueryRows.DateOf(cell);
        return date?.Year is >= Limits.FirstYear and <= Limits.LastYear ? date : null;
    }
}
