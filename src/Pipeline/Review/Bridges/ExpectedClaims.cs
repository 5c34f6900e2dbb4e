using ReserveRisk.Claims;
using ReserveRisk.Engine;

namespace ReserveRisk.Pipeline.Review.Bridges;

/// <summary>A line's claims as they would stand if the last few months had brought no news.</summary>
internal static class ExpectedClaims
{
    /// <summary>
    /// Each origin period develops as the earlier ones had over the same ages, by the chain ladder at the data's own grain. A new
    /// one repeats the period of a year before.
    /// </summary>
    /// <param name="data">The claims at the later date.</param>
    /// <param name="known">The last valuation that is kept as it was, less than a year before.</param>
    public static ClaimsData After(ClaimsData data, Month known) => new()
    {
        Measure = data.Measure,
        OriginMonths = data.OriginMonths,
        StepMonths = data.StepMonths,
        LastDiagonal = data.LastDiagonal,
        AgeLabels = data.AgeLabels,
        Open = data.Open?.With(amounts => amounts.IsValuation(known) ? After(amounts, known) : amounts),
        Origins = [.. data.Origins.Select(origin => Continued(data, origin, known))],
    };

    private static OriginClaims Continued(ClaimsData data, OriginClaims origin, Month known)
    {
        var balances = origin.Changes.Where(change => change.From <= known).ToList();
        for (var month = known + data.StepMonths; month <= origin.Through; month += data.StepMonths)
        {
            if (month >= origin.Start)
            {
                var expected = origin.Start > known ? AYearBefore(data, origin, month) : Developed(data, origin, known, month);

                // A missing amount stays missing, and one that nothing predicts stays as it is.
                var actual = origin.At(month);
                balances.Add(new(month, actual is null ? null : expected ?? actual));
            }
        }

        return OriginClaims.Of(origin.Label, origin.Start, origin.Through, balances);
    }

    private static decimal? AYearBefore(ClaimsData data, OriginClaims origin, Month month) =>
        data.Origins.FirstOrDefault(earlier => earlier.Start == origin.Start - 12)?.At(month - 12);

    private static decimal? Developed(ClaimsData data, OriginClaims origin, Month known, Month month)
    {
        if (origin.At(known) is not { } amount)
        {
            return null;
        }

        double starts = 0, ends = 0;
        foreach (var earlier in data.Origins)
        {
            var lead = origin.Start - earlier.Start;
            var isSeen = month - lead <= known && data.IsValuation(month - lead);
            if (isSeen && earlier.At(known - lead) is { } start && earlier.At(month - lead) is { } end)
            {
                starts += (double)start;
                ends += (double)end;
            }
        }

        var developed = starts > 0 ? (double)amount * (ends / starts) : (double)amount;
        return Math.Abs(developed) <= Triangle.MaxAmount ? (decimal)developed : null;
    }
}
