using System.Globalization;
using ReserveRisk.Claims;
using ReserveRisk.Reports.Exports.Vectors;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing.Capital;

namespace ReserveRisk.Reports.Exports;

/// <summary>The supervisor's table as CSV, with unrounded numbers. Its last row holds the money and the caveats.</summary>
internal static class SupervisorCsv
{
    /// <exception cref="BadInputException">The total has no such table.</exception>
    public static string Of(TotalResult? total)
    {
        var table = (total is null ? null : SupervisorTables.ReserveRisk(total))
            ?? throw new BadInputException($"There is no supervisor's table. {SupervisorTables.Remedy}");

        string[] note = ["Note", "", $"{SupervisorTables.Template}, in {table.MoneyInWords}. {table.Note}"];
        IEnumerable<string>[] rows =
        [
            table.Columns.Select(column => VectorCsv.Field(column.Heading)),
            .. table.Rows.Select(row => row.Entries.Select(Field)),
            table.Columns.Select((_, index) => VectorCsv.Field(note.ElementAtOrDefault(index) ?? "")),
        ];
        return string.Concat(rows.Select(fields => string.Join(',', fields) + '\n'));
    }

    private static string Field(Entry entry) => entry.Value switch
    {
        null => "",
        double amount => amount.ToString(CultureInfo.InvariantCulture),
        _ => VectorCsv.Field(entry.Written),
    };
}
