using ReserveRisk.Engine;

namespace ReserveRisk.Claims.Checks;

/// <summary>
/// Reconciles claims to a figure from the ledger. A ledger may give the payments of a period or all payments to date, and
/// these lie too far apart to be mistaken for each other, so the figure is set against the nearest and the notice names it.
/// </summary>
internal static class ControlTotal
{
    public const string DiffersCode = "control-total-differs";
    public const string AgreesCode = "control-total-agrees";

    // Of the last year's payments.
    private const decimal ImmaterialShare = 0.001m;

    private static readonly int[] PeriodMonths = [1, 3, 6, 12];

    public static bool IsVerdict(Notice notice) => notice.Code is DiffersCode or AgreesCode;

    /// <param name="ledger">The control total, in the data's unit.</param>
    /// <param name="lines">The lines that it covers together, each as of its last diagonal.</param>
    /// <param name="file">The same lines as a file gave them, before they were joined to the stored data.</param>
    public static Notice Reconcile(decimal ledger, IReadOnlyList<ClaimsData> lines, IReadOnlyList<ClaimsData>? file = null)
    {
        var last = lines.Max(line => line.LastDiagonal);
        decimal PaidInLast(int months) => lines.Sum(line => PaymentGrid.PaidInLast(line, months));
        bool IsKnown(int months) => lines.All(line => line.LastDiagonal == last && months % line.StepMonths == 0);

        List<(string Name, decimal Amount)> totals = [($"all payments to {last}", lines.Sum(PaidToDate))];
        foreach (var months in PeriodMonths.Where(IsKnown))
        {
            totals.Add(($"the payments of the {PaymentGrid.NameOfLength(months)} to {last}", PaidInLast(months)));
        }

        if (IsKnown(last.Number))
        {
            totals.Add(($"the payments from 1 January to {last}", PaidInLast(last.Number)));
        }

        if (file is not null)
        {
            totals.Add(("the file's payments", file.Sum(PaidToDate)));
        }

        // Half a quarter is about as much as a month, and a doubled one as a half-year, so a near miss names them all.
        var nearest = totals.MinBy(total => Math.Abs(total.Amount - ledger));
        var gap = Math.Abs(nearest.Amount - ledger);
        var subject = $"The control total of {ledger:#,0.##}{(lines.Count > 1 ? $" for {lines.Count:N0} lines" : "")}";
        if (gap <= 0.5m / Scale(ledger))
        {
            return Notice.Info(AgreesCode, $"{subject} agrees with {nearest.Name}.");
        }

        if (gap <= ImmaterialShare * Math.Abs(PaidInLast(12)))
        {
            return Notice.Info(DiffersCode, $"{subject} differs by only {gap:#,0.##} from {nearest.Name}.");
        }

        var figures = totals.DistinctBy(total => total.Amount).Select(total => $"{total.Name} are {total.Amount:#,0.##}");
        return Notice.Warning(
            DiffersCode,
            $"{subject} does not agree with the data, in which {string.Join("; ", figures)}. Look for payments that are "
            + "missing or repeated, and check the unit.");
    }

    private static decimal PaidToDate(ClaimsData line) =>
        line.Origins.Sum(origin => origin.Changes.LastOrDefault(change => change.Amount is not null).Amount ?? 0);

    /// <summary>A whole number may have been rounded to units, and any other to cents.</summary>
    private static decimal Scale(decimal ledger) => ledger == decimal.Round(ledger) ? 1 : 100;
}
