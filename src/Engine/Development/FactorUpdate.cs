using System.Numerics;
using System.Runtime.CompilerServices;

namespace ReserveRisk.Engine;

/// <summary>
/// Step 5.a: a column's factor once a new link, from C to C′, has joined the volume S.
/// <code>(S·f + C′) / (S + C)  =  f + (C′ − f·C) / (S + C)</code>
/// The two vector forms round differently, and released samplers depend on each, so neither can stand in for the other.
/// Under link rules the column is fitted afresh instead, by <see cref="PathSelection"/>.
/// </summary>
internal static class FactorUpdate
{
    /// <summary>a_j = C/(S + C), the weight of next year's link ratio in the new factor; 0 if no link joins the column.</summary>
    public static double Share(Projection projection, int age)
    {
        if (projection.DevelopingIn(age) is not { } index || !projection.Counts(index, age))
        {
            return 0;
        }

        var paid = projection.Origins[index].Paid;
        return paid / (projection.Fit.Columns[age].Volume + paid);
    }

    /// <summary>1/(S + C), how far each unit of next year's deviation moves the factor; 0 if no link joins the column.</summary>
    public static double Pull(Projection projection, int age) =>
        projection.DevelopingIn(age) is { } index ? Share(projection, age) / projection.Origins[index].Paid : 0;

    /// <summary>The new factor from the deviation C′ − f·C, where all paths start from the real triangle.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> FromDeviation(Vector<double> factor, Vector<double> pull, Vector<double> deviation) =>
        factor + (pull * deviation);

    /// <summary>The new factor from the link itself, where each path has its own f, C and new volume S + C.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static Vector<double> FromLink(
        Vector<double> factor, Vector<double> newVolume, Vector<double> start, Vector<double> end)
    {
        var deviation = end - (factor * start);

        // A gamma amount can underflow to zero, in a column that may have no other link. The factor then stays.
        return factor + Vector.AndNot(deviation / newVolume, Vector.IsZero(newVolume));
    }
}
