using MathNet.Numerics;

namespace ReserveRisk.Engine.Tests.Methods;

/// <summary>
/// The calibrated method's amounts as docs/calibration.md writes them, one path at a time. It takes the chain ladder's factors
/// and variances and the sampler's random numbers, and nothing else of the Engine.
/// </summary>
internal sealed class PlainCalibrated
{
    private static readonly StreamKey Block = StreamKey.Of(SimulationOptions.DefaultSeed, "").For(0);

    private readonly CalibratedSettings constants;
    private readonly IReadOnlyList<double> f;
    private readonly double[] m, v, r, usual;
    private readonly double shock;
    private readonly Dictionary<StreamKey, double[]> draws = [];

    public PlainCalibrated(Valuation opening, CalibratedSettings constants)
    {
        (this.constants, f) = (constants, opening.Factors);
        var (triangle, s2) = (opening.Triangle, opening.SigmaSquared);
        int[] ages = [.. Enumerable.Range(0, f.Count)];
        var links = Array.ConvertAll(ages, j => (
            from i in Enumerable.Range(0, triangle.Origins.Count)
            where triangle[i, j] >= 0 && triangle[i, j + 1] is not null && !opening.LinksLeftOut.Contains(Link.At(triangle, i, j))
            select (Diagonal: i + j, Start: triangle[i, j]!.Value, End: triangle[i, j + 1]!.Value)).ToArray());
        var volume = Array.ConvertAll(links, column => column.Sum(link => link.Start));
        var d = Array.ConvertAll(links, column => column.Count(link => link.Start > 0) - 1.0);

        // Step 1.
        m = new double[f.Count];
        foreach (var j in ages)
        {
            var moved = links[j].Sum(link => Math.Abs(link.End - link.Start)) / volume[j];
            m[j] = j == 0 ? moved : Math.Max(moved, 0.4 * m[j - 1]);
        }

        var varying = Array.FindAll(ages, j => d[j] > 0 && s2[j] > 0);
        var logs = varying.Sum(j => d[j] * (Math.Log(s2[j] / m[j]) - SpecialFunctions.DiGamma(d[j] / 2) + Math.Log(d[j] / 2)));
        var phi = Math.Exp(logs / varying.Sum(j => d[j]));

        // Step 2.
        var z = Array.ConvertAll(d, degrees => degrees / (degrees + constants.Smoothing));
        v = Array.ConvertAll(ages, j => (z[j] * s2[j]) + ((1 - z[j]) * phi * m[j]));
        r = Array.ConvertAll(ages, j => z[j] * s2[j] / (v[j] * volume[j]));
        usual = Array.ConvertAll(ages, j => volume[j] / (d[j] + 1));

        // Step 5's trend. A common factor in the weights cancels, so the diagonals may be counted from the first.
        var points = (
            from j in ages
            from link in links[j]
            where link.Start > 0
            select (
                Weight: Math.Pow(0.6, -link.Diagonal) / (v[j] * link.Start),
                X: link.Start * Math.Abs(f[j] - 1),
                Y: link.End - (f[j] * link.Start))).ToList();
        var trend = points.Sum(p => p.Weight * p.X * p.Y) / points.Sum(p => p.Weight * p.X * p.X);
        shock = double.Hypot(constants.CalendarShock, Math.Min(Math.Abs(trend), 0.5));
    }

    /// <summary>One path's rule for the next amount, from the amount, the age and the year. It learns as it is used.</summary>
    public Func<double, int, int, double> NewPath(int path)
    {
        var (trueFactor, doubt) = (f.ToArray(), r.ToArray());
        return (c, j, year) =>
        {
            // Step 3.
            var unusual = Math.Sqrt(Math.Max(c / usual[j], usual[j] / c));
            var sd = constants.Widening * Math.Sqrt(v[j] * c * unusual * (1 + (c * doubt[j])));

            // Step 4.
            var variation = Math.Clamp(constants.Skew * sd / (m[j] * c), 1e-4, 2);
            var normal = Normal(Block.For(Streams.CalibratedAmounts).For(j).For(year), path);
            var epsilon = (LogNormal(Math.Sqrt(Math.Log(1 + (variation * variation))), normal) - 1) / variation;
            var volatility = Math.Sqrt((constants.VolatilityDegrees - 2) / ChiSquare(year, path));
            var deviation = sd * volatility * epsilon;

            // Step 5.
            var calendar = LogNormal(shock, Normal(Block.For(Streams.CalendarShock).For(year), path));
            var next = (c * trueFactor[j]) + deviation + (c * Math.Abs(f[j] - 1) * (calendar - 1));

            // Later years.
            doubt[j] /= 1 + (c * doubt[j]);
            trueFactor[j] += doubt[j] * deviation;
            return next;
        };
    }

    private static double LogNormal(double logSd, double normal) => Math.Exp((logSd * normal) - (logSd * logSd / 2));

    private double Normal(StreamKey key, int path) => Draw(key, path, (stream, values) => stream.Normals(values));

    private double ChiSquare(int year, int path) => 2 * Draw(Block.For(Streams.Volatility).For(year), path, (stream, values) =>
        new GammaSampler().Fill(stream, [.. values.Select(_ => constants.VolatilityDegrees / 2)], values));

    private double Draw(StreamKey key, int path, Action<RandomStream, double[]> fill)
    {
        if (!draws.TryGetValue(key, out var values))
        {
            fill(new RandomStream().Start(key.Value), values = draws[key] = new double[PathBlock.Size]);
        }

        return values[path];
    }
}
