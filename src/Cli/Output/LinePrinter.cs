using ReserveRisk.Engine;
using ReserveRisk.Reports;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Cli.Output;

/// <summary>Prints one line in full, in the order of the paper's tables.</summary>
internal static class LinePrinter
{
    private const int RunOffShown = 10;

    public static IEnumerable<string> Heading(LineResult line)
    {
        var date = line.ValuationDate is { } day ? $" at {day:yyyy-MM-dd}" : "";
        yield return $"{line.Name}{date}: {ResultJson.Name(line.Status)} ({line.Basis.Describe()})";
        if (line.PaidAndIncurred is not null)
        {
            yield return $"The official projection is of the {ResultJson.Name(line.Measure)} claims.";
        }
    }

    public static void Print(LineResult line)
    {
        Terminal.Lines(["", .. Heading(line)]);
        if (line.ClosedForm is { } closedForm)
        {
            LineTables.Factors(line).Print();
            VarianceTables.Pooled(line)?.Print();
            PrintErrors(line, closedForm);
            IncurredTables.Projections(line)?.Print();
            IncurredTables.ByOrigin(line)?.Print();
        }

        if (line.Simulation is { } simulation)
        {
            PrintSimulation(line, simulation);
        }

        ViewTables.OfLine(line)?.Print();
        if (line.ClosedForm is { } errors)
        {
            if (errors.LogNormalScr is { } scr)
            {
                Terminal.Line(
                    $"A log-normal fitted to the closed form implies an SCR of {Figures.Amount(scr, Show.Scale(line))}.");
            }

            MethodsPrinter.PrintChallengers(line);
            MethodsPrinter.PrintYears(line);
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
        string Amount(double? amount) => Figures.Amount(amount, Show.Scale(line));
        var total = closedForm.Total;
        LineTables.Errors(line).Print();
        Terminal.Line($"Other closed forms: linearised {Amount(total.Linearised)}, exact {Amount(total.Exact)}, "
            + $"against the true CDR {Amount(total.TrueCdr)}.");
        var years = closedForm.RunOff.Reverse().SkipWhile(error => error == 0).Reverse().Select(error => Amount(error)).ToList();
        if (years.Count > 0)
        {
            var more = years.Count > RunOffShown ? "; ..." : ".";
            Terminal.Line($"Run-off of the one-year error: {string.Join("; ", years.Take(RunOffShown))}{more}");
        }
    }

    private static void PrintSimulation(LineResult line, Simulation simulation)
    {
        string Amount(double? amount) => Figures.Amount(amount, Show.Scale(line));
        Terminal.Line();
        var law = simulation.ProcessDistribution switch
        {
            ProcessDistribution.Gamma => " with gamma process error",
            ProcessDistribution.LogNormal => " with log-normal process error",
            _ => "",
        };
        Terminal.Line(
            $"Simulation: {simulation.Method}{law}, {Figures.Fixed(simulation.Count, 0)} paths, seed {simulation.Seed}");
        DistributionTables.OfLine(line, inBrief: true).Print();
        Terminal.Line($"SCR {Amount(simulation.Scr)} ± {Amount(simulation.ScrStandardError)} (Monte Carlo standard error). "
            + $"Expected shortfall {Amount(simulation.ExpectedShortfall)}.");
        if (Drift.InWords(line) is { } drift)
        {
            Terminal.Line(drift);
        }

        MethodsPrinter.PrintConvergence(simulation);
        if (simulation.SelfCheck is { } check)
        {
            var gap = Figures.Fixed(Math.Abs(check.Gap), 1);
            Terminal.Line($"Self-check: the simulated deviation is {gap} Monte Carlo errors from the exact one.");
        }
    }
}
