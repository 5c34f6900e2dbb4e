using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Revaluing;

/// <summary>A total, stored or revalued, with the lines and the settings that it was made from.</summary>
internal sealed record CompanyFigure(
    TotalResult Total, IReadOnlyDictionary<string, LineFigure> Lines, Dependence Dependence, RunSettings Settings);
