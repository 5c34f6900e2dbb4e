using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Factorization;
using MathNet.Numerics.Statistics;

namespace ReserveRisk.Claims.Checks;

/// <summary>
/// What a line's history expects of a cell. The logarithm of a payment is the sum of a level for its age, steady growth, and
/// random effects of its origin, its period and their seasons. Each kind of effect has a variance that is estimated from the
/// data, so that a book without seasons is given none. Cells and effects are weighted as under Student's t, so that a large
/// claim, a storm or an earlier bad load does not move the rest. The newest period takes no part in the fit.
/// </summary>
internal sealed class PaymentModel
{
    private const int Rounds = 7;
    private const int OriginsInRun = 4;
    private const double DegreesOfFreedom = 5;

    // How many observations a variance's starting value counts for. It matters only in a short history.
    private const double PriorWeight = 2;
    private const double LeastCellVariance = 0.02 * 0.02;

    private static readonly Dictionary<Effect, double> PriorDeviation = new()
    {
        [Effect.Age] = 1000,
        [Effect.Growth] = 0.3,
        [Effect.Origin] = 0.08,
        [Effect.RunOfOrigins] = 0.08,
        [Effect.OriginSeason] = 0.12,
        [Effect.Period] = 0.04,
        [Effect.PeriodSeason] = 0.08,
    };

    private readonly PaymentGrid grid;
    private readonly Observation[] history;
    private readonly Dictionary<(Effect Effect, int Level), Parameter> parameters = [];
    private readonly Dictionary<int, double> varianceByAge;
    private readonly Dictionary<int, double> typicalByAge;
    private Cholesky<double> precision = null!;

    private PaymentModel(PaymentGrid grid, PaidCell[] past, PaidCell[] newest)
    {
        this.grid = grid;
        history = [.. past.Select(cell => new Observation(cell, TermsOf(cell)))];

        // The newest period and the newest origin get effects of their own, of which only the variance is known.
        Array.ForEach(newest, cell => TermsOf(cell));
        typicalByAge = past.GroupBy(cell => cell.Age).ToDictionary(age => age.Key, age => age.Select(cell => cell.Paid).Median());
        varianceByAge = typicalByAge.ToDictionary(age => age.Key, _ => 0.1);
    }

    private enum Effect
    {
        Age,
        Growth,
        Origin,

        /// <summary>Shared by a few neighbouring origins, so that a lasting change of volume reaches the newest.</summary>
        RunOfOrigins,
        OriginSeason,
        Period,
        PeriodSeason,
    }

    /// <param name="grid">The line's payments.</param>
    /// <param name="past">The cells to fit, whose payments are all positive.</param>
    /// <param name="newest">The cells that will be forecast, at ages that the others have.</param>
    public static PaymentModel Fit(PaymentGrid grid, PaidCell[] past, PaidCell[] newest)
    {
        var model = new PaymentModel(grid, past, newest);
        model.Solve();
        for (var round = 1; round < Rounds; round++)
        {
            model.WeighCells();
            model.WeighEffects();
            model.Solve();
        }

        return model;
    }

    /// <summary>The weight of an observation that lies so many variances from its centre, under Student's t.</summary>
    public static double Credence(double squaredDistance) => (DegreesOfFreedom + 1) / (DegreesOfFreedom + squaredDistance);

    /// <summary>The cell's median payment in an ordinary period.</summary>
    public double Expected(PaidCell cell) => Math.Exp(Sum(TermsOf(cell)) - Find(Effect.Period, cell.Period).Estimate);

    /// <summary>The cell's median payment in an ordinary period, had nothing been known of its origin.</summary>
    public double ExpectedOfNewOrigin(PaidCell cell) => Expected(cell) / Math.Exp(Find(Effect.Origin, cell.Origin).Estimate);

    /// <summary>The variance of the cell's logarithm that it does not share with the rest of its period.</summary>
    public double OwnVariance(PaidCell cell) =>
        NoiseOf(cell) + (1 / Find(Effect.Age, cell.Age).Information) + (1 / Find(Effect.Origin, cell.Origin).Information);

    /// <summary>The variance with which a weighted mean of the logarithms of new cells is forecast.</summary>
    /// <param name="cells">The cells, with weights that add up to one.</param>
    public double ForecastVariance(IEnumerable<(PaidCell Cell, double Weight)> cells)
    {
        var loadings = Vector<double>.Build.Dense(parameters.Count);
        var noise = 0.0;
        foreach (var (cell, weight) in cells)
        {
            noise += weight * weight * NoiseOf(cell);
            foreach (var term in TermsOf(cell))
            {
                loadings[term.Parameter.Index] += weight * term.Value;
            }
        }

        return noise + (loadings * precision.Solve(loadings));
    }

    private static double Sum(Term[] terms) => terms.Sum(term => term.Value * term.Parameter.Estimate);

    private double NoiseOf(PaidCell cell) => varianceByAge[cell.Age] * Smallness(cell.Age, Sum(TermsOf(cell)));

    /// <summary>How much more a cell varies than is usual at its age, because fewer claims make it up.</summary>
    private double Smallness(int age, double logOfExpected) =>
        Math.Clamp(Math.Pow(typicalByAge[age] / Math.Exp(logOfExpected), 0.7), 0.3, 10);

