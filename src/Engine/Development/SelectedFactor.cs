namespace ReserveRisk.Engine;

/// <summary>
/// A factor that replaces a column's fitted one in every formula. The column's volume S, its σ and its residuals stay as they
/// were fitted, so next year's factor is (S·f + new amount)/(S + latest amount), and the closed forms stay exact.
/// </summary>
/// <param name="From">The label of the age at which the column starts.</param>
/// <param name="To">The label of the next age.</param>
/// <param name="Factor">The factor, or null for the simple average of the column's link ratios that count.</param>
public sealed record SelectedFactor(string From, string To, double? Factor)
{
    /// <summary>The largest factor that may be selected.</summary>
    public static double Largest => 1e6;

    /// <summary>Why it was selected. Its notice repeats it.</summary>
    public string? Reason { get; init; }

    internal string Ages => $"{From}-{To}";

    internal static IEnumerable<string> Faults(IReadOnlyList<SelectedFactor> selections)
    {
        if (selections.Any(selection => selection.Factor is { } factor && !(factor > 0 && factor <= Largest)))
        {
            yield return "A selected factor must be above 0 and at most 1e6.";
        }

        foreach (var twice in selections.CountBy(selection => selection.Ages).Where(ages => ages.Value > 1))
        {
            yield return $"The factor {twice.Key} is selected twice. Keep one.";
        }
    }
}
