using System.CommandLine;
using System.Text;
using ReserveRisk.Claims;
using ReserveRisk.Cli.Output;
using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Reports;
using ReserveRisk.Reports.Exports;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Cli.Commands;

internal static class CalcCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "Claims as CSV, TSV or an Excel workbook." };
        var line = new Option<string>("--line")
        {
            HelpName = "NAME",
            Description = "The line's name. It picks the random numbers, so a stored line's name reproduces its paths.",
        };
        var (json, details, reading) = (CommonOptions.Json(), CommonOptions.Details(), new ReadingOptions());
        var (model, capital) = (new ModelOptions(), new CompanyOptions());
        var treaties = new TreatyOptions();
        var supervisorTable = new Option<bool>("--supervisor-table")
        {
            Description = "Print the reserve-risk rows of S.26.13.01.04 as CSV, in place of the report. It needs --discount.",
        };
        var command = new Command("calc", "Value a file, with no database.") { file, line, json, details }.WithExamples(
            "calc triangle.csv",
            "calc triangle.csv --tail-years 2 --exclude 2002:1-2 --json",
            "calc claims.csv --by company,line --value paid --cumulative --simulations 0",
            "calc claims.csv --by line --correlation 0.25 --copula student-t",
            "calc triangle.csv --curve spot-rates.csv --discount --quota-share 0.3 --adverse-cover 1600000,100000",
            "calc triangle.csv --segment motor-vehicle-liability --reinsurance net --curve spot-rates.csv");
        model.AddTo(command);
        capital.AddTo(command);
        treaties.AddTo(command);
        command.Options.Add(supervisorTable);
        reading.AddTo(command);
        command.SetAction((parsed, cancellation) =>
        {
            WarmUp.ForCalc(parsed.GetValue(json));
            var (options, requestFor, companyOf) = (reading.Bind(parsed), model.Bind(parsed), capital.Bind(parsed));
            var path = parsed.GetRequiredValue(file);
            var inFile = ClaimsFile.Read(path, options, cancellation).Lines;
            var lines = Named(inFile, path, parsed.GetValue(line));
            var (requests, company) = companyOf(
                [.. lines.Select(each => requestFor(each, each.Reading.Date))],
                inFile.Count > 1 ? inFile.Select(each => each.Name) : []);
            (requests, company) = treaties.Apply(parsed, requests, company, inFile.Select(each => each.Name));
            if (parsed.GetValue(supervisorTable) && (parsed.GetValue(json) || !company.Discount))
            {
                throw new BadInputException("--supervisor-table needs --discount, and prints CSV. With --json, leave it out.");
            }

            RunReport report;
            using (var progress = new ProgressLine("Valuing"))
            {
                report = FileValuation.Value(requests, company, progress, cancellation);
            }

            RefuseExclusionsThatMatchNothing(
                report.Lines.SelectMany(each => each.Notices), report.Lines.Any(each => each.Status == LineStatus.Valued));
            if (report.Total?.Notices.FirstOrDefault(notice => notice.Code == ModelSum.UnusableCode) is { } unusable)
            {
                throw new BadInputException(unusable.Message);
            }

            if (parsed.GetValue(supervisorTable))
            {
                Terminal.Utf8(Encoding.UTF8.GetBytes(SupervisorCsv.Of(report.Total)));
                return Task.FromResult(ExitCode.Of(report));
            }

            if (parsed.GetValue(json))
            {
                Terminal.Json(report);
            }
            else
            {
                Print(report, parsed.GetValue(details));
            }

            return Task.FromResult(ExitCode.Of(report));
        });
        return command;
    }

    private static void Print(RunReport report, bool details)
    {
        var lacksCalibrated = report.Lines.Any(each => each is { Simulation: not null, Calibrated: null });
        string[] advice = lacksCalibrated ? [CalibratedGap.HowToGetIt] : [];
        if (!details)
        {
            BriefPrinter.PrintFile(report, advice);
            return;
        }

        Terminal.Lines(Headline.Of(report));
        ReportPrinter.Print(report);
        Terminal.Lines(advice);
    }

    // The name picks the random numbers, and saving a file under another name must not move its SCR.
    public static IReadOnlyList<LineReading> Named(IReadOnlyList<LineReading> lines, string path, string? name) =>
        lines is [var only] ? [
            only with { Name = name ?? (only.Name == Path.GetFileNameWithoutExtension(path) ? "claims" : only.Name) }]
        : name is null ? lines
        : lines.FirstOrDefault(line => NameKey.Of(line.Name) == NameKey.Of(name)) is { } chosen ? [chosen]
        : throw new BadInputException(
            $"The file has {lines.Count} lines, and none is named {name}. The first is {lines[0].Name}. "
            + "Leave out --line to value them all.");

    // In a file of several lines, an exclusion that fits only some refuses the others. One that fits none is a mistyped option.
    public static void RefuseExclusionsThatMatchNothing(IEnumerable<Notice> notices, bool anyLineIsValued)
    {
        var unmatched = notices
            .Where(notice => notice.Code is LabelledLinks.UnmatchedCode or LabelledFactor.UnmatchedCode or "prior-unmatched")
            .ToList();
        if (unmatched.Count > 0 && !anyLineIsValued)
        {
            throw new BadInputException(unmatched[0].Message);
        }
    }
}
