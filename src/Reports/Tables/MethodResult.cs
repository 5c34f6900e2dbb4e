using ReserveRisk.Engine;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Tables;

/// <summary>What one method says of a line.</summary>
internal sealed record MethodResult(string Name, double? Scr, Simulation? Simulation, string Notes, bool IsOfficial = false)
{
    /// <summary>The official method, its challengers and the log-normal, or nothing for a line that was not simulated.</summary>
    public static IReadOnlyList<MethodResult> Of(LineResult line) => line.Simulation is not { } official ? [] :
    [
        new($"{official.Method} (official)", official.Scr, official, Workings(official), IsOfficial: true),
        .. Others(line).Select(each => new MethodResult(
            each.Method.Name(), each.Simulation?.Scr, each.Simulation,
            string.Join(' ', [Workings(each.Simulation), .. each.Notices.Select(notice => notice.Message)]).Trim())),
        new("log-normal", line.ClosedForm?.LogNormalScr, null, "Fitted to the closed form, with no simulation."),
    ];

    private static IEnumerable<Challenger> Others(LineResult line) => line.Challengers.Append(line.Calibrated)
        .OfType<Challenger>().DistinctBy(each => each.Method).Where(each => each.Method.Name() != line.Simulation!.Method);

    private static string Workings(Simulation? simulation) => simulation switch
    {
        { Convergence: { } chains } =>
            $"R-hat {Figures.Fixed(chains.RHat, 3)}, effective sample size {Figures.Fixed(chains.EffectiveSampleSize, 0)}.",
        { Scale: { } phi } => $"Scale parameter {Figures.Significant(phi)}.",
        { ProcessDistribution: { } law } => $"{Show.Words(law)} process error.",
        _ => "",
    };
}
