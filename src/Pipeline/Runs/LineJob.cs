using System.Data.Common;
using ReserveRisk.Claims.Checks;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>Values one line of a run. It can be cut short at any moment and repeated, even by two workers at once.</summary>
internal static class LineJob
{
    public const string Kind = "line";

    public static void Perform(Store store, JobKey job, KeptCdrs kept, int? threads, CancellationToken cancellation)
    {
        var (run, line) = (FrozenRun.Load(store, job.RunId), job.Subject);
        if (store.Read(db => db.FindSnapshot(job.RunId, line)) is null && !Freeze(run, job, cancellation))
        {
            return;
        }

        var valued = run.Value(line, threads, cancellation);
        kept.Keep(valued);
        var (result, paths) = valued;
        var document = ResultJson.ToBytes(result);
        var vectors = paths.SelectMany(method => RunVectors.Write(store, job.RunId, RunVectors.SetOf(line, method), method.Paths))
            .ToList();
        var status = ResultJson.Name(result.Status);
        var isStored = store.Write(write =>
        {
            if (!write.Settle(job))
            {
                return false;
            }

            write.Append(
                new(LogKind.LineResult, Actor.Worker, $"Line {line} of run {job.RunId}: {status}.", job.RunId),
                [SummaryRows.OfLine(job.RunId, result, write.Keep(document)), .. vectors.Select(each => each.RowFor(write))]);
            if (write.Db.LinesDone(job.RunId) == run.Run.LineCount)
            {
                write.Owe(new JobKey(ClosingJob.Kind, job.RunId));
            }

            return true;
        });
        Telemetry.Lines.Add(isStored ? 1 : 0, new KeyValuePair<string, object?>("status", status));
    }

    /// <summary>Reads the source and commits the snapshot. False if the job was done or called off meanwhile.</summary>
    private static bool Freeze(FrozenRun frozen, JobKey job, CancellationToken cancellation)
    {
        var (store, run) = (frozen.Store, frozen.Run);
        var (settings, date) = (frozen.Configuration, run.ValuationDate);
        var line = store.Read(db =>
            PlannedLine.Pinned(db, settings, db.FindRunLine(run.Id, job.Subject).OrDamaged("a run's line")));
        var logins = SourceLogins.ForRun(store, run);
        var parts = line.Parts().Select(part => (
            Line: part,
            Data: LineData.Read(store, part, settings.For(part.Name).Source, date, logins, cancellation),
            Booking: LineBooking.Read(store, settings, part, date, logins, cancellation))).ToList();
        var data = MergedData.Of(settings, [.. parts.Select(part => (part.Line.Name, part.Data))]);
        var booking = LineBooking.Together(settings, [.. parts.Select(part => (part.Line.Name, part.Booking))], date);
        var checks = data.IsRefused ? [] : DataChecks.Of(data.Value);

        // Each part is set against its own past, so that a merge is not taken for a restatement.
        IEnumerable<Notice> Restated(DbConnection db) => parts.Where(part => !part.Data.IsRefused).SelectMany(part =>
            LineData.Restated(db, run, part.Line, part.Data.Value!)
                .Select(notice => part.Line.Name == line.Name ? notice : MergedData.OfPart(part.Line.Name, notice)));

        var notices = store.Read<Notice[]>(db =>
        [
            .. data.Notices,
            .. checks,
            .. Restated(db),
            .. booking.Notices,
            .. DefaultsNotices(db, run),
            .. UnmergedNotices(settings.For(line.Name).Basis),
        ]);
        FrozenPart[] frozenParts = line.Merged.Count == 0
            ? []
            : [.. parts.Select(part => FrozenPart.Of(part.Line, part.Data, part.Booking.Reserve))];
        var content = data.Value?.ToBytes();
        return store.Write(write =>
        {
            var isOwed = write.Db.FindJob(job) is not null;
            if (isOwed && write.Db.FindSnapshot(run.Id, line.Name) is null)
            {
                var summary = $"Froze the data of line {line.Name} for run {run.Id}.";
                var snapshot = new Snapshot
                {
                    RunId = run.Id,
                    Line = line.Name,
                    At = write.Now,
                    DataHash = content is null ? null : write.Keep(content),
                    NoticesHash = write.Keep(ResultJson.ToBytes(notices)),
                };
                write.Append(
                    new(LogKind.Snapshot, Actor.Worker, summary, run.Id),
                    [
                        snapshot,
                        .. booking.Freeze(write, run.Id, line),
                        .. FrozenPart.Freeze(write, run.Id, frozenParts, parts.Select(part => part.Data.Value)),
                    ]);
            }

            return isOwed;
        });
    }

    private static IEnumerable<Notice> UnmergedNotices(LineBasis basis) => basis.MergeInto is { } host
        ? [Notice.Warning("merge-host-absent", $"The line stands on its own, since {host} is not valued at this date.")]
        : [];

    private static IEnumerable<Notice> DefaultsNotices(DbConnection db, Run run)
    {
        if (run.ConfigurationVersion == 0 && db.ConfigurationVersions().Any(version => version.At <= run.At))
        {
            yield return Notice.Warning(
                "assumptions-not-in-effect",
                "No version of the assumptions is in effect at this date, so the defaults were used. "
                + "Store one with an earlier effectiveFrom.");
        }
    }
}