    private Term[] TermsOf(PaidCell cell) =>
    [
        new(Find(Effect.Age, cell.Age), 1),
        new(Find(Effect.Growth, 0), -cell.Origin * grid.OriginMonths / 12.0),
        new(Find(Effect.Origin, cell.Origin), 1),
        new(Find(Effect.RunOfOrigins, cell.Origin / OriginsInRun), 1),
        new(Find(Effect.OriginSeason, cell.Origin % (12 / grid.OriginMonths)), 1),
        new(Find(Effect.Period, cell.Period), 1),
        new(Find(Effect.PeriodSeason, cell.Period % (12 / grid.PeriodMonths)), 1),
    ];

    private Parameter Find(Effect effect, int level)
    {
        if (!parameters.TryGetValue((effect, level), out var parameter))
        {
            parameter = new(parameters.Count, effect) { PriorVariance = PriorDeviation[effect] * PriorDeviation[effect] };
            parameters[(effect, level)] = parameter;
        }

        return parameter;
    }

    /// <summary>Henderson's mixed-model equations, at the present variances and weights.</summary>
    private void Solve()
    {
        var count = parameters.Count;
        var (information, scores) = (new double[count * count], new double[count]);
        foreach (var observation in history)
        {
            observation.Weight = observation.Credence / (varianceByAge[observation.Cell.Age] * observation.Smallness);
            foreach (var row in observation.Terms)
            {
                var weighted = observation.Weight * row.Value;
                scores[row.Parameter.Index] += weighted * observation.Logarithm;
                foreach (var column in observation.Terms)
                {
                    information[(row.Parameter.Index * count) + column.Parameter.Index] += weighted * column.Value;
                }
            }
        }

        foreach (var parameter in parameters.Values)
        {
            var diagonal = parameter.Index * (count + 1);
            information[diagonal] += 1 / parameter.PriorVariance;
            parameter.Information = information[diagonal];
        }

        precision = Matrix<double>.Build.Dense(count, count, information).Cholesky();
        var estimates = precision.Solve(Vector<double>.Build.Dense(scores));
        foreach (var parameter in parameters.Values)
        {
            parameter.Estimate = estimates[parameter.Index];
        }
    }

    /// <summary>Each age has its own variance, drawn towards one that falls in proportion as the age's payments rise.</summary>
    private void WeighCells()
    {
        Dictionary<int, (double Squares, double Freedom)> byAge = [];
        foreach (var observation in history)
        {
            var fitted = Sum(observation.Terms);
            observation.Smallness = Smallness(observation.Cell.Age, fitted);
            var residual = (observation.Logarithm - fitted) / Math.Sqrt(observation.Smallness);
            var leverage = observation.Weight * observation.Terms
                .Where(term => term.Parameter.Effect is Effect.Age or Effect.Origin or Effect.Period)
                .Sum(term => 1 / term.Parameter.Information);
            var freedom = Math.Max(0.1, 1 - leverage);
            observation.Credence = Credence(residual * residual / freedom / varianceByAge[observation.Cell.Age]);
            var sums = byAge.GetValueOrDefault(observation.Cell.Age);
            byAge[observation.Cell.Age] = (sums.Squares + (observation.Credence * residual * residual), sums.Freedom + freedom);
        }

        var dispersion = byAge.Select(age => age.Value.Squares / age.Value.Freedom * typicalByAge[age.Key]).Median();
        foreach (var (age, (squares, freedom)) in byAge)
        {
            // The logarithm of a few payments varies little more than that of one, so the proportion holds only while small.
            var usual = Math.Log(1 + (dispersion / typicalByAge[age]));
            varianceByAge[age] = Math.Max(LeastCellVariance, (squares + (PriorWeight * usual)) / (freedom + PriorWeight));
        }
    }

    /// <summary>Schall's update of a variance: the effects' squares over the number of them that the data determines.</summary>
    private void WeighEffects()
    {
        foreach (var kind in parameters.Values.GroupBy(each => each.Effect).Where(kind => kind.Key > Effect.Growth))
        {
            var squares = kind.Sum(each => each.Credence * each.Estimate * each.Estimate);
            var determined = kind.Sum(each => 1 - (1 / (each.PriorVariance * each.Information)));
            var prior = PriorDeviation[kind.Key] * PriorDeviation[kind.Key];
            var variance = (squares + (PriorWeight * prior)) / (determined + PriorWeight);
            foreach (var each in kind)
            {
                each.Credence = Credence(((each.Estimate * each.Estimate) + (1 / each.Information)) / variance);
                each.PriorVariance = variance / each.Credence;
            }
        }
    }

    private readonly record struct Term(Parameter Parameter, double Value);

    private sealed class Parameter(int index, Effect effect)
    {
        public int Index => index;

        public Effect Effect => effect;

        public double PriorVariance { get; set; }

        public double Credence { get; set; } = 1;

        /// <summary>The reciprocal of the estimate's variance, were the other parameters known.</summary>
        public double Information { get; set; }

        public double Estimate { get; set; }
    }

    private sealed class Observation(PaidCell cell, Term[] terms)
    {
        public PaidCell Cell => cell;

        public Term[] Terms => terms;

        public double Logarithm { get; } = Math.Log(cell.Paid);

        public double Credence { get; set; } = 1;

        public double Smallness { get; set; } = 1;

        public double Weight { get; set; }
    }
}
