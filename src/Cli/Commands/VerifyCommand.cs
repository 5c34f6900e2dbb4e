using System.CommandLine;
using ReserveRisk.Cli.Output;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Audit;

namespace ReserveRisk.Cli.Commands;

internal static class VerifyCommand
{
    public static Command Create()
    {
        var head = new Option<string>("--head")
        {
            HelpName = "HASH",
            Description = "A head noted earlier, which must still be in the chain.",
        };
        var json = CommonOptions.Json();
        return new Command("verify", "Check the log's chain, and every stored byte against it.")
        {
            head, StoreCommands.Archive, json,
        }
            .WithExamples("verify", "verify --head HASH", "verify --archive moved/archive")
            .OnStore((store, parsed, cancellation) =>
                Print(AuditTrail.Verify(store, parsed.GetValue(head), cancellation), parsed.GetValue(json)));
    }

    /// <summary>Prints the report and returns its exit code.</summary>
    public static int Print(VerificationReport report, bool json)
    {
        Answer.Print(
            json,
            new
            {
                report.Passed,
                Head = report.Head.Hash,
                Entries = report.Head.Sequence,
                report.Records,
                report.Findings,
                report.Archived,
            },
            [
                .. report.Findings.Select(finding => $"{finding.Subject}: {finding.Problem}."),
                .. report.ArchiveNotes(),
                report.Passed
                    ? $"Passed: {report.Head.Sequence:N0} log entries and {report.Records:N0} records are as they were written."
                    : $"FAILED: the store is not as its log says. Findings: {report.Findings.Count:N0}.",
                $"Head: {report.Head.Hash}",
            ]);
        return report.Passed ? ExitCode.Done : ExitCode.Fault;
    }
}
