using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports;

/// <summary>Tells the result that priors and link rules expect, apart from the SCR.</summary>
internal static class Drift
{
    /// <summary>Null for a line that has neither.</summary>
    public static string? InWords(LineResult line) =>
        InWords(line.Simulation?.ExpectedResult, line.Simulation?.GainAddedBack ?? 0, Show.Scale(line));

    /// <summary>Null if no line has either.</summary>
    public static string? InWords(TotalResult total) => InWords(total.ExpectedResult, total.GainAddedBack, Show.Scale(total));

    private static string? InWords(double? expected, double gainAddedBack, double scale)
    {
        if (expected is not { } result)
        {
            return null;
        }

        var outcome = $"Expected result {Figures.Change(result, scale)}, from priors or link rules.";
        return gainAddedBack > 0
            ? $"{outcome} The SCR and the expected shortfall take no credit for a gain of {Figures.Amount(gainAddedBack, scale)}."
            : $"{outcome} That loss is in the SCR.";
    }
}
