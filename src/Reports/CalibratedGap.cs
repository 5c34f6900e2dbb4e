using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports;

/// <summary>Tells the calibrated SCR beside the official one, and what the gap between them means.</summary>
internal static class CalibratedGap
{
    public const string HowToGetIt =
        "On real triangles the paper's SCR is exceeded about 1 year in 20. --challengers calibrated adds one fitted to hold.";

    /// <summary>Null if either is missing, or if they are one figure.</summary>
    public static string? InWords(TotalResult? total) =>
        total is null ? null : InWords(total.Scr, total.CalibratedScr, Show.Scale(total));

    /// <inheritdoc cref="InWords(TotalResult)"/>
    public static string? InWords(LineResult? line) =>
        line is null ? null : InWords(line.Scr, line.CalibratedScr, Show.Scale(line));

    private static string? InWords(double? scr, double? calibrated, double scale)
    {
        if (scr is null || calibrated is null || scr == calibrated)
        {
            return null;
        }

        var ratio = scr > 0 ? $", {Figures.Fixed(calibrated / scr, 1)} times the official one" : "";
        var meaning = calibrated > scr
            ? "so the gap is risk that the official method may leave out"
            : "so the official figure is the more prudent";
        return $"The calibrated SCR is {Figures.Amount(calibrated, scale)}{ratio}: its method was fitted to be exceeded "
            + $"1 year in 200 on real insurers' outcomes, {meaning}.";
    }
}
