namespace ReserveRisk.Engine;

/// <summary>
/// The error of each future year's CDR as seen from today (Merz and Wüthrich 2014), first order in every term.
/// Each year adds the expected amount Ĉ to a column's volume V, so the year reveals q/V − q/(V + Ĉ) of the factor's variance.
/// Their products of (1 − a_j) come to the same on a full triangle; the volumes also hold where links are left out.
/// </summary>
internal static class RunOff
{
    /// <summary>One standard error for each age, so that the list ends with a zero, as R ChainLadder's does.</summary>
    public static IReadOnlyList<double> Of(Projection projection)
    {
        var columns = projection.Fit.Columns;
        double[] volumes = [.. columns.Select(column => column.Volume)];
        double[] amounts = [.. projection.Origins.Select(origin => origin.Paid)];
        var errors = new double[columns.Count + 1];
        for (var year = 0; year < errors.Length; year++)
        {
            var byAge = AdvanceOneYear(projection, year, volumes, amounts);
            var variances = Variances.Of(projection, origin => byAge[Math.Min(columns.Count, origin.Age + year)]);
            errors[year] = Math.Sqrt(variances.Total);
        }

        return errors;
    }

    // Moves the volumes and the amounts on by a year, and returns the year's risk for an origin of each age.
    private static RelativeRisk[] AdvanceOneYear(Projection projection, int year, double[] volumes, double[] amounts)
    {
        var columns = projection.Fit.Columns;
        var tail = year == 0 ? projection.Tail.RelativeVariance : 0;
        var byAge = new RelativeRisk[columns.Count + 1];
        byAge[^1] = new RelativeRisk(tail, tail);
        var revealedLater = tail;
        for (var age = columns.Count - 1; age >= year; age--)
        {
            if (projection.DevelopingIn(age - year) is not { } index)
            {
                continue;
            }

            var column = columns[age];
            var amount = amounts[index];
            var process = column.SigmaSquared == 0 ? 0 : column.RelativeVariance / amount;
            var estimation = column.SigmaSquared == 0 ? 0 : column.RelativeVariance / volumes[age];
            var variance = process + estimation + revealedLater;
            var covariance = revealedLater;
            if (projection.Counts(index, age))
            {
                covariance += estimation;
                volumes[age] += amount;
                revealedLater += estimation * amount / volumes[age];
            }

            byAge[age] = new RelativeRisk(variance, covariance);
            amounts[index] *= column.Factor;
        }

        return byAge;
    }
}
