using System.CommandLine;
using ReserveRisk.Claims;
using ReserveRisk.Cli.Output;
using ReserveRisk.Intake;
using ReserveRisk.Valuing.Backtests;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Cli.Commands;

internal static class BacktestCommand
{
    public static Command Create()
    {
        var file = new Argument<string>("FILE") { Description = "Claims as CSV, TSV or an Excel workbook." };
        var line = new Option<string>("--line") { HelpName = "NAME", Description = "The line's name, or the one line to test." };
        var cuts = new Option<int>("--cuts")
        {
            HelpName = "N",
            Description = $"Test each of the last N years, up to {BacktestPlan.MostCuts}.",
            DefaultValueFactory = _ => 1,
        };
        var totals = new Option<bool>("--totals")
        {
            Description = "Also test each company's total. All but the last of the --by columns name a line's company.",
        };
        var (json, reading) = (CommonOptions.Json(), new ReadingOptions());
        var (model, capital, treaties) = (new ModelOptions(), new CompanyOptions(), new TreatyOptions());
        var command = new Command("backtest", "Cut the last years off a file, and set each prediction against what followed.")
        {
            file, line, cuts, totals, json,
        }.WithExamples(
            "backtest triangle.csv",
            "backtest triangle.csv --cuts 4 --challengers calibrated",
            "backtest claims.csv --by company,line --value paid --cumulative --totals --json");
        model.AddTo(command);
        capital.AddDependenceTo(command);
        capital.AddBookedReservesTo(command);
        capital.AddDiscountingTo(command);
        treaties.AddTo(command);
        reading.AddTo(command);
        command.SetAction((parsed, cancellation) =>
        {
            var (options, requestFor) = (reading.Bind(parsed), model.Bind(parsed));
            var companyOf = capital.Bind(parsed, yearsCut: parsed.GetValue(cuts));
            if (parsed.GetValue(cuts) is < 1 or > BacktestPlan.MostCuts)
            {
                throw new BadInputException($"--cuts takes a number of years from 1 to {BacktestPlan.MostCuts}.");
            }

            var path = parsed.GetRequiredValue(file);
            var inFile = ClaimsFile.Read(path, options, cancellation).Lines;
            var lines = CalcCommand.Named(inFile, path, parsed.GetValue(line));
            var (requests, company) =
                companyOf([.. lines.Select(each => requestFor(each, each.Reading.Date))], inFile.Select(each => each.Name));
            if (parsed.GetValue(cuts) > 1 && requests.Any(request => request.Booked is not null))
            {
                throw new BadInputException("--booked-reserve is the reserve at the start of one tested year. Leave out --cuts.");
            }

            (requests, company) = treaties.Apply(parsed, requests, company, inFile.Select(each => each.Name));
            var companies = parsed.GetValue(totals) && options.By.Count > 1
                ? lines.ToDictionary(each => each.Name, each => NameParts.Company(each.Name, options.By.Count))
                : [];
            var hasTotals = parsed.GetValue(totals) || capital.IsDependenceGiven(parsed) || company.AdverseCovers.Count > 0;
            var plan = new BacktestPlan
            {
                Cuts = parsed.GetValue(cuts),
                Dependence = hasTotals ? company.Dependence : null,
                Terms = company,
                CompanyOf = companies.GetValueOrDefault,
            };
            FileBacktest backtest;
            using (var progress = new ProgressLine("Testing"))
            {
                backtest = FileBacktest.Of(requests, plan, progress, cancellation);
            }

            CalcCommand.RefuseExclusionsThatMatchNothing(
                backtest.Lines.SelectMany(each => each.Notices), backtest.Summary.Valued > 0);
            if (parsed.GetValue(json))
            {
                Terminal.Json(backtest);
            }
            else
            {
                BacktestPrinter.Print(backtest);
            }

            return Task.FromResult(
                backtest.Lines.All(each => each.Status == LineStatus.Valued) ? ExitCode.Done : ExitCode.Incomplete);
        });
        return command;
    }
}
