using System.Runtime.CompilerServices;

namespace ReserveRisk.Engine;

/// <summary>
/// Finds the links whose exclusion moves the one-year error most. A quick estimate, which holds the tail and the rules' choices
/// still, picks a shortlist. Each link on it is then really excluded, and the line reserved again in full.
/// </summary>
internal static class Influence
{
    private const int Reported = 5, ByError = 7, ByTail = 5;

    public static IReadOnlyList<InfluentialLink> Greatest(Projection projection, double prediction)
    {
        var fitted = projection.Fit.Columns;
        Step[] steps = [.. fitted.Select((column, age) => Step.Of(projection, age))];
        var error = LinearisedError(steps);
        var candidates = fitted.SelectMany((column, age) => column.Ratios.Select(link =>
        {
            var kept = steps[age];
            var without = steps[age] = kept.Without(column.AsSelected(link));
            var change = Math.Abs(LinearisedError(steps) - error);
            steps[age] = kept;
            var pull = PullOnTail(projection.Tail.Fit, projection.Fit.Triangle.AgeAt(age), kept.Factor, without.Factor);
            return (Link: link, Age: age, Change: change, Pull: pull);
        })).ToList();

        return [.. candidates.OrderByDescending(candidate => candidate.Change).Take(ByError)
            .Union(candidates.Where(candidate => candidate.Pull > 0).OrderByDescending(candidate => candidate.Pull).Take(ByTail))
            .Select(candidate => Without(projection, prediction, candidate.Link, candidate.Age))
            .OfType<InfluentialLink>()
            .Where(link => double.IsFinite(link.PredictionChange + link.BestEstimateChange) && link.PredictionChange != 0)
            .OrderByDescending(link => Math.Abs(link.PredictionChange)).Take(Reported)];
    }

    /// <summary>Null if the line cannot be valued without the link.</summary>
    private static InfluentialLink? Without(Projection projection, double prediction, LinkRatio ratio, int age)
    {
        var (triangle, assumptions) = (projection.Fit.Triangle, projection.Assumptions);
        var link = Link.At(triangle, ratio.Origin, age);
        var without = assumptions.Excluding(triangle, [link]);
        if (Reserving.Project(triangle, without).Value is not { } refit)
        {
            return null;
        }

        var error = new ClosedFormErrors(refit).Prediction();
        return new InfluentialLink(link, ratio.Ratio, error, error - prediction, refit.BestEstimate - projection.BestEstimate);
    }

    // How far the factor moves on the logarithmic scale on which the tail is fitted. Entering or leaving the fit counts most.
    private static double PullOnTail(TailFit? tail, DevelopmentAge start, double factor, double without)
    {
        if (tail is null || start.WholeYears == 0 || (without <= 1 && !tail.Ages.Contains(start.WholeYears)))
        {
            return 0;
        }

        if (factor <= 1 || without <= 1)
        {
            return double.MaxValue;
        }

        return Math.Abs(PortableMath.Log((without - 1) / (factor - 1)));
    }

    // In the money of the age reached, a column adds σ²·(C + a·Y)²·(1/C + 1/S) to the variance, where C passes through it next
    // year and Y is the younger origins' expected amount at its start.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double LinearisedError(Step[] steps)
    {
        double variance = 0, younger = 0, twoBefore = 0, oneBefore = 0;
        foreach (ref readonly var step in steps.AsSpan())
        {
            var sigmaSquared = step.Ratios == 1 ? BorrowedVariances.MackMinimum(twoBefore, oneBefore) : step.SigmaSquared;
            variance *= step.Factor * step.Factor;
            if (step.Paid > 0 && sigmaSquared > 0)
            {
                var exposure = step.AtRisk + (step.Learns ? younger * step.Paid / (step.Volume + step.Paid) : 0);
                variance += sigmaSquared * exposure * exposure * (step.Volume + step.Paid) / (step.Volume * step.Paid);
            }

            younger = (younger + step.AtRisk) * step.Factor;
            (twoBefore, oneBefore) = (oneBefore, sigmaSquared);
        }

        return Math.Sqrt(variance);
    }

    /// <summary>A column's sums, and the origin that passes through it next year. Drift is Σ C·(f_ij − f_j).</summary>
    private readonly record struct Step(
        int Ratios, double Factor, double SigmaSquared, double Volume, double Drift, double Paid, double AtRisk, bool Learns)
    {
        public static Step Of(Projection projection, int age)
        {
            var column = projection.Fit.Columns[age];
            var origin = projection.DevelopingIn(age) is { } index ? projection.Origins[index] : null;
            return new Step(
                column.Ratios.Count, column.Factor, column.OwnSigmaSquared, column.Volume,
                column.Ratios.Sum(link => link.End - (column.FittedFactor * link.Start)),
                origin?.Paid ?? 0, origin?.RiskScale * origin?.Paid ?? 0, FactorUpdate.Share(projection, age) > 0);
        }

        // The drift is zero unless links from zero lift the factor.
        public Step Without(LinkRatio link)
        {
            var (volume, gap) = (Volume - link.Start, link.End - (Factor * link.Start));
            var shift = -gap / volume;
            var squares =
                ((Ratios - 1) * SigmaSquared) - (gap * gap / link.Start) + (shift * ((shift * volume) - (2 * (Drift - gap))));
            return this with
            {
                Ratios = Ratios - 1,
                Factor = Ratios == 1 ? 1 : Factor + shift,
                SigmaSquared = Ratios > 2 ? squares / (Ratios - 2) : 0,
                Volume = volume,
            };
        }
    }
}
