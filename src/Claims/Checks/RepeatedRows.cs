using ReserveRisk.Engine;

namespace ReserveRisk.Claims.Checks;

/// <summary>Rows dated in one month, and those among them that repeat an earlier row in every column.</summary>
internal readonly record struct RowCount(Month Month, int Rows, decimal Amount, int Repeats, decimal RepeatedAmount);

/// <summary>
/// Judges rows that are alike. Two equal fees paid on one day are ordinary where rows carry no claim number, so repeats put
/// the data in doubt only where they are commoner than the line usually has them, or where everything is there twice.
/// </summary>
internal static class RepeatedRows
{
    public const string Code = "repeated-rows";

    private const decimal MaterialShareOfQuarter = 0.02m;
    private const double ShareOfRowsWhenDoubled = 0.45;

    public static IEnumerable<Notice> Check(IEnumerable<RowCount> counts)
    {
        var quarters = counts.GroupBy(count => count.Month.QuarterStart).OrderBy(quarter => quarter.Key)
            .Select(quarter => Sum(quarter.Key, [.. quarter])).ToList();
        var all = Sum(default, quarters);
        if (all.Repeats == 0)
        {
            return [];
        }

        var isDoubled = all.Repeats >= ShareOfRowsWhenDoubled * all.Rows;
        var suspect = quarters.FindAll(quarter => quarter.Repeats > 0 && (isDoubled || StandsOut(quarter, all)));
        var found = $"Of {all.Rows:N0} rows, {all.Repeats:N0} {(all.Repeats == 1 ? "repeats" : "repeat")} an earlier row in "
            + $"every column, for {all.RepeatedAmount:N0} in all. Every row was counted.";
        return suspect.Count == 0
            ? [Notice.Info(Code, $"{found} Equal payments on one day can look like this.")]
            :
            [
                Notice.Warning(Code, $"{found} Remove what was loaded twice, or add a column that tells the payments apart.")
                    .At(suspect.Select(quarter => quarter.Month.PeriodName(3))),
            ];
    }

    private static bool StandsOut(RowCount quarter, RowCount all)
    {
        var shareElsewhere = (all.Repeats - quarter.Repeats) / Math.Max(1.0, all.Rows - quarter.Rows);
        var usual = shareElsewhere * quarter.Rows;

        // A count of rare events has a long tail, which its deviation alone would understate.
        var byChance = (1.5 * usual) + (5 * Math.Sqrt(usual)) + Math.Min(3, all.Repeats - quarter.Repeats);
        var isMaterial = Math.Abs(quarter.RepeatedAmount) >= MaterialShareOfQuarter * Math.Abs(quarter.Amount);
        return isMaterial && quarter.Repeats > byChance;
    }

    private static RowCount Sum(Month month, List<RowCount> counts) => new(
        month,
        counts.Sum(count => count.Rows),
        counts.Sum(count => count.Amount),
        counts.Sum(count => count.Repeats),
        counts.Sum(count => count.RepeatedAmount));
}
