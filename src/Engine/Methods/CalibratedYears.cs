using System.Numerics;
using System.Runtime.CompilerServices;
using static ReserveRisk.Engine.PathBlock;

namespace ReserveRisk.Engine;

/// <summary>
/// The calibrated method's sampler. It draws each year's diagonal as docs/calibration.md sets out, and leaves the rest to
/// <see cref="Rereserving"/>. The tests hold a plain version that draws one path at a time.
/// <para>
/// One skewed draw covers both process and estimation error. So a path cannot draw its factors once, as the recursive bootstrap
/// does. It learns them instead: each year's draw moves the column's true factor by the share of it that was estimation error.
/// </para>
/// </summary>
internal sealed class CalibratedYears
{
    // Limits on the log-normal's coefficient of variation. At the first it is as good as normal. Past the second, most of its
    // variance would lie beyond the SCR.
    private const double LeastVariation = 1e-4, MostVariation = 2;

    private readonly CalibratedFit fit;
    private readonly CalibratedSettings settings;
    private readonly ErrorSources errors;
    private readonly Rereserving actuary;
    private readonly NextAmounts develop;
    private readonly RandomStream stream = new();
    private readonly GammaSampler gamma = new();
    private readonly double[] shapes = new double[Size], volatilities = new double[Size], shocks = new double[Size];
    private readonly double[] sds = new double[Size], variations = new double[Size], deviations = new double[Size];
    private readonly double[] logMeans = new double[Size], logSds = new double[Size];
    private readonly double[][] trueFactors, factorDoubts;
    private readonly int lastYear;
    private int yearDrawn;

    private CalibratedYears(Projection projection, CalibratedFit fit, SimulationOptions options)
    {
        (this.fit, settings, errors, develop) = (fit, options.Calibrated, options.Errors, Develop);
        lastYear = options.Years - 1;
        actuary = new Rereserving(projection, errors, options.Years);
        (trueFactors, factorDoubts) = (NewVectors(fit.Columns.Count), NewVectors(fit.Columns.Count));
        Array.Fill(shapes, settings.VolatilityDegrees / 2);
    }

    private Vector<double> ProcessShare => Vector.Create(errors == ErrorSources.Estimation ? 0.0 : 1.0);

    public static Outcome<Model> Fit(Projection projection, SimulationOptions options) =>
        CalibratedFit.Of(projection.Fit, options.Calibrated)
            .Then(fit => Outcome.Of(new Model(() => new CalibratedYears(projection, fit, options).Sample)));

    private void Sample(PathBlock block)
    {
        for (var age = 0; age < fit.Columns.Count; age++)
        {
            Array.Fill(trueFactors[age], fit.Columns[age].Factor);
            Array.Fill(factorDoubts[age], errors == ErrorSources.Process ? 0 : fit.Columns[age].FactorDoubt);
        }

        yearDrawn = -1;
        actuary.Open(block);
        actuary.Run(block, develop);
    }

    private void Develop(PathBlock block, int year, int age, double[] amounts, double[] next)
    {
        if (year != yearDrawn)
        {
            DrawVolatilities(block.Key.For(Streams.Volatility).For(year));
            DrawShocks(block.Key.For(Streams.CalendarShock).For(year));
            yearDrawn = year;
        }

        // In the first year every path starts from the real triangle, so one vector's spread serves them all.
        var measured = year == 0 ? 1 : Vectors(amounts).Length;
        MeasureSpread(age, amounts, measured);
        DrawDeviations(block.Key.For(Streams.CalibratedAmounts).For(age).For(year), measured);
        Advance(age, amounts, next);
        if (year < lastYear)
        {
            Learn(age, amounts);
        }
    }

    // √((ν − 2)/χ²_ν), whose square has a mean of 1. A χ²_ν is twice a gamma of shape ν/2.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawVolatilities(StreamKey key)
    {
        gamma.Fill(stream.Start(key.Value), shapes, volatilities);
        var shapeLessOne = Vector.Create((settings.VolatilityDegrees / 2) - 1);
        foreach (ref var volatility in Vectors(volatilities))
        {
            volatility = Vector.SquareRoot(shapeLessOne / volatility);
        }
    }

