using static ReserveRisk.Engine.ColumnTerms;

namespace ReserveRisk.Engine;

/// <summary>
/// A line's standard errors: those of <see cref="PaperEquations"/>, and the three that are reported beside them.
/// The symbols are those of <see cref="ColumnTerms"/>. The errors are scaled to any booked reserve; the variances are not.
/// </summary>
internal sealed class ClosedFormErrors(Projection projection)
{
    private readonly PaperEquations paper = new(projection);
    private readonly ColumnTerms terms = new(projection);
    private readonly double factor = projection.Rescaling.Factor;

    private RelativeRisk TailAlone => new(terms.Tail, terms.Tail);

    public ClosedForm Compute()
    {
        var prediction = new Variances(paper.Equation11(), paper.Equation12());
        var estimation = paper.Equation7();
        var process = paper.Equation10();
        var linearised = paper.Linearised();
        var exact = Exact(ErrorSources.All);
        var trueCdr = Variances.Of(projection, TrueCdr, TailAlone);
        var ultimate = Variances.Of(projection, Mack, TailAlone);

        StandardErrors Errors(Func<Variances, double> variance) => new(
            Prediction: factor * Math.Sqrt(variance(prediction)),
            Estimation: factor * Math.Sqrt(variance(estimation)),
            Process: factor * Math.Sqrt(variance(process)),
            Linearised: factor * Math.Sqrt(variance(linearised)),
            Exact: factor * Math.Sqrt(variance(exact)),
            TrueCdr: factor * Math.Sqrt(variance(trueCdr)),
            Ultimate: factor * Math.Sqrt(variance(ultimate)));

        var total = Errors(variances => variances.Total);
        var byOrigin = projection.Origins.Select((_, index) => Errors(variances => variances.ByOrigin[index]));
        return new ClosedForm(total, [.. byOrigin], [.. RunOff.Of(projection).Select(error => factor * error)])
        {
            LogNormalScr = LogNormalScr(projection.Rescaling.BestEstimate, total.Prediction),
        };
    }

    public double Prediction() => factor * Math.Sqrt(paper.Equation12());

    /// <summary>The recursive bootstrap's true variances when it simulates these sources of error (4.3.2).</summary>
    public Variances Exact(ErrorSources errors) => errors switch
    {
        ErrorSources.Process => Exact(terms.Process, tail: 0),
        ErrorSources.Estimation => Exact(terms.Estimation, terms.Tail),
        _ => Exact(terms.EstimationAndProcess, terms.Tail),
    };

    // The 99.5% point of a log-normal with this mean and standard deviation, less the mean.
    private static double? LogNormalScr(double mean, double sd)
    {
        const double Normal995 = 2.5758293035489004;
        var variation = sd / mean;
        var logVariance = PortableMath.LogOnePlus(variation * variation);
        var pointOverMean = PortableMath.Exp((Normal995 * Math.Sqrt(logVariance)) - (logVariance / 2));
        var scr = mean * (pointOverMean - 1);
        return mean > 0 && double.IsFinite(scr) ? scr : null;
    }

    // The Appendix's products before it approximates them, with the tail as one more factor. With x the term that is simulated:
    //   variance    (1 + t)·(1 + x_d)·Π (1 + a²_j·x_j) − 1
    //   covariance  (1 + t)·(1 + a_d·x_d)·Π (1 + a²_j·x_j) − 1
    // The paper prints the covariance's "− 1" outside the product of the ultimates. It belongs inside.
    private Variances Exact(Func<int, double> term, double tail)
    {
        RelativeRisk Developing(ProjectedOrigin origin)
        {
            var d = origin.Age;
            var laterColumns = terms.CompoundAfter(d, term);
            var variance = Compound(term(d), laterColumns);
            var covariance = Compound(terms.Share(d) * term(d), laterColumns);
            return new RelativeRisk(Compound(variance, tail), Compound(covariance, tail));
        }

        return Variances.Of(projection, Developing, atLastAge: new RelativeRisk(tail, tail));
    }

    // Section 3.1.3, which has no tail: we add t. Φ is divided by U² here, and Ψ by U·U′.
    private RelativeRisk TrueCdr(ProjectedOrigin origin)
    {
        var d = origin.Age;
        var laterEstimation = terms.SumAfter(d, terms.Estimation);
        var laterProcess = terms.CompoundAfter(d, terms.Process);

        // The variance, from (3.9) and (3.10).
        var phi = (1 + terms.Process(d)) * laterProcess;
        var delta = terms.Estimation(d) + laterEstimation;

        // The covariance, from (3.13).
        var psi = (1 + (terms.Share(d) * terms.Process(d))) * laterProcess;
        var lambda = (terms.Share(d) * terms.Estimation(d)) + laterEstimation;

        return new RelativeRisk(phi + delta + terms.Tail, psi + lambda + terms.Tail);
    }

    // Mack (1993), Theorem 3 and its corollary, to which we add t.
    private RelativeRisk Mack(ProjectedOrigin origin)
    {
        double amount = origin.Paid, process = 0, estimation = 0;
        foreach (var column in projection.Fit.Columns.Skip(origin.Age))
        {
            process += column.RelativeVariance / amount;
            estimation += column.FactorVariance;
            amount *= column.Factor;
        }

        return new RelativeRisk(process + estimation + terms.Tail, estimation + terms.Tail);
    }
}
