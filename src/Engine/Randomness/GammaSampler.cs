using System.Numerics;
using System.Runtime.CompilerServices;
using static ReserveRisk.Engine.PathBlock;

namespace ReserveRisk.Engine;

/// <summary>
/// A block of gamma variates with scale 1, each with its own shape, by Marsaglia and Tsang (2000). All paths propose at once;
/// the few that are rejected are packed together in their order and propose again, so the vector width changes no draw.
/// </summary>
internal sealed class GammaSampler
{
    // Later rounds draw whole multiples of this, which every stream and vector width can fill.
    private const int Round = 64;

    // Past this shape fewer than one proposal in 10¹¹ is rejected, and the test that would find it is lost in rounding.
    public const double AlwaysAccepted = 1e10;

    private readonly double[] centres = new double[Size], proposals = new double[Size], uniforms = new double[Size];
    private readonly int[] paths = new int[Size];

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Fill(RandomStream stream, double[] shapes, double[] values)
    {
        var anySmall = Vector<double>.Zero;
        for (var n = 0; n < Vectors(shapes).Length; n++)
        {
            var isSmall = Vector.LessThan<double>(Vectors(shapes)[n], Vector<double>.One);
            Vectors(centres)[n] = Vectors(shapes)[n] + (Vector<double>.One & isSmall) - Vector.Create(1.0 / 3);
            anySmall |= isSmall;
        }

        for (var path = 0; path < Size; path++)
        {
            paths[path] = path;
        }

        for (var pending = Size; pending > 0; pending = Keep(pending, values))
        {
            Propose(stream, (pending + Round - 1) / Round * Round);
        }

        if (Vector.AsVectorInt64(anySmall) != Vector<long>.Zero)
        {
            Shrink(stream, Vectors(shapes), Vectors(values));
        }
    }

    // d·(1 + z/√(9d))³ with d = shape − ⅓, or −1 where it is rejected.
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Propose(RandomStream stream, int count)
    {
        stream.Normals(proposals.AsSpan(0, count));
        stream.Uniforms(uniforms.AsSpan(0, count));
        if (WideMath.IsSupported)
        {
            WideSteps.ProposeGammas(proposals.AsSpan(0, count), centres, uniforms);
            return;
        }

        var results = Vectors(proposals)[..(count / Vector<double>.Count)];
        for (var n = 0; n < results.Length; n++)
        {
            var (d, z) = (Vectors(centres)[n], results[n]);
            var root = Vector<double>.One + (z / Vector.SquareRoot(d * 9));
            var cube = root * root * root;
            var bound = (z * z * 0.5) + (d * (Vector<double>.One - cube + PortableMath.Log(cube)));
            var isRejected = Vector.LessThanOrEqual(root, Vector<double>.Zero)
                | (Vector.GreaterThan(PortableMath.Log(Vectors(uniforms)[n]), bound)
                    & Vector.LessThan(d, Vector.Create(AlwaysAccepted)));
            results[n] = Vector.ConditionalSelect(isRejected, -Vector<double>.One, d * cube);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private int Keep(int pending, double[] values)
    {
        var rejected = 0;
        for (var n = 0; n < pending; n++)
        {
            values[paths[n]] = proposals[n];
            if (proposals[n] < 0)
            {
                (paths[rejected], centres[rejected]) = (paths[n], centres[n]);
                rejected++;
            }
        }

        return rejected;
    }

    // A shape a below 1 was drawn as a + 1, and Γ(a) = Γ(a + 1)·U^(1/a).
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void Shrink(RandomStream stream, Span<Vector<double>> shapes, Span<Vector<double>> values)
    {
        stream.Uniforms(uniforms);
        for (var n = 0; n < values.Length; n++)
        {
            var shrunk = values[n] * PortableMath.Exp(PortableMath.Log(Vectors(uniforms)[n]) / shapes[n]);
            values[n] = Vector.ConditionalSelect(Vector.LessThan(shapes[n], Vector<double>.One), shrunk, values[n]);
        }
    }
}
