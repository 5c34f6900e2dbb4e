using System.CommandLine;
using ReserveRisk.Claims.Checks;
using ReserveRisk.Cli.Output;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Reports.Tables;

namespace ReserveRisk.Cli.Commands;

internal static class ImportCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "Claims as CSV, TSV or an Excel workbook." };
        var line = new Option<string>("--line")
        {
            HelpName = "NAME",
            Description = "The line's name. Default: the sheet's or the file's.",
        };
        var dryRun = new Option<bool>("--dry-run") { Description = "Say what would be stored, and store nothing." };
        var replace = new Option<bool>("--replace")
        {
            Description = "Let the file take the place of all its lines' stored data. Old runs keep their snapshots.",
        };
        var controlTotal = new Option<decimal?>("--control-total")
        {
            HelpName = "AMOUNT",
            Description = "The ledger's payments for the file's lines, to date or in the newest period, to reconcile them to.",
        };
        var (json, reading) = (CommonOptions.Json(), new ReadingOptions());
        var command = new Command("import", "Store claims data. A new line gets the default assumptions.")
        {
            file, line, replace, controlTotal, dryRun, json,
        };
        reading.AddTo(command.WithExamples(
            "import triangle.csv --line motor",
            "import payments.csv --by line --date 2025-12-31 --dry-run"));
        command.SetAction((parsed, cancellation) =>
        {
            // The file is read first, so that a bad one does not leave an empty store behind.
            var import = StoredReading.Read(
                parsed.GetRequiredValue(file), reading.Bind(parsed), parsed.GetValue(line), () => Readings(parsed), cancellation);
            import = import with { Replaces = parsed.GetValue(replace), LedgerTotal = parsed.GetValue(controlTotal) };
            cancellation.ThrowIfCancellationRequested();
            var isPreview = parsed.GetValue(dryRun);
            using var store = isPreview ? StoreCommands.Find(parsed) : StoreCommands.Open(parsed);
            var lines = isPreview ? import.Preview(store) : import.Save(store!, Actor.OperatingSystemUser);
            if (parsed.GetValue(json))
            {
                Terminal.Json(new { DryRun = isPreview, Lines = lines });
            }
            else
            {
                Print(lines, isPreview);
            }

            return Task.FromResult(ExitCode.Done);
        });
        return command;
    }

    private static Dictionary<string, StoredReading> Readings(ParseResult parsed)
    {
        using var store = StoreCommands.Find(parsed);
        return StoredReading.AllIn(store);
    }

    private static void Print(IReadOnlyList<ImportedLine> lines, bool isPreview)
    {
        ImportTables.OfFile(lines).Print();
        Terminal.Notices(lines.SelectMany((line, index) => line.Notices
            .Where(notice => index == 0 || (ImportedLine.IsNews(notice) && !ControlTotal.IsVerdict(notice)))
            .Select(notice => lines.Count == 1 ? notice : notice with { Message = $"{line.Name}: {notice.Message}" })));
        Terminal.Line(
            isPreview ? "This was a dry run: nothing was stored."
            : lines.All(line => line.Change == ImportChange.Unchanged) ? "The store had all of this already, so nothing changed."
            : $"Stored. To value it: reserverisk run --date {lines.Max(line => line.CompleteThrough):O}");
    }
}
