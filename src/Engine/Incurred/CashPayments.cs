namespace ReserveRisk.Engine;

/// <summary>
/// Keeps the payments vector in cash when incurred claims are projected. Each block is drawn twice on the same random numbers:
/// on the paid triangle for its payments, and on the incurred one for its CDR. BE(I+1) follows from the two.
/// </summary>
internal static class CashPayments
{
    /// <summary>The method's model of the line. On paid claims it is the method's own.</summary>
    public static Outcome<Model> Fit(
        MethodEntry method, Projection projection, SimulationOptions options, CancellationToken cancellation)
    {
        var own = method.Fit(projection, options, cancellation);
        if (projection.Payments is not { } payments)
        {
            return own;
        }

        var years = method.Years(options);
        return own.Then(incurred => IncurredProjection.OfPayments(method.Fit(payments, options, cancellation)).Then(paid =>
            Outcome.Of(
                incurred with { NewSampler = () => Both(incurred.NewSampler(), paid.NewSampler(), years) },
                IncurredNotices.OfLaterYears(projection, years))));
    }

    private static BlockSampler Both(BlockSampler incurred, BlockSampler paid, int years)
    {
        var cash = PathBlock.NewVectors(years);
        return block =>
        {
            paid(block);
            for (var year = 0; year < years; year++)
            {
                block.Years[year].Payments.CopyTo(cash[year], 0);
            }

            block.Reset(block.Key, block.Count);
            incurred(block);
            for (var year = 0; year < years; year++)
            {
                cash[year].CopyTo(block.Years[year].Payments, 0);
            }
        };
    }
}
