using ReserveRisk.Claims;

namespace ReserveRisk.Intake.Roles;

/// <summary>Looks for signs, in the amounts alone, that two triangles show the same claims.</summary>
internal static class Kinship
{
    private const int CellsToJudgeBy = 10;

    /// <summary>A quota share with some rounding and a few large claims. Separate lines differ by far more.</summary>
    private const double ShareSpread = 0.025;

    /// <summary>A share that changes from one origin to the next has only its own row to show it, so it must be exact.</summary>
    private const double ShareSpreadWithinOrigin = 0.003;

    /// <summary>The sign, in words that follow the names of the two; null if there is none.</summary>
    public static string? Between(ClaimsData first, ClaimsData second)
    {
        var pairs = Pairs(first, second);
        if (pairs.Count < CellsToJudgeBy || pairs.DistinctBy(pair => pair.Age).Count() < 3)
        {
            return null;
        }

        if (IsFixedShare(pairs))
        {
            return "are in a fixed proportion, as gross and net amounts or two copies are";
        }

        return Converge(pairs) || Converge(pairs.ConvertAll(pair => pair with { Ratio = 1 / pair.Ratio }))
            ? "converge with age, as paid and incurred amounts do"
            : null;
    }

    /// <summary>Whether each origin's latest amount is the sum of the others' amounts.</summary>
    public static bool IsSum(ClaimsData total, IReadOnlyList<ClaimsData> parts) =>
        parts.Count > 1 && total.Origins.Count > 2 && total.Origins.All(origin =>
        {
            var sum = parts.Sum(part => part.Origins.FirstOrDefault(own => own.Start == origin.Start)?.At(origin.Through) ?? 0);
            return origin.At(origin.Through) is > 0 and var amount && Math.Abs(sum - amount) <= 0.002m * amount;
        });

    private static List<Pair> Pairs(ClaimsData first, ClaimsData second)
    {
        List<Pair> pairs = [];
        var others = second.Origins.ToDictionary(origin => origin.Start);
        var step = Math.Max(first.StepMonths, second.StepMonths);
        foreach (var origin in first.Origins.Where(origin => others.ContainsKey(origin.Start)))
        {
            var other = others[origin.Start];
            for (var month = Month.Min(origin.Through, other.Through); month >= origin.Start; month -= step)
            {
                if (origin.At(month) is > 0 and var own && other.At(month) is > 0 and var theirs)
                {
                    pairs.Add(new(origin.Start, month - origin.Start, (double)own / (double)theirs));
                }
            }
        }

        return pairs;
    }

    private static bool IsFixedShare(List<Pair> pairs)
    {
        static double Spread(IEnumerable<Pair> some)
        {
            var mean = some.Average(pair => pair.Ratio);
            return Math.Sqrt(some.Average(pair => Math.Pow((pair.Ratio / mean) - 1, 2)));
        }

        var isAlwaysSmaller = pairs.TrueForAll(pair => pair.Ratio <= 1) || pairs.TrueForAll(pair => pair.Ratio >= 1);
        return Spread(pairs) < ShareSpread
            || (isAlwaysSmaller && pairs.GroupBy(pair => pair.Origin).All(origin => Spread(origin) < ShareSpreadWithinOrigin));
    }

    /// <summary>The first stays below the second, and closes most of the gap by the last age.</summary>
    private static bool Converge(List<Pair> pairs)
    {
        var gaps = pairs.GroupBy(pair => pair.Age).OrderBy(age => age.Key).Select(age => 1 - age.Average(p => p.Ratio)).ToList();
        var staysBelow = pairs.Count(pair => pair.Ratio <= 1.005) >= 0.95 * pairs.Count;
        return staysBelow && gaps[0] > 0.1 && gaps[^1] < Math.Min(0.2, gaps[0] / 3);
    }

    private readonly record struct Pair(Month Origin, int Age, double Ratio);
}
