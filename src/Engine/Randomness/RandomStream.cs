using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace ReserveRisk.Engine;

/// <summary>
/// Eight xoshiro256++ generators (Blackman and Vigna 2021) side by side; word n comes from generator n mod 8. The number of
/// generators is fixed, not the processor's vector width, so every machine draws the same words.
/// Spans passed in have a length that is a multiple of 16.
/// </summary>
internal sealed class RandomStream
{
    public const int Lanes = 8;

    /// <summary>Taken from a number in [1, 2), this leaves the middle of its interval in (0, 1).</summary>
    public const double ToMidpoints = 1 - (1.0 / (1L << 53));

    // The four words of state, each for all lanes.
    private readonly ulong[] state = new ulong[4 * Lanes];

    public Span<ulong> State => state;

    /// <summary>Fills the state from SplitMix64 (Steele, Lea and Flood 2014), as the generator's authors advise.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public RandomStream Start(ulong seed)
    {
        for (var word = 0; word < state.Length; word++)
        {
            state[word] = SplitMix(seed + ((ulong)word * 0x9E3779B97F4A7C15));
        }

        return this;
    }

    /// <summary>SplitMix64's first output from this seed.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static ulong SplitMix(ulong seed)
    {
        var z = seed + 0x9E3779B97F4A7C15;
        z = (z ^ (z >> 30)) * 0xBF58476D1CE4E5B9;
        z = (z ^ (z >> 27)) * 0x94D049BB133111EB;
        return z ^ (z >> 31);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Words(Span<ulong> words)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(words.Length % (2 * Lanes), 0);
        if (WideMath.IsSupported)
        {
            WideStream.Words(this, words);
            return;
        }

        var output = MemoryMarshal.Cast<ulong, Vector<ulong>>(words);
        var states = MemoryMarshal.Cast<ulong, Vector<ulong>>(state.AsSpan());
        var groups = Lanes / Vector<ulong>.Count;

        // Two vectors of lanes at a time, since each step of one waits for its last. Where one vector holds all, it is both.
        for (var group = 0; group < groups; group += 2)
        {
            var apart = Math.Min(1, groups - 1);
            var first = Xoshiro.Load(states[group..], groups);
            var second = Xoshiro.Load(states[(group + apart)..], groups);
            for (var n = group; n < output.Length; n += groups)
            {
                output[n] = first.Next();
                output[n + apart] = second.Next();
            }

            first.Store(states[group..], groups);
            second.Store(states[(group + apart)..], groups);
        }
    }

    /// <summary>Uniform on (0, 1), never at either end.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Uniforms(Span<double> values)
    {
        Words(MemoryMarshal.Cast<double, ulong>(values));
        foreach (ref var value in MemoryMarshal.Cast<double, Vector<double>>(values))
        {
            value = Uniform(value);
        }
    }

    /// <summary>
    /// Normal with mean 0, by Box and Muller (1958): it has no branch and no table, and with 52-bit uniforms it reaches 8.5
    /// standard deviations. The first half of the words give radii, and the second half angles.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public void Normals(Span<double> values, double standardDeviation = 1)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(values.Length % (2 * Lanes), 0);
        if (WideMath.IsSupported)
        {
            WideStream.Normals(this, values, standardDeviation);
            return;
        }

        Words(MemoryMarshal.Cast<double, ulong>(values));
        var vectors = MemoryMarshal.Cast<double, Vector<double>>(values);
        var radii = vectors[..(vectors.Length / 2)];
        var angles = vectors.Slice(radii.Length, radii.Length);
        foreach (ref var radius in radii)
        {
            radius = PortableMath.Log(Uniform(radius)) * -2;
        }

        for (var n = 0; n < radii.Length; n++)
        {
            // Twice an angle within ±π/4 covers half the circle, and the word's lowest bit picks the half.
            var side = Vector.AsVectorDouble(Vector.AsVectorUInt64(angles[n]) << 63);
            var sine = PortableMath.Sin((Uniform(angles[n]) - Vector.Create(0.5)) * (Math.PI / 2));
            var square = sine * sine;
            var radius = Vector.SquareRoot(radii[n]) * standardDeviation;
            radii[n] = (radius * (Vector<double>.One - (square + square))) ^ side;
            angles[n] = radius * (sine + sine) * Vector.SquareRoot(Vector<double>.One - square);
        }
    }

    // The word's top 52 bits become the mantissa of a number in [1, 2), which is then moved to the middle of its interval.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Vector<double> Uniform(Vector<double> word) =>
        (Vector.AsVectorDouble(Vector.AsVectorUInt64(word) >>> 12) | Vector<double>.One) - Vector.Create(ToMidpoints);

    private struct Xoshiro
    {
        private Vector<ulong> s0, s1, s2, s3;

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public static Xoshiro Load(Span<Vector<ulong>> state, int stride) =>
            new() { s0 = state[0], s1 = state[stride], s2 = state[2 * stride], s3 = state[3 * stride] };

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public readonly void Store(Span<Vector<ulong>> state, int stride) =>
            (state[0], state[stride], state[2 * stride], state[3 * stride]) = (s0, s1, s2, s3);

        [MethodImpl(MethodImplOptions.AggressiveInlining)]
        public Vector<ulong> Next()
        {
            var sum = s0 + s3;
            var word = ((sum << 23) | (sum >>> 41)) + s0;
            var shifted = s1 << 17;
            s2 ^= s0;
            s3 ^= s1;
            s1 ^= s2;
            s0 ^= s3;
            s2 ^= shifted;
            s3 = (s3 << 45) | (s3 >>> 19);
            return word;
        }
    }
}
