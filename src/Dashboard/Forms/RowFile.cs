using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Intake;
using ReserveRisk.Intake.Rates;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Dashboard.Forms;

/// <summary>Reads a list of plain records, such as priors, from a table headed by their settings' labels or keys.</summary>
internal static class RowFile
{
    private const string LineHeading = "line";
    private const int MostRows = 2400;

    public static string Headings(SettingGroup columns) => string.Join(", ", columns.Settings.Select(column => column.Label));

    /// <param name="path">A text file, or a workbook of one sheet.</param>
    /// <param name="group">The records' definition.</param>
    /// <param name="line">Whose rows to take, if the table has a column of lines.</param>
    /// <exception cref="BadInputException">With the first fault, by row.</exception>
    public static IReadOnlyList<object> Read(string path, SettingGroup group, string? line)
    {
        var rows = FigureFile.Rows(path);
        var headings = Array.ConvertAll(rows is [var first, ..] ? first.Cells : [], Letters);
        var lineColumn = line is null ? -1 : Array.IndexOf(headings, LineHeading);
        var columns = Array.ConvertAll(headings, heading =>
            group.Settings.FirstOrDefault(setting => heading == Letters(setting.Key) || heading == Letters(setting.Label)));
        var known = columns.OfType<Setting>().Distinct().Count() + (lineColumn < 0 ? 0 : 1);
        if (known < headings.Length || group.Settings.Any(setting => setting.IsRequired && !columns.Contains(setting)))
        {
            throw new BadInputException($"{path}: Its first row must head the columns, from among: {Headings(group)}.");
        }

        var taken = rows.Skip(1)
            .Where(row => lineColumn < 0 || NameKey.Of(row.Cells.ElementAtOrDefault(lineColumn) ?? "") == NameKey.Of(line!))
            .ToList();
        if (taken.Count is 0 or > MostRows)
        {
            var whose = lineColumn < 0 ? "" : $" for {line}";
            throw new BadInputException($"{path} must have from 1 to {MostRows:N0} rows{whose}.");
        }

        return taken.ConvertAll(row => Record(group, columns, row.Cells, $"{path}, row {row.Number}"));
    }

    /// <summary>Whether the two differ in their figures at most.</summary>
    public static bool IsOfSameDate(SettingGroup group, object one, object other) => group.Settings
        .Where(setting => setting.Type != typeof(double))
        .All(setting => Equals(setting.ValueIn(one), setting.ValueIn(other)));

    private static object Record(SettingGroup group, Setting?[] columns, string[] cells, string place)
    {
        if (cells.Skip(columns.Length).Any(cell => cell.Length > 0))
        {
            throw new BadInputException($"{place} has more cells than there are headings. Write amounts with no separators.");
        }

        var record = RecordReader.Blank(group);
        foreach (var (at, setting) in columns.Index())
        {
            var cell = cells.ElementAtOrDefault(at) ?? "";
            if (setting is not null && (cell.Length > 0 || setting.IsRequired))
            {
                record = setting.With(record, ValueOf(setting.Type, cell) ?? throw new BadInputException(
                    $"{place}: \"{cell}\" cannot be read as {setting.Label}, which takes {SettingText.Expected(setting.Type)}."));
            }
        }

        return record;
    }

    private static object? ValueOf(Type type, string cell)
    {
        if (type == typeof(DateOnly))
        {
            return QueryRows.DateOf(cell);
        }

        var value = type == typeof(double) && cell.EndsWith('%') ? FigureFile.Number(cell) : SettingText.Read(type, cell);
        return value is double number && !double.IsFinite(number) ? null : value;
    }

    private static string Letters(string heading) => string.Concat(heading.Where(char.IsLetter)).ToLowerInvariant();
}
