using ReserveRisk.Engine;
using static ReserveRisk.Engine.PathBlock;

namespace ReserveRisk.Benchmarks.Calibration;

/// <summary>
/// The simpler model that the calibrated method has to beat, as docs/calibration.md describes it. It draws one year, and is no
/// part of the product.
/// </summary>
internal sealed class StartingModel
{
    private const double PriorWeight = 3, Shock = 0.04;

    private readonly IReadOnlyList<Column> columns;
    private readonly double[] movements;
    private readonly double dispersion;
    private readonly Rereserving actuary;
    private readonly RandomStream stream = new();
    private readonly GammaSampler gamma = new();
    private readonly double[] shocks = new double[Size], normals = new double[Size];
    private readonly double[] shapes = new double[Size], gammas = new double[Size];

    private StartingModel(Projection projection)
    {
        columns = projection.Fit.Columns;
        actuary = new Rereserving(projection, ErrorSources.All, years: 1);
        movements = new double[columns.Count];
        foreach (var (age, column) in columns.Index())
        {
            movements[age] = Math.Max(Math.Abs(column.Factor - 1), age == 0 ? 0 : movements[age - 1] / 2);
        }

        dispersion = CalibratedFit.Dispersion(columns, movements);
    }

    /// <summary>A catalogue in which this model takes the calibrated method's place.</summary>
    public static MethodCatalogue Catalogue { get; } = new(MethodCatalogue.Standard[Method.Calibrated] with
    {
        Samplers = new Dictionary<int, ModelFitter>
        {
            [1] = (projection, _, _) => Outcome.Of(new Model(() => new StartingModel(projection).Sample)),
        },
    });

    private static double LogNormalLessOne(double logSd, double normal) => Math.Exp((logSd * normal) - (logSd * logSd / 2)) - 1;

    private void Sample(PathBlock block)
    {
        stream.Start(block.Key.For(Streams.CalendarShock).Value).Normals(shocks);
        for (var path = 0; path < Size; path++)
        {
            shocks[path] = LogNormalLessOne(Shock, shocks[path]);
        }

        actuary.Open(block);
        actuary.Run(block, Develop);
    }

    private void Develop(PathBlock block, int year, int age, double[] amounts, double[] next)
    {
        var (column, amount) = (columns[age], amounts[0]);
        var degrees = Math.Max(0, column.Ratios.Count - 1);
        var blend = ((PriorWeight * dispersion * movements[age]) + (degrees * column.SigmaSquared)) / (PriorWeight + degrees);
        var sd = column.Ratios.Count == 0 ? 0 : Math.Sqrt(blend * amount * (1 + (amount / column.Volume)));
        var variation = sd == 0 ? 1 : Math.Min(1, sd / (movements[age] * amount));
        var logSd = Math.Sqrt(Math.Log(1 + (variation * variation)));
        var increment = amount * Math.Max(column.Factor - 1, 0);

        Array.Fill(shapes, (PriorWeight + degrees) / 2);
        gamma.Fill(stream.Start(block.Key.For(Streams.Volatility).For(age).Value), shapes, gammas);
        stream.Start(block.Key.For(Streams.CalibratedAmounts).For(age).For(year).Value).Normals(normals);
        for (var path = 0; path < Size; path++)
        {
            var drawnSd = sd * Math.Sqrt(shapes[path] / gammas[path]);
            var skewed = LogNormalLessOne(logSd, normals[path]) / variation;
            next[path] = (column.Factor * amount) + (drawnSd * skewed) + (increment * shocks[path]);
        }
    }
}
