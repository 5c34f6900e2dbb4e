using static System.FormattableString;

namespace ReserveRisk.Engine;

/// <summary>What the reader of a projection of incurred claims must be told.</summary>
internal static class IncurredNotices
{
    // Paid and incurred amounts that were rounded apart can cross by this share on a settled origin.
    private const double Rounding = 0.001;

    public static IEnumerable<Notice> Of(IReadOnlyList<ProjectedOrigin> origins, ChainLadder fit, TailFactor tail)
    {
        var overpaid = origins.Where(origin => origin.CaseReserves < -Rounding * Math.Abs(origin.Cash));
        var released = origins.Where(origin => origin is { CaseReserves: > 0, Reserve: < 0 });
        return
        [
            .. Notice.Warning(
                "case-reserves-negative",
                "These origins have paid more than they have incurred. Unless recoveries are expected, check both amounts.")
                .IfAny(Labels(overpaid)),
            .. Notice.Warning(
                "incurred-reserve-negative",
                "The incurred factors release more than these origins' case reserves, so their reserves are below zero. Check "
                + "the factors and the tail.").IfAny(Labels(released)),
            .. OfStaleCaseReserves(origins, tail),
            .. OfFittedTail(fit, tail),
        ];
    }

    public static IEnumerable<Notice> OfLaterYears(Projection projection, int years)
    {
        if (projection.Payments is { } paid && years > 1)
        {
            var expected = projection.Rescaling.Factor * paid.BestEstimate;
            yield return Notice.Info("later-payments-on-paid", Invariant(
                $"Every year's payments are the paid triangle's, which expects {expected:N0} in all. So the best ")
                + Invariant($"estimate runs off to about {projection.Rescaling.BestEstimate - expected:N0}, and not to zero. ")
                + "The CDRs do not depend on the payments.");
        }
    }

    private static IEnumerable<Notice> OfStaleCaseReserves(IReadOnlyList<ProjectedOrigin> origins, TailFactor tail)
    {
        var stale = origins.Where(origin => origin is { Row: not null, YearsPastLastAge: > 0, CaseReserves: not 0 }).ToList();
        var amount = stale.Sum(origin => origin.CaseReserves);
        var treatment = tail.YearlyFactors.Count == 0
            ? "They are held in full. Supply the later cells, or give a tail over whose years they are paid."
            : "They are taken to be paid over the tail's years. Supply the later cells to use today's.";
        return Notice.Warning("case-reserves-stale", Invariant(
            $"The data of these origins ends at the last age, so their case reserves of {amount:N0} are a year or more old. ")
            + treatment).IfAny(Labels(stale));
    }

    private static IEnumerable<Notice> OfFittedTail(ChainLadder fit, TailFactor tail)
    {
        if (tail.Fit is not { } curve)
        {
            return [];
        }

        var falling = Enumerable.Range(0, fit.Columns.Count)
            .Where(age => fit.Triangle.AgeAt(age).WholeYears >= curve.Ages[0] && fit.Columns[age].Factor < 1);
        return Notice.Warning(
            "incurred-tail-fitted",
            "A fitted tail can only rise, and leaves out these factors, which are below 1. It may overstate the incurred "
            + "claims' tail. Give the tail by hand, where it can be below 1.")
            .IfAny([.. falling.Select(age => Column.Name(fit.Triangle, age))]);
    }

    private static string[] Labels(IEnumerable<ProjectedOrigin> origins) => [.. origins.Select(origin => origin.Label)];
}