    // A log-normal with a mean of 1, less that mean. It is process error: no amount of history would remove it.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawShocks(StreamKey key)
    {
        var logSd = errors == ErrorSources.Estimation ? 0 : fit.Shock;
        var logMean = Vector.Create(-logSd * logSd / 2);
        stream.Start(key.Value).Normals(shocks);
        foreach (ref var shock in Vectors(shocks))
        {
            shock = PortableMath.Exp(logMean + (shock * logSd)) - Vector<double>.One;
        }
    }

    // Each path's standard deviation and log-normal. A simulated amount may be below zero, and its size then counts.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void MeasureSpread(int age, double[] amounts, int measured)
    {
        var column = fit.Columns[age];
        var variance = settings.Widening * settings.Widening * column.Variance;
        var (usual, perUsual) = (Vector.Create(column.UsualAmount), 1 / column.UsualAmount);
        var (least, most, process) = (Vector.Create(LeastVariation), Vector.Create(MostVariation), ProcessShare);
        var start = Vectors(amounts);
        var doubt = Vectors(factorDoubts[age]);
        var sd = Vectors(sds);
        var variation = Vectors(variations);
        var logMean = Vectors(logMeans);
        var logSd = Vectors(logSds);
        for (var n = 0; n < measured; n++)
        {
            // C·√(C/C̄) or C·√(C̄/C), whichever is larger, in a form that does not divide by C.
            var size = Vector.Abs(start[n]);
            var exposure = Vector.Max(size, usual) * Vector.SquareRoot(size * perUsual);
            sd[n] = Vector.SquareRoot(exposure * variance * (process + (size * doubt[n])));

            // The comparisons are false for the NaN of 0/0, which so becomes the least.
            var wanted = sd[n] * settings.Skew / (size * column.Movement);
            var raised = Vector.ConditionalSelect(Vector.GreaterThan(wanted, least), wanted, least);
            variation[n] = Vector.ConditionalSelect(Vector.LessThan(raised, most), raised, most);

            var logVariance = PortableMath.Log(Vector<double>.One + (variation[n] * variation[n]));
            logMean[n] = logVariance * -0.5;
            logSd[n] = Vector.SquareRoot(logVariance);
        }
    }

    // Multiplies each standard deviation by the year's volatility, and by a log-normal moved to mean 0 and variance 1.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void DrawDeviations(StreamKey key, int measured)
    {
        stream.Start(key.Value).Normals(deviations);
        if (WideMath.IsSupported && measured == 1)
        {
            WideSteps.Skew(deviations, volatilities, logMeans[0], logSds[0], variations[0], sds[0]);
            return;
        }

        var deviation = Vectors(deviations);
        var volatility = Vectors(volatilities);
        var sd = Vectors(sds);
        var variation = Vectors(variations);
        var logMean = Vectors(logMeans);
        var logSd = Vectors(logSds);
        var step = measured == 1 ? 0 : 1;
        for (int n = 0, own = 0; n < deviation.Length; n++, own += step)
        {
            var logNormal = PortableMath.Exp((logSd[own] * deviation[n]) + logMean[own]);
            var skewed = (logNormal - Vector<double>.One) / variation[own];
            deviation[n] = sd[own] * (volatility[n] * skewed);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Advance(int age, double[] amounts, double[] next)
    {
        var growth = Math.Abs(fit.Columns[age].Factor - 1);
        var start = Vectors(amounts);
        var end = Vectors(next);
        var factor = Vectors(trueFactors[age]);
        var deviation = Vectors(deviations);
        var shock = Vectors(shocks);
        for (var n = 0; n < start.Length; n++)
        {
            end[n] = (start[n] * factor[n]) + deviation[n] + (Vector.Abs(start[n]) * growth * shock[n]);
        }
    }

    // Kalman's update. With r = 1/S the gain is 1/(S + C), as in step 5.a.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Learn(int age, double[] amounts)
    {
        var process = ProcessShare;
        var start = Vectors(amounts);
        var factor = Vectors(trueFactors[age]);
        var doubt = Vectors(factorDoubts[age]);
        var deviation = Vectors(deviations);
        for (var n = 0; n < start.Length; n++)
        {
            var bothShares = process + (Vector.Abs(start[n]) * doubt[n]);
            var gain = Vector.AndNot(doubt[n] / bothShares, Vector.IsZero(bothShares));
            factor[n] += Vector.CopySign(gain, start[n]) * deviation[n];
            doubt[n] = gain * process;
        }
    }
}
