namespace ReserveRisk.Engine;

/// <summary>
/// The terms from which the one-year closed forms are built. The paper's symbols map to ours as follows.
/// <code>
/// I − i         d, an origin's present age, and so the column through which it passes next year
/// C_{I−j,j}     C_j, the latest amount of the origin that passes through column j next year
/// S_j^I         S_j, the column's volume today
/// S_j^{I+1}     S_j + C_j, its volume next year
/// Ĉ_{i,I_ult}   U, an origin's ultimate with the tail
/// </code>
/// The paper has a full triangle. Here S_j sums only the links that count, and a link that will not count has a_j = 0.
/// </summary>
internal sealed class ColumnTerms(Projection projection)
{
    private readonly IReadOnlyList<Column> columns = projection.Fit.Columns;

    /// <summary>t = σ²_ult / f²_ult.</summary>
    public double Tail => projection.Tail.RelativeVariance;

    /// <summary>(1 + x)·(1 + y) − 1, multiplied out so that small terms keep their digits.</summary>
    public static double Compound(double x, double y) => x + y + (x * y);

    /// <summary>e_j = σ²_j / (f²_j·S_j).</summary>
    public double Estimation(int j) => columns[j].FactorVariance;

    /// <summary>p_j = σ²_j / (f²_j·C_j), or 0 if no origin passes through the column next year.</summary>
    public double Process(int j) =>
        projection.DevelopingIn(j) is { } index ? columns[j].RelativeVariance / projection.Origins[index].Paid : 0;

    /// <summary>e_j + p_j.</summary>
    public double EstimationAndProcess(int j) => Estimation(j) + Process(j);

    /// <summary>
    /// a_j = C_j / S_j^{I+1}. So the paper's σ²_j / (f²_j·S_j^{I+1}) is a_j·p_j, and its σ²_j·C_j / (f²_j·(S_j^{I+1})²) is
    /// a²_j·p_j.
    /// </summary>
    public double Share(int j) => FactorUpdate.Share(projection, j);

    /// <summary>Σ a²_j·x_j over the columns j after d, where x is the term given.</summary>
    public double SumAfter(int d, Func<int, double> term)
    {
        double sum = 0;
        for (var j = d + 1; j < columns.Count; j++)
        {
            sum += Share(j) * Share(j) * term(j);
        }

        return sum;
    }

    /// <summary>Π (1 + a²_j·x_j) − 1 over the columns j after d, where x is the term given.</summary>
    public double CompoundAfter(int d, Func<int, double> term)
    {
        double compounded = 0;
        for (var j = d + 1; j < columns.Count; j++)
        {
            compounded = Compound(compounded, Share(j) * Share(j) * term(j));
        }

        return compounded;
    }
}
