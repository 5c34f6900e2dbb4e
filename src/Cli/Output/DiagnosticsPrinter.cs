using ReserveRisk.Engine;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Cli.Output;

/// <summary>Prints the gist of a line's diagnostics. The JSON has every residual.</summary>
internal static class DiagnosticsPrinter
{
    private const int LinksShown = 3;

    public static void Print(LineResult line, Diagnostics diagnostics)
    {
        Terminal.Line();
        Terminal.Line("Diagnostics");
        PrintTest("Calendar-year effect", diagnostics.CalendarYearTest);
        PrintTest("Correlation of factors", diagnostics.CorrelationTest);
        string[] furthest = [
            .. Furthest("origin", diagnostics.ResidualsByOrigin),
            .. Furthest("calendar year", diagnostics.ResidualsByCalendarYear)];
        if (furthest.Length > 0)
        {
            Terminal.Line($"  Mean residuals that stand out most: {string.Join(", ", furthest)}.");
        }

        if (line.Tail?.Fit is { } fit)
        {
            var curve = fit.Curve == TailCurve.InversePower ? "inverse-power" : "exponential";
            Terminal.Line($"  Tail: {curve} curve through {fit.Ages.Count} factors, R² {Figures.Fixed(fit.RSquared, 3)}.");
        }

        foreach (var link in diagnostics.InfluentialLinks.Take(LinksShown))
        {
            Terminal.Line($"  Without {link.Link} (ratio {Figures.Factor(link.Ratio)}), the prediction error moves by "
                + $"{Figures.Amount(link.PredictionChange, line.BestEstimate)} and the "
                + $"{ReserveWords.InSentence(ReserveWords.Of(line).BestEstimate)} by "
                + $"{Figures.Amount(link.BestEstimateChange, line.BestEstimate)}.");
        }
    }

    private static void PrintTest(string name, AssumptionTest? test) => Terminal.Line(test is null
        ? $"  {name}: too few link ratios to test."
        : $"  {name}: {Figures.Fixed(test.Statistic, 2)} is {(test.Rejected ? "outside" : "within")} the "
            + $"{Figures.Percent(test.Confidence, 0)} range, {Figures.Fixed(test.Lower, 2)} to {Figures.Fixed(test.Upper, 2)}.");

    // The mean of n residuals has a standard deviation of about 1/√n.
    private static IEnumerable<string> Furthest(string kind, IReadOnlyList<ResidualGroup> groups) => groups
        .OrderByDescending(group => Math.Abs(group.Mean) * Math.Sqrt(group.Count)).Take(1)
        .Select(group => $"{kind} {group.Label} ({Figures.Fixed(group.Mean, 2)})");
}
