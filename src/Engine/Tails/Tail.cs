namespace ReserveRisk.Engine;

/// <summary>The law from which each path draws its tail factor (4.2.3). Both have the tail's mean and variance.</summary>
public enum TailDistribution
{
    /// <summary>The paper's choice, from the estimator's asymptotic law.</summary>
    Normal,

    /// <summary>Skewed towards losses, and never below zero.</summary>
    LogNormal,
}

/// <summary>The curve that a fitted tail follows.</summary>
public enum TailCurve
{
    /// <summary>The paper's: ln(f_j − 1) = a·j + b, where j is 0 for the factor that starts at 12 months.</summary>
    Exponential,

    /// <summary>Sherman's (1984) slower decay: ln(f_j − 1) = a·ln(j + 1) + b.</summary>
    InversePower,
}

/// <summary>How claims develop after the triangle's last age: a <see cref="FittedTail"/> or a <see cref="GivenTail"/>.</summary>
public abstract record Tail
{
    /// <summary>The most years that a tail may last.</summary>
    public const int MaxYears = 200;

    /// <summary>The law of the simulated factor.</summary>
    public TailDistribution Distribution { get; init; }

    /// <summary>What is wrong with these settings whatever the triangle, each with its remedy.</summary>
    public abstract IEnumerable<string> Faults();

    internal abstract Outcome<TailFactor> Estimate(ChainLadder fit);
}

/// <summary>The factor from the triangle's last age to ultimate.</summary>
/// <param name="Factor">f_ult.</param>
/// <param name="Variance">σ²_ult.</param>
public sealed record TailFactor(double Factor, double Variance)
{
    internal static TailFactor None { get; } = new(1, 0);

    /// <summary>The law of the simulated factor.</summary>
    public TailDistribution Distribution { get; init; }

    /// <summary>One factor for each year after the last age. Their product is <see cref="Factor"/>.</summary>
    public IReadOnlyList<double> YearlyFactors { get; init; } = [];

    /// <summary>The curve behind a fitted tail.</summary>
    public TailFit? Fit { get; init; }

    internal double RelativeVariance => Variance / (Factor * Factor);

    /// <summary>(T − T_k)/(T − 1), with T_k the tail's first k years: the share that is still to come after them.</summary>
    internal double ShareLeftAfter(int years) =>
        YearlyFactors.Count == 0 ? 1 : 1 - SharesPaid()[Math.Min(years, YearlyFactors.Count)];

    /// <summary>The share of the tail that is paid after 0, 1, 2, ... years, ending at 1. A factor of 1 is paid evenly.</summary>
    internal double[] SharesPaid()
    {
        var (shares, product) = (new double[YearlyFactors.Count + 1], 1.0);
        for (var year = 1; year < shares.Length; year++)
        {
            product *= YearlyFactors[year - 1];
            shares[year] =
                Factor == 1 || year == YearlyFactors.Count ? (double)year / YearlyFactors.Count : (product - 1) / (Factor - 1);
        }

        return shares;
    }
}

/// <summary>The straight line through ln(f_j − 1) of 4.2.1.</summary>
/// <param name="Slope">a.</param>
/// <param name="Intercept">b.</param>
/// <param name="Ages">The ages, in whole years, at which the factors used in the fit start.</param>
public sealed record TailFit(double Slope, double Intercept, IReadOnlyList<int> Ages)
{
    /// <summary>What the line is drawn against.</summary>
    public TailCurve Curve { get; init; }

    /// <summary>The share of the variance of ln(f_j − 1) that the line explains.</summary>
    public double RSquared { get; init; }

    internal static double Abscissa(TailCurve curve, DevelopmentAge start) =>
        curve == TailCurve.InversePower ? PortableMath.Log(start.Years) : start.Years - 1;

    internal double FactorAt(DevelopmentAge start) => 1 + PortableMath.Exp((Slope * Abscissa(Curve, start)) + Intercept);
}
