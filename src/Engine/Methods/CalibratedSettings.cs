namespace ReserveRisk.Engine;

/// <summary>
/// The constants of the calibrated method. The defaults were chosen by cross-validation on the paid triangles of the CAS Loss
/// Reserve Database, and the measured breach rates hold for them alone.
/// </summary>
public sealed record CalibratedSettings
{
    /// <summary>What the standard deviation of each of next year's amounts is multiplied by.</summary>
    public double Widening { get; init; } = 1.3;

    /// <summary>How many link ratios the whole triangle's evidence is worth in each column's variance.</summary>
    public double Smoothing { get; init; } = 6;

    /// <summary>The degrees of freedom of a year's volatility, which all columns share. Fewer give heavier tails.</summary>
    public double VolatilityDegrees { get; init; } = 8;

    /// <summary>How far amounts lean towards losses. At 0 they are symmetric, and at 1 each increment is log-normal.</summary>
    public double Skew { get; init; } = 0.6;

    /// <summary>The log standard deviation of a shock to all of a year's increments, before the line's own trend.</summary>
    public double CalendarShock { get; init; } = 0.08;

    /// <summary>What is wrong with these settings, each with its remedy.</summary>
    public IEnumerable<string> Faults()
    {
        if (Widening is not (>= 0.1 and <= 10))
        {
            yield return "The widening must be from 0.1 to 10. At 1 it leaves each standard deviation as it was estimated.";
        }

        if (Smoothing is not (>= 0.1 and <= 1000))
        {
            yield return "The smoothing must be from 0.1 to 1000 link ratios.";
        }

        if (VolatilityDegrees is not (>= 3 and <= 1000))
        {
            yield return "The volatility's degrees of freedom must be from 3 to 1000.";
        }

        if (Skew is not (>= 0 and <= 2))
        {
            yield return "The skew must be from 0 to 2.";
        }

        if (CalendarShock is not (>= 0 and <= 0.5))
        {
            yield return "The calendar-year shock must be from 0 to 0.5. Write 8% as 0.08.";
        }
    }
}
