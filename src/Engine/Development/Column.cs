namespace ReserveRisk.Engine;

/// <summary>An observed link that counts in its column. It has a ratio if it starts above zero.</summary>
internal readonly record struct LinkRatio(int Origin, double Start, double End)
{
    public double Ratio => End / Start;

    /// <summary>√C·(f_ij − f_j): the residual of step 1.d before it is divided by σ.</summary>
    public double Deviation(double factor) => Math.Sqrt(Start) * (Ratio - factor);
}

/// <summary>The fit of one development step, from age j to j + 1 (3.1.1).</summary>
/// <param name="Factor">f_j, fitted or selected.</param>
/// <param name="SigmaSquared">σ²_j.</param>
/// <param name="Volume">S_j, the sum of the amounts at which the column's links start.</param>
/// <param name="Ratios">The link ratios, oldest origin first.</param>
internal sealed record Column(double Factor, double SigmaSquared, double Volume, IReadOnlyList<LinkRatio> Ratios)
{
    /// <summary>σ/√S is the factor's standard error. Below this it comes from rounding in ratios that are really equal.</summary>
    public const double RoundingNoise = 1e-12;

    /// <summary>σ²_j before any pooling. Residuals are measured against it, so that all columns' are of one size.</summary>
    public double OwnSigmaSquared => BeforePooling ?? SigmaSquared;

    /// <summary>q_j = σ²_j / f²_j, which every closed form divides by a volume.</summary>
    public double RelativeVariance => SigmaSquared / (Factor * Factor);

    /// <summary>The factor that the links give, from which residuals are measured even where another is selected.</summary>
    public double FittedFactor => BeforeSelection ?? Factor;

    public bool IsSelected => Factor != FittedFactor;

    /// <summary>q_j / S_j, the relative variance of the estimated factor.</summary>
    public double FactorVariance => SigmaSquared == 0 ? 0 : RelativeVariance / Volume;

    /// <summary>A column with one ratio, or with σ = 0, gives none.</summary>
    public bool GivesResiduals => Ratios.Count > 1 && OwnSigmaSquared > 0;

    private double? BeforePooling { get; init; }

    private double? BeforeSelection { get; init; }

    /// <summary>The column as its own links give it, so with no variance unless it has two ratios.</summary>
    public static Column Of(List<LinkRatio> links)
    {
        var ratios = links.FindAll(link => link.Start > 0);
        double volume = 0, ends = 0, squares = 0;
        foreach (var link in links)
        {
            volume += link.Start;
            ends += link.End;
        }

        var factor = ratios.Count == 0 ? 1 : ends / volume;
        foreach (var ratio in ratios)
        {
            squares += ratio.Deviation(factor) * ratio.Deviation(factor);
        }

        return new Column(factor, 0, volume, ratios).WithVariance(ratios.Count > 1 ? squares / (ratios.Count - 1) : 0);
    }

    public static string Name(Triangle triangle, int age) => $"{triangle.Ages[age]}-{triangle.Ages[age + 1]}";

    public Column WithSelectedFactor(double factor) => this with { Factor = factor, BeforeSelection = FittedFactor };

    /// <summary>An observed link with its ratio moved as far as the selection moves the factor.</summary>
    public LinkRatio AsSelected(LinkRatio link) => link with { End = link.End + ((Factor - FittedFactor) * link.Start) };

    public Column WithVariance(double sigmaSquared) =>
        this with { SigmaSquared = Math.Sqrt(sigmaSquared / Volume) < RoundingNoise ? 0 : sigmaSquared };

    public Column WithPooledVariance(double sigmaSquared) => WithVariance(sigmaSquared) with { BeforePooling = SigmaSquared };

    /// <summary>The adjusted residual of step 1.d. The adjustment counts the column's usable ratios.</summary>
    public double Residual(LinkRatio ratio) =>
        ratio.Deviation(FittedFactor) * Math.Sqrt(Ratios.Count / (Ratios.Count - 1.0) / OwnSigmaSquared);
}
