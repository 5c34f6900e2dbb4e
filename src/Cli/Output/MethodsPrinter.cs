using ReserveRisk.Engine;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Cli.Output;

/// <summary>Prints a line's challengers and its future years.</summary>
internal static class MethodsPrinter
{
    public static void PrintChallengers(LineResult line)
    {
        TablePrinter.Print(LineTables.Challengers(line), line.BestEstimate);
        foreach (var challenger in line.Challengers.Where(challenger => challenger.Simulation is not null))
        {
            PrintConvergence(challenger.Simulation!);
            Terminal.Notices(challenger.Notices
                .Where(notice => !line.Notices.Any(own => own.Message == notice.Message))
                .Select(notice => notice with { Message = $"{challenger.Method.Name()}: {notice.Message}" }));
        }
    }

    public static void PrintConvergence(Simulation simulation)
    {
        if (simulation.Convergence is { } chains)
        {
            Terminal.Line($"{chains.Chains} Markov chains of {Figures.Fixed(chains.Iterations, 0)} iterations: "
                + $"R-hat {Figures.Fixed(chains.RHat, 3)}, "
                + $"effective sample size {Figures.Fixed(chains.EffectiveSampleSize, 0)}.");
        }
    }

    public static void PrintYears(LineResult line, ClosedForm closedForm)
    {
        string Amount(double? amount) => Figures.Amount(amount, line.BestEstimate);
        var simulation = line.Challengers.Select(challenger => challenger.Simulation).Prepend(line.Simulation)
            .FirstOrDefault(each => each?.ByYear.Count > 1);
        if (simulation is null)
        {
            return;
        }

        var table = new TextTable(
            0, "Year", "Payments", "Closing reserve", "Mean CDR", "Deviation", "Closed form", "99.5% loss", "99.5% loss to date");
        foreach (var year in simulation.ByYear)
        {
            double?[] amounts = [
                year.Payments.Mean, year.BestEstimateNext.Mean, year.Mean, year.Sd,
                closedForm.RunOff.ElementAtOrDefault(year.Year - 1),
                year.Scr, -year.CumulativeCdr.Quantiles.First(quantile => quantile.Level == 0.005).Value];
            table.Row([$"{year.Year}", .. amounts.Select(Amount)]);
        }

        Terminal.Line();
        Terminal.Line($"Future years, by the {simulation.Method} method");
        table.Print();
    }
}
