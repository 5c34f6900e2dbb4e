namespace ReserveRisk.Engine;

/// <summary>From a triangle and the actuary's judgements to the best estimate: step 1 of 4.3.1, without its residuals.</summary>
internal static class Reserving
{
    /// <summary>A judgement that names no part of the triangle is a mistake, and must not pass for having been applied.</summary>
    public static Outcome<Triangle> Match(Triangle triangle, Assumptions assumptions)
    {
        var origins = triangle.Origins.ToHashSet();
        var steps = triangle.Ages.Zip(triangle.Ages.Skip(1)).ToHashSet();
        Notice[] unmatched = [
            .. Notice.Error(
                "exclusion-unmatched", "An exclusion matches no link of the triangle. Correct its origin and ages, or remove it.")
                .IfAny([.. assumptions.ExcludedLinks
                    .Where(link => !origins.Contains(link.Origin) || !steps.Contains((link.From, link.To)))
                    .Select(link => link.ToString())]),
            .. Notice.Error(
                "prior-unmatched", "A prior ultimate names no origin of the triangle. Correct its origin, or remove it.")
                .IfAny([.. assumptions.BornhuetterFerguson?.PriorUltimates.Keys.Except(origins) ?? []])];
        return unmatched.Length > 0 ? Outcome.Refused<Triangle>(unmatched) : Outcome.Of(triangle);
    }

    /// <summary>The chain ladder of one triangle, on its own variances.</summary>
    public static Outcome<ChainLadder> Fit(Triangle screened, Assumptions assumptions) =>
        LinkMask.Of(screened, assumptions.ExcludedLinks)
            .Then(mask => LinkSelection.Apply(assumptions.Rules, screened, mask))
            .Then(mask => ChainLadder.Fit(screened, mask, assumptions.LastSigma));

    public static Outcome<Projection> Project(Triangle screened, Assumptions assumptions) =>
        Fit(screened, assumptions)
            .Then(fit => VariancePooling.Apply(fit, assumptions))
            .Then(fit => FactorSelection.Apply(fit, assumptions.SelectedFactors))
            .Then(fit => TailChoice.Estimate(assumptions.Tail, fit).Then(tail => Projection.Of(fit, tail, assumptions)));
}
