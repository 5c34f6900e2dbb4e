using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Reports.Presentation;

namespace ReserveRisk.Reports.Tables;

/// <summary>What a SQL source answered.</summary>
internal static class SourceTables
{
    public static ReportTable FirstRows(SourceTrial trial)
    {
        var table = TableBuilder.Of($"The first of {trial.RowCount:N0} rows", trial.FirstRows);
        foreach (var (index, column) in trial.Columns.Index())
        {
            table = table.Text($"{column.Name} ({column.Kind ?? "empty"})", row => row[index]);
        }

        return table;
    }
}
