using ReserveRisk.Engine;

namespace ReserveRisk.Benchmarks.Calibration;

/// <summary>One choice of the constants, and how it did on every cut.</summary>
internal sealed record Candidate(CalibratedSettings Constants, Trial[] Trials);

/// <summary>Chooses the calibrated method's constants on some cuts, and tests them on others.</summary>
internal sealed class CrossValidation(IReadOnlyList<Candidate> candidates, IReadOnlyDictionary<string, double> paperScrs)
{
    // The aims are 2.1, 5 and 0.5%. These leave room for data that the constants have not seen.
    private const double MostMedianRatio = 2.05, MostHighRatio = 4.5, MostPastScr = 0.004;

    // The score at 99.5% is a sixtieth of the whole, and the SCR is what the method is for.
    private const double WeightAtScr = 10;

    /// <summary>Three widenings, each with a middle choice of the other constants and with each halved or doubled.</summary>
    public static IEnumerable<CalibratedSettings> Choices()
    {
        var middle = new CalibratedSettings { Smoothing = 6, VolatilityDegrees = 8, Skew = 0.6, CalendarShock = 0.08 };
        CalibratedSettings[] shapes =
        [
            middle,
            .. Enumerable.SelectMany<double, CalibratedSettings>([0.5, 2], times =>
            [
                middle with { Smoothing = times * middle.Smoothing },
                middle with { VolatilityDegrees = times * middle.VolatilityDegrees },
                middle with { Skew = times * middle.Skew },
                middle with { CalendarShock = times * middle.CalendarShock },
            ]),
        ];
        double[] widenings = [1.2, 1.3, 1.4];
        return shapes.SelectMany(_ => widenings, (shape, widening) => shape with { Widening = widening });
    }

    /// <summary>
    /// Of the candidates that do not ask for too much capital on these cuts, takes those that are seldom enough breached, or else
    /// least often, and of those the one with the best score.
    /// </summary>
    public Candidate Choose(Func<Cut, bool> isSeen) => candidates
        .Select(candidate => (candidate, Seen: Standing.Of([.. candidate.Trials.Where(trial => isSeen(trial.Cut))], paperScrs)))
        .Where(each => each.Seen is { MedianRatio: <= MostMedianRatio, HighRatio: <= MostHighRatio })
        .OrderBy(each => Math.Max(each.Seen.PastScr, MostPastScr))
        .ThenBy(each => each.Seen.Score + (WeightAtScr * each.Seen.ScoreAtScr))
        .First().candidate;

    /// <summary>Every cut's trial, under constants chosen on the cuts that share none of its groups.</summary>
    /// <param name="groupings">Each puts a cut in a group, such as its calendar year.</param>
    public Trial[] OutOfSample(params Func<Cut, int>[] groupings)
    {
        var folds = candidates[0].Trials.Select(trial => trial.Cut)
            .GroupBy(cut => string.Join(' ', groupings.Select(group => group(cut))));
        return [.. folds.SelectMany(fold =>
        {
            var member = fold.First();
            var chosen = Choose(cut => groupings.All(group => group(cut) != group(member)));
            return chosen.Trials.Where(trial => groupings.All(group => group(trial.Cut) == group(member)));
        })];
    }
}
