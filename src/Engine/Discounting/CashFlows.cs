namespace ReserveRisk.Engine;

/// <summary>Expected payments by future year, starting with the next. They add up to the best estimate.</summary>
public static class CashFlows
{
    // A factor to ultimate this near 1 leaves no reserve to take shares of.
    private const double NoDevelopment = 1e-12;

    /// <summary>The cash flows of a valuation, the tail's included. On incurred claims they follow the paid pattern.</summary>
    public static IReadOnlyList<double> Of(Valuation valuation) => Of(valuation, [.. valuation.Reserves.Select(_ => 1.0)]);

    /// <summary>The cash flows of a share of each origin.</summary>
    internal static IReadOnlyList<double> Of(Valuation valuation, double[] shares)
    {
        OriginReserve[] reserves =
            [.. valuation.Reserves.Zip(shares, (origin, share) => origin with { Reserve = share * origin.Reserve })];
        var paid = valuation.Projection.Payments ?? valuation.Projection;
        var (lastAge, newestAge) = (paid.Fit.Columns.Count, paid.Origins[^1].Age);
        double[] factors = [.. paid.Fit.Columns.Select(column => column.Factor), .. paid.Tail.YearlyFactors];
        if (valuation.Projection.Payments is null)
        {
            return Of(reserves, factors, lastAge, newestAge);
        }

        var scale = valuation.Projection.Rescaling.Factor;
        OriginReserve[] onPaid =
            [.. paid.Origins.Zip(shares, (origin, share) => origin.Holding(share * (scale * origin.Reserve)))];
        var flows = Of(onPaid, factors, lastAge, newestAge);

        // Payments and recoveries that nearly cancel would magnify any reserve but their own, so the rest follows the payments.
        var rest = reserves.Zip(onPaid, (held, own) => held with { Reserve = held.Reserve - own.Reserve });
        var further = Of([.. rest], [.. factors.Select(factor => Math.Max(1, factor))], lastAge, newestAge);
        return [.. flows.Zip(further, (first, second) => first + second)];
    }

    /// <summary>
    /// Spreads each origin's reserve, however it was set, along the development pattern. An origin at or past the last age pays
    /// what is left of its tail, from next year on.
    /// </summary>
    /// <param name="reserves">Of consecutive origins, oldest first.</param>
    /// <param name="factors">The triangle's factors, and then the tail's for each of its years.</param>
    /// <param name="lastAge">The index of the triangle's last age, which is the number of its factors.</param>
    /// <param name="newestAge">The index of the newest origin's age: 0, except for a book in run-off.</param>
    public static IReadOnlyList<double> Of(
        IReadOnlyList<OriginReserve> reserves, IReadOnlyList<double> factors, int lastAge, int newestAge)
    {
        var flows = new double[Math.Max(1, factors.Count - newestAge)];
        foreach (var (index, origin) in reserves.Index())
        {
            var age = newestAge + reserves.Count - 1 - index;
            var remaining = factors.Skip(origin.YearsPastLastAge > 0 ? lastAge + origin.YearsPastLastAge : age).ToArray();
            var growth = remaining.Aggregate(1.0, (product, factor) => product * factor) - 1;
            if (Math.Abs(growth) < NoDevelopment)
            {
                flows[0] += origin.Reserve;
                continue;
            }

            var amount = origin.Reserve / growth;
            foreach (var (year, factor) in remaining.Index())
            {
                flows[year] += amount * (factor - 1);
                amount *= factor;
            }
        }

        return flows;
    }
}
