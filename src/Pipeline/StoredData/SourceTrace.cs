using ReserveRisk.Intake;

namespace ReserveRisk.Pipeline.StoredData;

/// <summary>A column of a query.</summary>
/// <param name="Name">As the query names it.</param>
/// <param name="Kind"><c>number</c>, <c>date</c> or <c>text</c>, as its first value arrived; null if it had none.</param>
internal sealed record SourceColumn(string Name, string? Kind);

/// <summary>What a source answered, noted while it is read, for showing to a person.</summary>
internal sealed class SourceTrace
{
    private const int RowsShown = 5;

    public DateOnly? CompleteThrough { get; set; }

    public SourceColumn[] Columns { get; private set; } = [];

    public List<string[]> FirstRows { get; } = [];

    public long RowCount { get; private set; }

    /// <summary>Passes on the names of the columns and then each row.</summary>
    public IEnumerable<object?[]> Watch(IEnumerable<object?[]> rows)
    {
        foreach (var (number, row) in rows.Index())
        {
            RowCount = number;
            if (number == 0)
            {
                Columns = Array.ConvertAll(row, name => new SourceColumn($"{name}", null));
                FirstRows.Clear();
            }
            else
            {
                Note(row);
            }

            yield return row;
        }
    }

    private void Note(object?[] row)
    {
        if (FirstRows.Count < RowsShown)
        {
            FirstRows.Add(Array.ConvertAll(row, QueryRows.TextOf));
        }

        for (var column = 0; column < row.Length; column++)
        {
            if (Columns[column].Kind is null)
            {
                Columns[column] = Columns[column] with { Kind = QueryRows.KindOf(row[column]) };
            }
        }
    }
}
