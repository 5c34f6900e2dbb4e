namespace ReserveRisk.Engine;

/// <summary>
/// The parts of a line that is projected on incurred claims. A part's CDR is the incurred triangle's, and its payments the paid
/// one's. Its discount is the paid triangle's, on each path's own pattern, plus that on the rest of its CDR, which is a change in
/// the closing reserve and is timed as that reserve is today.
/// </summary>
internal static class IncurredWeighing
{
    public static Weighed[] Of(
        Projection incurred, SpotCurve? curve, Weighting[] weightings, Func<Projection, Weighting[], Weighed[]> draw)
    {
        var paid = incurred.Payments!;
        var discounts = curve is null ? [] : DiscountsOnClosingReserves(paid, curve);
        var ofCdr = Array.ConvertAll(weightings, part => part.IsDiscount
            ? new Weighting([.. part.ByOrigin.Zip(discounts, (share, discount) => share * discount)])
            : part);
        var (onIncurred, onPaid) = (draw(incurred, ofCdr), draw(paid, [.. weightings, .. ofCdr]));
        return [.. weightings.Select((part, index) =>
        {
            if (!part.IsDiscount)
            {
                return onPaid[index] with { Cdr = onIncurred[index].Cdr };
            }

            var onRest = Outgo.Sum(onIncurred[index].Cdr, onPaid[weightings.Length + index].Cdr, times: -1);
            return onPaid[index] with { Cdr = Outgo.Sum(onPaid[index].Cdr, onRest, times: 1) };
        })];
    }

    /// <summary>The share that discounting takes off what each origin pays after next year, or else in it.</summary>
    private static double[] DiscountsOnClosingReserves(Projection paid, SpotCurve curve)
    {
        var timing = new Timing(paid, curve);
        var factors = paid.Fit.Columns.Select(column => column.Factor).Concat(paid.Tail.YearlyFactors).ToList();
        return [.. paid.Origins.Select(origin =>
        {
            double amount = 1, later = 0, discount = 0;
            foreach (var (year, factor) in factors.Skip(origin.Age + origin.YearsPastLastAge).Index())
            {
                var payment = amount * Math.Max(0, factor - 1);
                amount += payment;

                // The paths keep the whole of a tail in the closing reserve, its first instalment too.
                if (year > 0 || origin.Age == paid.Fit.Columns.Count)
                {
                    later += payment;
                    discount += payment * timing[year];
                }
            }

            return later > 0 ? discount / later : timing[0];
        })];
    }
}
