using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Lines;

/// <summary>A factor selected by the triangle's own labels, which hold for one valuation date alone.</summary>
/// <param name="Ages">As <c>1-2</c>, or <see cref="EveryAge"/>.</param>
/// <param name="Factor">Null for the simple average.</param>
/// <param name="Reason">Why, if a reason was given.</param>
internal sealed record LabelledFactor(string Ages, double? Factor, string? Reason = null)
{
    public const string UnmatchedCode = "factor-unmatched";
    public const string EveryAge = "all";

    /// <summary>The assumptions with these selections, which take the place of any stored for the same columns.</summary>
    public static Outcome<Assumptions> AddTo(Assumptions assumptions, IReadOnlyList<LabelledFactor> given, Triangle triangle)
    {
        // A triangle of one age is refused for its lack of history, which says more.
        if (given.Count == 0 || triangle.Ages.Count == 1)
        {
            return Outcome.Of(assumptions);
        }

        // Labels may hold hyphens, so a column's text is matched whole.
        var steps = triangle.Ages.Zip(triangle.Ages.Skip(1), (from, to) => (From: from, To: to, Text: $"{from}-{to}")).ToList();
        var unmatched = given.Where(each => !each.Names(EveryAge) && !steps.Exists(step => each.Names(step.Text))).ToList();
        if (unmatched.Count > 0)
        {
            return Outcome.Refused<Assumptions>(Notice.Error(
                UnmatchedCode,
                $"A selected factor matches no column of the triangle. They are written from {steps[0].Text} to "
                + $"{steps[^1].Text}.").At(unmatched.Select(each => each.Ages)));
        }

        List<SelectedFactor> selections = [];
        foreach (var (from, to, text) in steps)
        {
            if ((given.FirstOrDefault(each => each.Names(text)) ?? given.FirstOrDefault(each => each.Names(EveryAge))) is { } own)
            {
                selections.Add(new(from, to, own.Factor) { Reason = own.Reason });
            }
            else
            {
                selections.AddRange(assumptions.SelectedFactors.Where(stored => stored.From == from));
            }
        }

        return Outcome.Of(assumptions with { SelectedFactors = selections });
    }

    public bool Names(string ages) => Ages.Equals(ages, StringComparison.OrdinalIgnoreCase);
}
