using System.CommandLine;
using ReserveRisk.Claims;
using ReserveRisk.Cli.Output;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Reports.Exports;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Cli.Commands;

internal static class ExportCommand
{
    private const string Formats = ".xlsx (workbook), .html (report), .json, or the vectors as .csv or .parquet";

    public static Command Create()
    {
        var (run, json) = (StoreCommands.RunArgument(), CommonOptions.Json());
        var file =
            new Option<string>("--out") { HelpName = "FILE", Description = $"The file to make: {Formats}.", Required = true };
        var force = new Option<bool>("--force") { Description = "Replace the file if it exists." };
        var line = new Option<string>("--line") { HelpName = "NAME", Description = "This line alone." };
        var method = new Option<string>("--method")
        {
            HelpName = "NAME",
            Description = "This method's vectors. Default: the official one.",
        };
        var year = new Option<int?>("--year") { HelpName = "K", Description = "This future year's vectors. Default: 1." };
        var view = new Option<string>("--view")
        {
            HelpName = "NAME",
            Description = "The discounted, ceded, net or net-discounted vectors. Default: undiscounted, before the treaties.",
        };
        var total = new Option<bool>("--total") { Description = "The company's vectors alone." };
        var joint =
            new Option<bool>("--joint") { Description = "The lines' paths as they add up to the company's, in its currency." };
        var supervisorTable =
            new Option<bool>("--supervisor-table") { Description = "The reserve-risk rows of S.26.13.01.04 alone, as .csv." };
        return new Command("export", "Write a run to a file. The extension picks the format.")
        {
            run, file, force, line, method, year, view, total, joint, supervisorTable, StoreCommands.Archive, json,
        }
            .WithExamples(
                "export 7 --out report.html", "export 7 --out run.xlsx", "export 7 --out motor.csv --line motor",
                "export 7 --out paths.parquet --joint")
            .OnStore((store, parsed, cancellation) =>
            {
                var path = parsed.GetRequiredValue(file);
                var format = ExportFormats.FromExtension(Path.GetExtension(path))
                    ?? throw new BadInputException($"The file's extension picks the format. Use {Formats}.");
                var export = RunExport.Prepare(store, parsed.GetValue(run), format, new()
                {
                    Line = RunLineNames.In(store, parsed.GetValue(run), parsed.GetValue(line)),
                    Method = parsed.GetValue(method),
                    Year = parsed.GetValue(year),
                    View = Viewed.Named(parsed.GetValue(view)),
                    TotalOnly = parsed.GetValue(total),
                    Joint = parsed.GetValue(joint),
                    SupervisorTable = parsed.GetValue(supervisorTable),
                });
                export.SaveAsync(path, parsed.GetValue(force), cancellation).GetAwaiter().GetResult();
                var made = new FileInfo(path);
                Answer.Print(
                    parsed.GetValue(json),
                    new { Id = parsed.GetValue(run), File = made.FullName, Format = format.Extension(), Bytes = made.Length },
                    $"Exported run {parsed.GetValue(run)} to {path} ({made.Length:N0} bytes).");
                return ExitCode.Done;
            });
    }
}
