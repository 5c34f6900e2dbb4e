using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Review;

/// <summary>
/// One run as a reviewer opens it. What is large is read when it is asked for, which is safe since nothing stored ever changes.
/// </summary>
/// <param name="Store">The store.</param>
/// <param name="Run">The run in one row.</param>
/// <param name="Report">The provenance and the total, without the lines' results.</param>
/// <param name="Progress">How far it has come.</param>
/// <param name="Lines">Each line that has a result so far, in one row.</param>
internal sealed record RunView(
    Store Store, RunSummary Run, StoredReport Report, RunProgress Progress, IReadOnlyList<LineSummary> Lines)
{
    /// <summary>Whether a worker has yet to try some of the run's jobs, such as its bridge.</summary>
    public bool HasPendingWork => Store.Read(db => db.HasUntriedJobs(Run.Id));

    /// <summary>Null if there is no such run.</summary>
    public static RunView? Find(Store store, long id) => store.Read(db => db.FindRunSummary(id) is { } run
        ? new RunView(store, run, StoredReport.Read(db, id, onlyLines: []), RunResults.Progress(db, id), db.LineSummaries(id))
        : null);

    /// <summary>Null if the run has no result for the line.</summary>
    public LineResult? FindLine(string name) => Store.Read(db => RunResults.Line(db, Run.Id, RunLineNames.In(db, Run.Id, name)));

    /// <summary>The very bytes of the claims that the run froze for a line; null if it holds none.</summary>
    public byte[]? FindSnapshot(string line) => Store.Read(
        db => db.FindSnapshot(Run.Id, UserText.AsStored(line))?.DataHash is { } hash ? db.ReadDocument(hash) : null);

    /// <summary>Null if the run holds no such vectors.</summary>
    /// <param name="line">Null for the company.</param>
    /// <param name="method">Null for the official one.</param>
    /// <param name="year">The future year, from 1.</param>
    public MethodPaths? FindPaths(string? line, string? method, int year)
    {
        method ??= line is null ? RunVectors.Total.Method : FindLine(line)?.Simulation?.Method;
        var set = new VectorSet { Line = line ?? StoredVector.Total, Method = method ?? "", Year = year };
        var isStored = Store.Read(db => db.VectorSets(Run.Id)).Contains(set);
        return isStored ? new(set.Method, year, RunVectors.AsStored(Store, Run.Id, set)) : null;
    }

    /// <summary>Null until the run's follow-up is done.</summary>
    public ScrConvergence? FindConvergence() => Store.Read(db => ScrConvergence.Find(db, Run.Id));

    /// <summary>A line's, or with none named the company's. Null until it has been asked for and worked out.</summary>
    public Sensitivity? FindSensitivity(string? line) => Store.Read(db => Sensitivity.Find(db, Run.Id, line));

    public bool IsSensitivityPending(string? line) => Store.Read(db => SensitivityJob.IsPending(db, Run.Id, line));
}
