using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Persistence.Vectors;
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

    /// <summary>Writes the bytes, before the write lock is taken. The caller then seals their names.</summary>
    public static WrittenVector[] Write(Store store, long runId, VectorSet set, SimulatedPaths paths) =>
        [.. Named(paths).Select(vector => WrittenVector.Write(store, runId, set, vector.Name, vector.Values))];

    /// <summary>One of the sets that <c>db.VectorSets(runId)</c> lists, from the store or from its archive.</summary>
    /// <exception cref="ArchiveOutOfReachException">The run is archived, and its folder is not there.</exception>
    public static SimulatedPaths AsStored(Store store, long runId, VectorSet set) => new(
        store.ReadVector(runId, set, Cdr),
        store.ReadVector(runId, set, Payments),
        store.ReadVector(runId, set, BestEstimateNext));

    /// <summary>A first year's set, to compute with. If its archive is out of reach, the same bits are simulated again.</summary>
    /// <exception cref="ArchiveOutOfReachException">This release or machine does not give the same bits.</exception>
    public static SimulatedPaths Read(Store store, long runId, VectorSet set) =>
        OrDrawnAgain(store, runId, set, () => AsStored(store, runId, set), paths => paths);

    /// <summary>Whether these are the very bits that the run sealed. No stored vector is read.</summary>
    public static bool AreSealed(Store store, long runId, VectorSet set, SimulatedPaths paths) => Named(paths).All(vector =>
        store.Read(db => db.VectorHash(runId, set, vector.Name)) == StoredVector.HashOf(vector.Values.Span));

    /// <summary>The first year of a simulated line's official method, checked against the digest in its result.</summary>
    public static SimulatedPaths Official(Store store, long runId, LineResult line)
    {
        var simulation = line.Simulation ?? throw new ArgumentException($"Line {line.Name} was not simulated.", nameof(line));
        var paths = Read(store, runId, new() { Line = line.Name, Method = simulation.Method, Year = 1 });
        return paths.Digest() == simulation.Digest
            ? paths
            : throw new DamagedStoreException($"The vectors of line {line.Name} in run {runId} no longer give their digest.");
    }

    /// <summary>
    /// The official CDRs alone, far quicker. The digest needs all three, so these are checked by their sealed name and their SCR.
    /// </summary>
    public static double[] OfficialCdr(Store store, long runId, LineResult line)
    {
        var set = new VectorSet { Line = line.Name, Method = line.Simulation!.Method, Year = 1 };
        var cdr = CdrOf(store, runId, set);
        return cdr.Length == line.Simulation.Count && PathSummary.ScrOf(cdr).Scr + line.Simulation.GainAddedBack == line.Scr
            ? cdr
            : throw new DamagedStoreException($"The vectors of line {line.Name} in run {runId} no longer give their SCR.");
    }

    /// <summary>The CDRs of a first year's set, checked against their sealed name.</summary>
    public static double[] CdrOf(Store store, long runId, VectorSet set)
    {
        var cdr = OrDrawnAgain(store, runId, set, () => store.ReadVector(runId, set, Cdr), paths => paths.Cdr.ToArray());
        return store.Read(db => db.VectorHash(runId, set, Cdr)) == StoredVector.HashOf(cdr)
            ? cdr
            : throw new DamagedStoreException($"A stored vector of run {runId} was changed.");
    }

    private static (string Name, ReadOnlyMemory<double> Values)[] Named(SimulatedPaths paths) =>
        [(Cdr, paths.Cdr), (Payments, paths.Payments), (BestEstimateNext, paths.BestEstimateNext)];

    // A worker on another machine has no way to the folder, and the next quarter's bridge must not depend on one.
    private static T OrDrawnAgain<T>(Store store, long runId, VectorSet set, Func<T> read, Func<SimulatedPaths, T> pick)
    {
        try
        {
            return read();
        }
        catch (ArchiveOutOfReachException)
        {
            if (DrawAgain(FrozenRun.Load(store, runId), set) is { } paths && AreSealed(store, runId, set, paths))
            {
                return pick(paths);
            }

            throw;
        }
    }

    private static SimulatedPaths? DrawAgain(FrozenRun run, VectorSet set)
    {
        if (set != Total)
        {
            var method = Enum.GetValues<Method>().Single(each => each.Name() == set.Method);
            return run.Draw(set.Line, method, threads: null, CancellationToken.None);
        }

        var lines = run.Store.Read(db => RunResults.Lines(db, run.Run.Id));
        return run.Close(lines, line => Official(run.Store, run.Run.Id, line), threads: null, CancellationToken.None).Paths;
    }
}
