using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Revaluing;

/// <summary>
/// The part of a total's Monte Carlo error that comes from the copula's draws, as it would be if the lines were normal. The draws
/// only give ranks, so it is the error of a plain sample of the total, less what each score's own scatter puts into that. Each
/// line is weighted by its SCR, so the variances are right but for a common factor, which the total's stated error gives.
/// </summary>
internal sealed class CopulaNoise
{
    private const double UsualDegrees = 4;

    private readonly List<(NoiseTerm Term, IReadOnlyDictionary<string, double> Loadings)> terms = [];
    private readonly Dictionary<string, double> withTotal = [];

    public CopulaNoise(CompanyFigure company, double unit)
    {
        var total = company.Total;
        var scale = total.Unit / unit / Math.Sqrt(company.Settings.Simulations);
        var weights = total.Lines.ToDictionary(share => share.Name, share => scale * Math.Abs(share.Scr ?? 0));
        foreach (var copula in GroupsOf(company).GroupBy(group => group.Copula))
        {
            Add([.. copula.Select(group => (group, group.Lines.Sum(line => weights[line])))]);
        }
    }

    /// <summary>The variance that plain samples of the copulas' totals would have, on the same scale as the rest.</summary>
    public double PlainVariance { get; private set; }

    public bool Joins(string line) => withTotal.ContainsKey(line);

    /// <summary>The line's correlation with the sum of its copula's lines; 1 if it is added rank by rank.</summary>
    public double WithTotal(string line) => withTotal.GetValueOrDefault(line, 1);

    /// <summary>With the noise of a total on the same seed and as many paths.</summary>
    public double Covariance(CopulaNoise other) => terms.Sum(first => other.terms.Sum(second =>
        first.Term.Covariance(second.Term, Correlation(first.Loadings, second.Loadings))));

    private static IReadOnlyList<CopulaGroup> GroupsOf(CompanyFigure company)
    {
        var lines = company.Total.Lines.Where(share => !share.IsFallback)
            .Select(share => new PortfolioLine(share.Name, company.Lines[share.Name].LoadPaths) { Segment = share.Segment })
            .ToList();
        var groups = lines.Count < 2 ? [] : CopulaGroup.Of(lines, company.Dependence).OrThrow();
        return company.Dependence.Copula == Copula.StudentT
            ? [.. groups.Select(group => WithCommonScale(group, company.Dependence.DegreesOfFreedom ?? UsualDegrees))]
            : groups;
    }

    // A Student-t copula's common scale draws the worst paths together. One more common normal stands in for it, with a share of
    // the variance that vanishes as the degrees of freedom grow. This is an approximation, which the tests measure.
    private static CopulaGroup WithCommonScale(CopulaGroup group, double degrees)
    {
        var share = 1 / (degrees + 1);
        var loadings = group.Loadings.ToDictionary(loading => loading.Key, loading => loading.Value * Math.Sqrt(1 - share));
        loadings[$"{group.Copula}/chi-square"] = Math.Sqrt(share);
        return group with { Loadings = loadings };
    }

    private static double Correlation(IReadOnlyDictionary<string, double> first, IReadOnlyDictionary<string, double> second) =>
        first.Sum(loading => loading.Value * second.GetValueOrDefault(loading.Key));

    private void Add(List<(CopulaGroup Group, double Weight)> groups)
    {
        var sum = groups
            .SelectMany(each => each.Group.Loadings.Select(loading => (Stream: loading.Key, Value: each.Weight * loading.Value)))
            .GroupBy(loading => loading.Stream)
            .ToDictionary(stream => stream.Key, stream => stream.Sum(loading => loading.Value));
        var size = Math.Sqrt(sum.Values.Sum(loading => loading * loading));
        if (size == 0)
        {
            return;
        }

        var total = sum.ToDictionary(loading => loading.Key, loading => loading.Value / size);
        terms.Add((new NoiseTerm(size, 1), total));
        PlainVariance += size * size;
        foreach (var (group, weight) in groups)
        {
            var correlation = Correlation(group.Loadings, total);
            terms.Add((new NoiseTerm(-weight, correlation), group.Loadings));
            foreach (var line in group.Lines)
            {
                withTotal[line] = correlation;
            }
        }
    }
}
