using ReserveRisk.Pipeline.Review;
using ReserveRisk.Reports.Exports;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;

namespace ReserveRisk.Reports.Tables;

/// <summary>Where a run's figures came from, and what to know before relying on them.</summary>
internal static class ProvenanceTables
{
    public static ReportTable Provenance(RunPack pack)
    {
        static (string, Entry) Signed(string what, Signature signature) =>
            (what, $"{signature.By}, {Figures.Moment(signature.At)}{(signature.Text is null ? "" : $": {signature.Text}")}");
        var run = pack.Run;
        return TableBuilder.OfFacts(
                "Provenance",
                [
                    ("Run", Entry.Count(run.Id)),
                    ("Valuation date", run.ValuationDate),
                    ("Status", $"{ResultJson.Name(run.Status)}, {pack.Standing}. {run.Reason}".TrimEnd(' ', '.')),
                    Signed("Started by", new(run.StartedBy, run.StartedAt, null)),
                    ("Ended", Entry.Moment(run.EndedAt)),
                    ("Release", run.Release),
                    ("Paths", Entry.Count(run.Settings.Simulations)),
                    ("Seed", $"{run.Settings.Seed}"),
                    ("Errors simulated", ResultJson.Name(run.Settings.Errors)),
                    run.Configured is { } configured
                        ? Signed($"Assumptions, version {run.ConfigurationVersion}", configured)
                        : ("Assumptions", "the defaults"),
                    .. run.Approvals.Select(approval => Signed("Approved by", approval)),
                    run.Withdrawn is { } withdrawn ? Signed("Withdrawn by", withdrawn) : ("Withdrawn by", Entry.Blank),
                    .. run.Comments.Select(comment => Signed("Comment by", comment)),
                    ("Digest of the company's vectors", run.Total?.Digest),
                    ("Entries in the audit log", Entry.Count(pack.Head.Sequence)),
                    ("Head of its chain", pack.Head.Hash),
                    ("Exported", Entry.Moment(pack.ExportedAt)),
                ])
            .Note("Verifying the store against this head shows whether anything in it has been changed since. "
                + $"Replaying run {run.Id} computes it again from its frozen data and assumptions.");
    }

    public static ReportTable Data(StoredReport run)
    {
        var snapshots = run.Snapshots.Where(snapshot => snapshot.DataHash is not null).ToDictionary(snapshot => snapshot.Line);
        var rows = run.Lines.SelectMany(line => (snapshots.GetValueOrDefault(line.Name)?.Merged ?? [])
            .Select(part => (Name: part.Line, Basis: $"merged into {line.Name}", Snapshot: part.DataHash is null ? null : part))
            .Prepend((line.Name, Basis: line.Basis.Describe(), Snapshot: snapshots.GetValueOrDefault(line.Name))));
        var withIncurred = run.Lines.Where(line => line.PaidAndIncurred is not null).Select(line => line.Name).ToHashSet();
        return TableBuilder.Of("Data", rows)
            .Text("Line", row => row.Name)
            .Text("Basis", row => row.Basis)
            .Text("Source", row => row.Snapshot switch
            {
                null => "none",
                { DataVersion: { } version } => $"{row.Snapshot.FileName}, version {version}"
                    + (withIncurred.Contains(row.Name) ? ", with both paid and incurred claims" : ""),
                _ => "SQL source",
            })
            .Text("SHA-256 of the file", row => Entry.Code(row.Snapshot?.FileHash))
            .Text("SHA-256 of the snapshot", row => Entry.Code(row.Snapshot?.DataHash));
    }

    public static ReportTable Notices(RunPack pack) => TableBuilder.Of("Notices", pack.Notices)
        .Text("Line", each => each.Line ?? Headings.Company)
        .Label("Severity", each => ResultJson.Name(each.Notice.Severity))
        .Label("Code", each => Entry.Code(each.Notice.Code))
        .Text("Message", each => each.Notice.Message);

    public static ReportTable Limits() => TableBuilder.Of("The model's limits", ModelLimits.All).Text("", limit => limit);
}
