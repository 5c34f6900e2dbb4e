using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Reports;

namespace ReserveRisk.Cli.Output;

/// <summary>Prints a stored run: its answer and findings, its figures, and where it came from.</summary>
internal static class RunPrinter
{
    private const int MostSnapshotsShown = 20;

    public static void Print(StoredReport run, bool json, bool details)
    {
        if (json)
        {
            Terminal.Json(run);
        }
        else if (details)
        {
            PrintDetails(run);
        }
        else
        {
            BriefPrinter.PrintRun(run);
        }
    }

    private static void PrintDetails(StoredReport run)
    {
        Terminal.Lines(Headline.Of(run));
        if (run.Status is RunStatus.Completed or RunStatus.Incomplete)
        {
            FindingPrinter.Print("Findings", RunFindings.OfLine(run.Findings, run.Lines is [var only] ? only.Name : null));
        }

        if (run.Lines.Count > 0)
        {
            ReportPrinter.Print(run);
            ReviewPrinter.Print(run);
        }

        PrintProvenance(run);
    }

    private static void PrintProvenance(StoredReport run)
    {
        Terminal.Line();
        Terminal.Line($"Started by {run.StartedBy} on {Show.Second(run.StartedAt)}, with release {run.Release}.");
        Terminal.Line(run.Configured is { } configured
            ? Signed($"Assumptions: version {run.ConfigurationVersion}, by", configured)
            : "Assumptions: the defaults.");
        var snapshots = run.Snapshots.IntersectBy(run.Lines.Select(line => line.Name), snapshot => snapshot.Line)
            .SelectMany(snapshot => snapshot.Merged.Prepend(snapshot))
            .Where(s => s.DataHash is not null).ToList();
        foreach (var snapshot in snapshots.Count <= MostSnapshotsShown ? snapshots : [])
        {
            var source = snapshot.DataVersion is { } version
                ? $"version {version}, from {snapshot.FileName}" + (snapshot.FileHash is { } hash ? $" (SHA-256 {hash})" : "")
                : "from its SQL source";
            Terminal.Line($"Data of {snapshot.Line}: {source}; snapshot {snapshot.DataHash![..16]}.");
        }

        var approvals = run.Approvals.Select(each => Signed("Approved by", each));
        foreach (var line in approvals.Concat(run.Comments.Select(each => Signed("Comment by", each))))
        {
            Terminal.Line(line);
        }

        if (run.Withdrawn is { } withdrawn)
        {
            Terminal.Line(Signed("Withdrawn by", withdrawn));
        }
    }

    private static string Signed(string what, Signature signature) =>
        $"{what} {signature.By} on {Show.Second(signature.At)}"
        + (signature.Text is null ? "." : $": {signature.Text.ReplaceLineEndings(" ")}");
}
