using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Lines;

/// <summary>
/// Holds lines' calibrated CDRs until their total asks for them, as far as a fixed room allows. They are known by their
/// simulation's digest, so none can be taken for another's. What is not here is drawn again, with the same bits.
/// </summary>
internal sealed class KeptCdrs(long mostBytes = 256L << 20)
{
    private readonly Dictionary<string, ReadOnlyMemory<double>> byDigest = [];
    private readonly Lock gate = new();
    private long values;

    public void Keep(ValuedLine line)
    {
        if (line is not { Result.Calibrated.Simulation: { } simulation, CalibratedCdr: { IsEmpty: false } cdr })
        {
            return;
        }

        lock (gate)
        {
            if ((values + cdr.Length) * sizeof(double) <= mostBytes && byDigest.TryAdd(simulation.Digest, cdr))
            {
                values += cdr.Length;
            }
        }
    }

    /// <summary>Gives them up, to make room for others. Null if they are not here.</summary>
    public ReadOnlyMemory<double>? Take(Simulation simulation)
    {
        lock (gate)
        {
            if (!byDigest.Remove(simulation.Digest, out var cdr))
            {
                return null;
            }

            values -= cdr.Length;
            return cdr;
        }
    }

    public void Clear()
    {
        lock (gate)
        {
            byDigest.Clear();
            values = 0;
        }
    }
}
