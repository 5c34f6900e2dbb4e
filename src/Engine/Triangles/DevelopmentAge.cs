namespace ReserveRisk.Engine;

/// <summary>The time since an origin period began. A column's index is not its age, except at a year-end.</summary>
internal readonly record struct DevelopmentAge(int Months)
{
    /// <summary>1.25 at 15 months.</summary>
    public double Years => Months / 12.0;

    /// <summary>1 at 15 months, and 0 while the origin year has not ended.</summary>
    public int WholeYears => Months / 12;

    /// <summary>The development year that it falls in or ends, counted from 1: 1 at 3 and at 12 months, and 2 at 15.</summary>
    public int DevelopmentYear => (Months + 11) / 12;

    public DevelopmentAge YearsLater(int years) => new(Months + (12 * years));
}
