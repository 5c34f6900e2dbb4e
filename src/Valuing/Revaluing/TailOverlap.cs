using MathNet.Numerics.Integration;

namespace ReserveRisk.Valuing.Revaluing;

/// <summary>The correlation of the events that each of two correlated normals is among its worst 0.5%.</summary>
internal static class TailOverlap
{
    private const double Level = 0.005, Quantile = 2.5758293035489;
    private const int Intervals = 512;

    // The derivative of Φ₂(z, z; r) in r is the density there (Plackett 1954). With r = sin θ it has no pole at r = 1.
    private static readonly double[] ByAngle =
    [
        .. Enumerable.Range(0, Intervals + 1).Select(step =>
            GaussLegendreRule.Integrate(Density, 0, AngleAt(step), order: 32) / (Level * (1 - Level))),
    ];

    /// <summary>For normals with this correlation.</summary>
    public static double Of(double correlation)
    {
        var position = ((Math.Asin(Math.Clamp(correlation, -1, 1)) / Math.PI) + 0.5) * Intervals;
        var below = Math.Min((int)position, Intervals - 1);
        return ByAngle[below] + ((position - below) * (ByAngle[below + 1] - ByAngle[below]));
    }

    /// <summary>The correlation, from 0 to 1, of normals whose worst paths overlap so far.</summary>
    public static double NormalCorrelation(double overlap)
    {
        var above = Array.FindIndex(ByAngle, Intervals / 2, each => each >= overlap);
        if (above < 0 || overlap <= 0)
        {
            return overlap <= 0 ? 0 : 1;
        }

        var share = (ByAngle[above] - overlap) / (ByAngle[above] - ByAngle[above - 1]);
        return Math.Sin(AngleAt(above - share));
    }

    private static double AngleAt(double step) => ((step / Intervals) - 0.5) * Math.PI;

    private static double Density(double angle) => Math.Exp(-Quantile * Quantile / (1 + Math.Sin(angle))) / (2 * Math.PI);
}
