using static ReserveRisk.Engine.ColumnTerms;

namespace ReserveRisk.Engine;

/// <summary>
/// Equations (5) to (14), in the paper's order. <see cref="ColumnTerms"/> maps its symbols to the d, e, p, a and t used here.
/// <para>
/// Every variance is U² times a bracket, and every covariance U·U′ times a bracket that depends on the older origin alone. The
/// methods for one origin return the bracket, and <see cref="Variances"/> multiplies by the ultimates.
/// </para>
/// <para>
/// The paper has one origin at the last age, its year 0. Here the (b) equations serve every origin at or past that age.
/// </para>
/// </summary>
internal sealed class PaperEquations(Projection projection)
{
    private readonly ColumnTerms terms = new(projection);

    /// <summary>
    /// An origin's estimation variance. The paper's text calls it the process error, which is a misprint.
    /// <code>(1 + t)·(1 + e_d + Σ a²_j·e_j) − 1</code>
    /// </summary>
    public double Equation5a(int d)
    {
        var ownColumn = terms.Estimation(d);
        var laterColumns = terms.SumAfter(d, terms.Estimation);
        return Compound(ownColumn + laterColumns, terms.Tail);
    }

    /// <summary>The estimation variance of an origin at the last age: C²·σ²_ult, which is U²·t.</summary>
    public double Equation5b() => terms.Tail;

    /// <summary>
    /// The estimation covariance of an origin with a younger one.
    /// <code>(1 + t)·(1 + a_d·e_d + Σ a²_j·e_j) − 1</code>
    /// </summary>
    public double Equation6a(int d)
    {
        var ownColumn = terms.Share(d) * terms.Estimation(d);
        var laterColumns = terms.SumAfter(d, terms.Estimation);
        return Compound(ownColumn + laterColumns, terms.Tail);
    }

    /// <summary>The estimation covariance of an origin at the last age with a younger one: U·U′·t.</summary>
    public double Equation6b() => terms.Tail;

    /// <summary>The estimation variance of all origins: the variances (5), plus twice the covariances (6).</summary>
    public Variances Equation7() => Variances.Of(
        projection,
        developing: origin => new RelativeRisk(Equation5a(origin.Age), Equation6a(origin.Age)),
        atLastAge: new RelativeRisk(Equation5b(), Equation6b()));

    /// <summary>
    /// An origin's process variance.
    /// <code>(1 + p_d)·Π (1 + a²_j·p_j) − 1</code>
    /// </summary>
    public double Equation8a(int d)
    {
        var ownColumn = terms.Process(d);
        var laterColumns = terms.CompoundAfter(d, terms.Process);
        return Compound(ownColumn, laterColumns);
    }

    /// <summary>An origin at the last age has no process variance.</summary>
    public static double Equation8b() => 0;

    /// <summary>
    /// The process covariance of an origin with a younger one.
    /// <code>(1 + a_d·p_d)·Π (1 + a²_j·p_j) − 1</code>
    /// </summary>
    public double Equation9a(int d)
    {
        var ownColumn = terms.Share(d) * terms.Process(d);
        var laterColumns = terms.CompoundAfter(d, terms.Process);
        return Compound(ownColumn, laterColumns);
    }

    /// <summary>An origin at the last age has no process covariance with any other.</summary>
    public static double Equation9b() => 0;

    /// <summary>The process variance of all origins: the variances (8), plus twice the covariances (9).</summary>
    public Variances Equation10() => Variances.Of(
        projection,
        developing: origin => new RelativeRisk(Equation8a(origin.Age), Equation9a(origin.Age)),
        atLastAge: new RelativeRisk(Equation8b(), Equation9b()));

    /// <summary>Each origin's prediction variance: its process variance (8) plus its estimation variance (5).</summary>
    public IReadOnlyList<double> Equation11() =>
        [.. Equation10().ByOrigin.Zip(Equation7().ByOrigin, (process, estimation) => process + estimation)];

    /// <summary>The prediction variance of all origins: the process variance (10) plus the estimation variance (7).</summary>
    public double Equation12() => Equation10().Total + Equation7().Total;

    /// <summary>
    /// An origin's prediction variance, to first order. The paper sums the e and the p apart, and has no tail here. We add t,
    /// the tail's first-order term.
    /// <code>(e_d + p_d) + Σ a²_j·(e_j + p_j) + t</code>
    /// </summary>
    public double Equation13(int d)
    {
        var ownColumn = terms.EstimationAndProcess(d);
        var laterColumns = terms.SumAfter(d, terms.EstimationAndProcess);
        return ownColumn + laterColumns + terms.Tail;
    }

    /// <summary>
    /// The prediction covariance of an origin with a younger one, to first order. It departs from the paper as (13) does.
    /// <code>a_d·(e_d + p_d) + Σ a²_j·(e_j + p_j) + t</code>
    /// </summary>
    public double Equation14(int d)
    {
        var ownColumn = terms.Share(d) * terms.EstimationAndProcess(d);
        var laterColumns = terms.SumAfter(d, terms.EstimationAndProcess);
        return ownColumn + laterColumns + terms.Tail;
    }

    /// <summary>The Appendix's closing sum: the variances (13), plus twice the covariances (14).</summary>
    public Variances Linearised() => Variances.Of(
        projection,
        developing: origin => new RelativeRisk(Equation13(origin.Age), Equation14(origin.Age)),
        atLastAge: new RelativeRisk(terms.Tail, terms.Tail));
}
