namespace ReserveRisk.Valuing.Tests.Truth;

/// <summary>
/// What really becomes of the claims that had occurred by the valuation date, if a plain chain ladder reserves them again each
/// year. It shares no code with the product. Past the triangle's last age, and for the part of a year, it knows the true pattern.
/// </summary>
internal sealed class PlainRunOff(Crossing crossing, SyntheticBook book, SyntheticBook noiseFree)
{
    /// <summary>The CDR of each future year, starting from the best estimate that the product gave.</summary>
    public double[] Results(double bestEstimate, int years)
    {
        var openingCost = book.Paid(0, crossing.Date, crossing.Date) + bestEstimate;
        double[] costs = [openingCost, .. Enumerable.Range(1, years).Select(CostAfter)];
        return [.. costs.Zip(costs.Skip(1), (opening, closing) => opening - closing)];
    }

    private double CostAfter(int years)
    {
        var date = crossing.Date + (4 * years);
        double cost = 0;
        for (var first = crossing.Newest; first > -4; first -= 4)
        {
            var last = Math.Min(first + 4, crossing.Date);
            var wholeYear = ToUltimate(date - first, date) - 1;
            var trueWholeYear = TrueToUltimate(0, 4, date - first) - 1;
            var trueOwn = TrueToUltimate(Math.Max(0, first), last, date) - 1;
            var toCome = trueWholeYear > 0 ? wholeYear * trueOwn / trueWholeYear : 0;
            cost += book.Paid(first, last, date) * (1 + toCome);
        }

        return cost;
    }

    private double ToUltimate(int age, int date)
    {
        var factor = TrueToUltimate(0, 4, Math.Max(age, crossing.LastAge));
        for (var from = age; from < crossing.LastAge; from += 4)
        {
            double starts = 0, ends = 0;
            for (var first = crossing.Newest; first >= 0; first -= 4)
            {
                if (first + from + 4 <= date)
                {
                    starts += book.Paid(first, first + 4, first + from);
                    ends += book.Paid(first, first + 4, first + from + 4);
                }
            }

            factor *= ends / starts;
        }

        return factor;
    }

    private double TrueToUltimate(int first, int last, int date) =>
        noiseFree.Paid(first, last, last + SyntheticBook.Life) / noiseFree.Paid(first, last, date);
}
