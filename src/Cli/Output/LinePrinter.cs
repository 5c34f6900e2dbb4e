using ReserveRisk.Engine;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Cli.Output;

/// <summary>Prints one line in full, in the order of the paper's tables.</summary>
internal static class LinePrinter
{
    private const int RunOffShown = 10;

    public static void Print(LineResult line)
    {
        var date = line.ValuationDate is { } day ? $" at {day:yyyy-MM-dd}" : "";
        Terminal.Line($"{line.Name}{date}: {ResultJson.Name(line.Status)} ({line.Basis.Describe()})");
        if (line.ClosedForm is { } closedForm)
        {
            TablePrinter.PrintRows(LineTables.Factors(line));
            PrintErrors(line, closedForm);
        }

        if (line.Simulation is { } simulation)
        {
            PrintSimulation(simulation, line.BestEstimate);
        }

        if (line.ClosedForm is { } errors)
        {
            if (errors.LogNormalScr is { } scr)
            {
                Terminal.Line(
                    $"A log-normal fitted to the closed form implies an SCR of {Figures.Amount(scr, line.BestEstimate)}.");
            }

            MethodsPrinter.PrintChallengers(line);
            MethodsPrinter.PrintYears(line, errors);
        }

        if (line.Diagnostics is { } diagnostics)
        {
            DiagnosticsPrinter.Print(line, diagnostics);
        }

        Terminal.Line();
        Terminal.Notices(line.Notices);
    }

    private static void PrintErrors(LineResult line, ClosedForm closedForm)
    {
        string Amount(double? amount) => Figures.Amount(amount, line.BestEstimate);
        var total = closedForm.Total;
        Terminal.Line("Standard errors over one year, and Mack's to ultimate");
        TablePrinter.PrintRows(LineTables.Errors(line), line.BestEstimate);
        Terminal.Line($"Other closed forms: linearised {Amount(total.Linearised)}, exact {Amount(total.Exact)}, "
            + $"against the true CDR {Amount(total.TrueCdr)}.");
        var years = closedForm.RunOff.Reverse().SkipWhile(error => error == 0).Reverse().Select(error => Amount(error)).ToList();
        if (years.Count > 0)
        {
            var more = years.Count > RunOffShown ? "; ..." : ".";
            Terminal.Line($"Run-off of the one-year error: {string.Join("; ", years.Take(RunOffShown))}{more}");
        }
    }

    private static void PrintSimulation(Simulation simulation, double? scale)
    {
        double[] levels = [0.005, 0.05, 0.5, 0.95, 0.995];
        string Amount(double? amount) => Figures.Amount(amount, scale);
        var table = new TextTable(1, ["", "Mean", "Deviation", .. levels.Select(level => Figures.Percent(level))]);
        void Row(string name, Distribution values) => table.Row([
            name, Amount(values.Mean), Amount(values.Sd),
            .. values.Quantiles.Where(q => levels.Contains(q.Level)).Select(q => Amount(q.Value))]);

        Row("CDR", simulation.Cdr);
        Row("Payments", simulation.Payments);
        Row("Next best estimate", simulation.BestEstimateNext);
        Terminal.Line();
        var law = simulation.ProcessDistribution switch
        {
            ProcessDistribution.Gamma => " with gamma process error",
            ProcessDistribution.LogNormal => " with log-normal process error",
            _ => "",
        };
        Terminal.Line(
            $"Simulation: {simulation.Method}{law}, {Figures.Fixed(simulation.Count, 0)} paths, seed {simulation.Seed}");
        table.Print();
        Terminal.Line($"SCR {Amount(simulation.Scr)} ± {Amount(simulation.ScrStandardError)} (Monte Carlo standard error). "
            + $"Expected shortfall {Amount(simulation.ExpectedShortfall)}.");
        MethodsPrinter.PrintConvergence(simulation);
        if (simulation.SelfCheck is { } check)
        {
            var gap = Figures.Fixed(Math.Abs(check.Gap), 1);
            Terminal.Line($"Self-check: the simulated deviation is {gap} Monte Carlo errors from the exact one.");
        }
    }
}
