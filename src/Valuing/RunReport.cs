using System.Text.Json.Serialization;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Valuing;

/// <summary>What <c>calc</c> prints. A stored run's report adds its id, date, status and provenance.</summary>
internal record RunReport
{
    [JsonPropertyOrder(1)]
    public required IReadOnlyList<LineResult> Lines { get; init; }

    /// <summary>Null until a stored run is closed.</summary>
    [JsonPropertyOrder(2)]
    public required TotalResult? Total { get; init; }
}
