using System.CommandLine;
using ReserveRisk.Claims;
using ReserveRisk.Cli.Output;
using ReserveRisk.Engine;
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
        var correlation = new Option<double?>("--correlation")
        {
            HelpName = "RHO",
            Description = "Also test the lines' total, with this correlation.",
        };
        var (json, reading, model) = (CommonOptions.Json(), new ReadingOptions(), new ModelOptions());
        var command = new Command("backtest", "Cut the last diagonal off a file, and set the prediction against it.")
        {
            file, line, correlation, json,
        }.WithExamples("backtest triangle.csv", "backtest claims.csv --by company,line --value paid --cumulative --json");
        model.AddTo(command);
        reading.AddTo(command);
        command.SetAction((parsed, cancellation) =>
        {
            var (options, requestFor) = (reading.Bind(parsed), model.Bind(parsed));
            var dependence = parsed.GetValue(correlation) is { } rho ? new Dependence { Correlation = rho } : null;
            if (dependence?.Faults().FirstOrDefault() is { } fault)
            {
                throw new BadInputException(fault);
            }

            var path = parsed.GetRequiredValue(file);
            var lines = CalcCommand.Named(ClaimsFile.Read(path, options, cancellation).Lines, path, parsed.GetValue(line));
            FileBacktest backtest;
            using (var progress = new ProgressLine("Testing"))
            {
                backtest = FileBacktest.Of(
                    [.. lines.Select(each => requestFor(each, each.Reading.Date))], dependence, progress, cancellation);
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
