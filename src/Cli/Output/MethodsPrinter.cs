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
        if (line.Challengers.Count > 0)
        {
            LineTables.Challengers(line).Print();
        }

        foreach (var challenger in line.Challengers.Where(challenger => challenger.Simulation is not null))
        {
            PrintConvergence(challenger.Simulation!);
        }

        Terminal.Notices(ChallengersNotices(line));
    }

    /// <summary>What the challengers that ran have to say, beyond the line's own notices.</summary>
    public static IEnumerable<Notice> ChallengersNotices(LineResult line) => line.Challengers
        .Where(challenger => challenger.Simulation is not null)
        .SelectMany(challenger => challenger.Notices
            .Where(notice => !line.Notices.Any(own => own.Message == notice.Message))
            .Select(notice => notice with { Message = $"{challenger.Method.Name()}: {notice.Message}" }));

    public static void PrintConvergence(Simulation simulation)
    {
        if (simulation.Convergence is { } chains)
        {
            Terminal.Line($"{chains.Chains} Markov chains of {Figures.Fixed(chains.Iterations, 0)} iterations: "
                + $"R-hat {Figures.Fixed(chains.RHat, 3)}, "
                + $"effective sample size {Figures.Fixed(chains.EffectiveSampleSize, 0)}.");
        }
    }

    public static void PrintYears(LineResult line)
    {
        if (LineTables.OverSeveralYears(line) is { } simulation)
        {
            LineTables.FutureYears(line, simulation).Print();
        }
    }
}
