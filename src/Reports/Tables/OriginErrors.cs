using ReserveRisk.Engine;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Tables;

/// <summary>A row of Table 3 of Boumezoued et al. (2011): the closed form's errors beside the simulation's.</summary>
internal sealed record OriginErrors(
    string Origin, double Paid, double? Reserve, StandardErrors Errors, double? Simulated, bool IsTotal = false)
{
    /// <summary>Each origin and then the total, or nothing for a line that was not valued.</summary>
    public static IReadOnlyList<OriginErrors> Of(LineResult line) => line.ClosedForm is not { } closedForm ? [] :
    [
        .. line.Reserves.Select((origin, at) => new OriginErrors(
            origin.Origin, origin.Paid, origin.Reserve, closedForm.ByOrigin[at],
            line.Simulation?.ByOrigin.ElementAtOrDefault(at)?.Sd)),
        new("Total", line.Reserves.Sum(origin => origin.Paid), line.BestEstimate, closedForm.Total, line.Simulation?.Cdr.Sd,
            IsTotal: true),
    ];
}
