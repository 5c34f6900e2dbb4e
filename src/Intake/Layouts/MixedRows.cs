using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>
/// Watches the unused columns of one line's rows, lest different lines or currencies be added up unasked.
/// </summary>
internal sealed class MixedRows(List<(Column Column, bool IsKind)> columns)
{
    private const int MostValuesKept = 1000;

    private readonly List<(Column Column, bool IsKind, Dictionary<string, bool> IsRecovery)> watched =
        columns.ConvertAll(each => (each.Column, each.IsKind, new Dictionary<string, bool>(StringComparer.OrdinalIgnoreCase)));

    private Place? positiveRecovery;
    private bool hasNegativeAmount;

    /// <summary>Those that must hold one value, and those (such as "type") that may vary among kinds of payment.</summary>
    public static List<(Column Column, bool IsKind)> ColumnsToWatch(IEnumerable<Column> unused, ReadOptions options)
    {
        List<(Column, bool)> found = [];
        foreach (var column in options.Combine ? [] : unused)
        {
            var isKind = column.Words.Has(Vocabulary.Kind);
            var isLine = column.Words.Has(Vocabulary.Line) && !column.Words.Has("no number item") && options.By.Count == 0;
            var mustAgree = isLine || column.Words.Has(Vocabulary.Unlike);
            if (isKind || mustAgree)
            {
                found.Add((column, !mustAgree));
            }
        }

        return found;
    }

    public IEnumerable<Notice> Notices => positiveRecovery is not { } place || hasNegativeAmount ? [] :
    [
        Notice.Warning(
            "recoveries-positive",
            $"Rows marked as recoveries, such as at {place}, have positive amounts and were added. Give them a minus sign."),
    ];

    /// <exception cref="BadInputException">The row does not belong with the earlier ones.</exception>
    public void Check(Row row, decimal amount)
    {
        hasNegativeAmount |= amount < 0;
        foreach (var (column, isKind, seen) in watched)
        {
            var text = Words.Tidy(row[column.Index].Text);
            if (!seen.TryGetValue(text, out var isRecovery) && text.Length > 0 && seen.Count < MostValuesKept)
            {
                var first = seen.Keys.FirstOrDefault();
                if (first is not null && !isKind)
                {
                    var heading = Faults.Quote(column.Heading);
                    throw new BadInputException(
                        $"At {row.At(column.Index)}: the column {heading} has both {Faults.Quote(first)} and "
                        + $"{Faults.Quote(text)}. Name {heading} in --by to value them apart, keep some rows with "
                        + $"--where {OptionText.Quote($"{column.Heading}={first}")}, or give --combine to add them up.");
                }

                seen[text] = isRecovery = isKind && new Words(text).Has("recover* salvage* subrogation* recours* regress*");
            }

            positiveRecovery ??= isRecovery && amount > 0 ? row.At(column.Index) : null;
        }
    }
}
