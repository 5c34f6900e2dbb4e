using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>Simulated paths to and from their stored vectors.</summary>
internal static class RunVectors
{
    private const string Cdr = "cdr";
    private const string Payments = "payments";
    private const string BestEstimateNext = "bestEstimateNext";

    /// <summary>Names the company's vectors.</summary>
    public static VectorSet Total { get; } = new() { Line = StoredVector.Total, Method = "total", Year = 1 };

    public static VectorSet SetOf(string line, MethodPaths paths) =>
        new() { Line = line, Method = paths.Method, Year = paths.Year };

    public static StoredVector[] Pack(long runId, VectorSet set, SimulatedPaths paths)
    {
        StoredVector Vector(string name, ReadOnlyMemory<double> values) => new()
        {
            RunId = runId,
            Line = set.Line,
            Method = set.Method,
            Year = set.Year,
            Name = name,
            Content = StoredVector.Pack(values.Span),
        };
        return [Vector(Cdr, paths.Cdr), Vector(Payments, paths.Payments), Vector(BestEstimateNext, paths.BestEstimateNext)];
    }

    /// <summary>One of the sets that <c>db.VectorSets(runId)</c> lists.</summary>
    public static SimulatedPaths Read(Store store, long runId, VectorSet set) => store.Read(db => new SimulatedPaths(
        db.ReadVector(runId, set, Cdr), db.ReadVector(runId, set, Payments), db.ReadVector(runId, set, BestEstimateNext)));

    /// <summary>The first year of a simulated line's official method, checked against the digest in its result.</summary>
    public static SimulatedPaths Official(Store store, long runId, LineResult line)
    {
        var simulation = line.Simulation ?? throw new ArgumentException($"Line {line.Name} was not simulated.", nameof(line));
        var paths = Read(store, runId, new() { Line = line.Name, Method = simulation.Method, Year = 1 });
        return paths.Digest() == simulation.Digest
            ? paths
            : throw new DamagedStoreException($"The vectors of line {line.Name} in run {runId} no longer give their digest.");
    }

    /// <summary>The official CDRs alone, far quicker. The digest needs all three, so these are checked by their SCR.</summary>
    public static double[] OfficialCdr(Store store, long runId, LineResult line)
    {
        var set = new VectorSet { Line = line.Name, Method = line.Simulation!.Method, Year = 1 };
        var cdr = store.Read(db => db.ReadVector(runId, set, Cdr));
        return cdr.Length == line.Simulation.Count && PathSummary.ScrOf(cdr).Scr + line.Simulation.GainAddedBack == line.Scr
            ? cdr
            : throw new DamagedStoreException($"The vectors of line {line.Name} in run {runId} no longer give their SCR.");
    }
}
