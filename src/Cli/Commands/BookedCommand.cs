using System.CommandLine;
using ReserveRisk.Cli.Output;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Reports.Tables;

namespace ReserveRisk.Cli.Commands;

internal static class BookedCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "Rows of line, date and amount, as CSV, TSV or a workbook." };
        var date = CommonOptions.Spelt<DateOnly?>("--date", typeof(DateOnly), "YYYY-MM-DD", "The date, if the file has none.");
        var dryRun = new Option<bool>("--dry-run") { Description = "Say what would be stored, and store nothing." };
        var json = CommonOptions.Json();
        return new Command("booked", "Store the lines' booked reserves, each in its line's currency and unit.")
        {
            file, date, dryRun, json,
        }
        .WithExamples("booked reserves.csv", "booked reserves.xlsx --date 2025-12-31 --dry-run")
        .OnStore((store, parsed, _) =>
        {
            var import = BookedImport.Read(parsed.GetRequiredValue(file), parsed.GetValue(date));
            var isPreview = parsed.GetValue(dryRun);
            var reserves = isPreview ? import.Preview(store) : import.Save(store, Actor.OperatingSystemUser);
            if (parsed.GetValue(json))
            {
                Terminal.Json(new { DryRun = isPreview, Reserves = reserves });
                return ExitCode.Done;
            }

            BookedTables.OfFile(reserves).Print();
            Terminal.Line(isPreview ? "This was a dry run: nothing was stored." : Outcome(reserves));
            return ExitCode.Done;
        });
    }

    private static string Outcome(IReadOnlyList<ImportedReserve> reserves) => reserves.All(each => each.Amount == each.Before)
        ? "The store had all of this already, so nothing changed."
        : "Stored. New runs of these dates take them, and stored runs stay as they are.";
}
