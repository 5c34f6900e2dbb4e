using ReserveRisk.Engine;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.SetUp;

/// <summary>What to do about a line that is still developing at its last age.</summary>
/// <param name="UltimateAge">That of a fitted tail with which the line was valued; null if none can be recommended.</param>
/// <param name="Explanation">Why, in whole sentences.</param>
internal sealed record TailAdvice(int? UltimateAge, string Explanation)
{
    private const string NoTailCode = "no-tail";

    /// <summary>The share of the ultimate that the curve may leave beyond the proposed age.</summary>
    private const double Negligible = 1e-4;

    /// <summary>A curve that explains less of the factors' decay than this is no ground for a recommendation.</summary>
    private const double LeastRSquared = 0.5;

    private const int MostYears = 50, AgeStep = 5;

    /// <summary>Null if the line needs no tail, or has one.</summary>
    /// <param name="plain">The line's result as it is configured.</param>
    /// <param name="valueWith">Values the line with a tail.</param>
    public static TailAdvice? For(LineResult plain, Func<TailSettings, LineResult> valueWith)
    {
        if (!plain.Notices.Any(notice => notice.Code == NoTailCode))
        {
            return null;
        }

        var need = $"The last factor is {Figures.Factor(plain.Factors[^1])}, so claims are still developing.";
        TailAdvice None(string why) => new(null, $"{need} {why} Give a tail by hand after the first run, or a reason for none.");

        var lastAge = plain.Factors.Count + 1;
        var endless = valueWith(new() { UltimateAge = Tail.MaxYears });
        if (endless.Tail is not { Fit: { } fit } curve)
        {
            return None("No curve can be fitted to its factors.");
        }

        // A round age, at least two years on, is not reached by next year's triangle.
        var age = AgeStep * (int)Math.Ceiling((lastAge + Math.Max(2.0, YearsToRunOff(curve))) / AgeStep);
        if (fit.RSquared < LeastRSquared || age > Math.Min(lastAge + MostYears, Tail.MaxYears))
        {
            return None("Its factors fall too unevenly or too slowly for a fitted curve to be relied on.");
        }

        var tailed = valueWith(new() { UltimateAge = age });
        if (tailed.Status != LineStatus.Valued || Doubts(tailed).Except(Doubts(plain)).Any())
        {
            return None("A fitted tail would raise doubts of its own.");
        }

        return new(age, $"{need} The fitted curve (R² {Figures.Fixed(fit.RSquared, 2)}) leaves under "
            + $"{Figures.Percent(Negligible, 2)} of the ultimate to pay after age {age}. Its tail of "
            + $"{Figures.Factor(tailed.Tail!.Factor)} takes the reserve from {Figures.Amount(plain.BestEstimate)} to "
            + $"{Figures.Amount(tailed.BestEstimate)}.");
    }

    private static int YearsToRunOff(TailFactor tail)
    {
        var (years, left) = (0, tail.Factor);
        while (years < tail.YearlyFactors.Count && left - 1 >= Negligible)
        {
            left /= tail.YearlyFactors[years++];
        }

        return years;
    }

    private static IEnumerable<string> Doubts(LineResult line) =>
        line.Notices.Where(notice => notice.Severity != Severity.Info).Select(notice => notice.Code);
}
