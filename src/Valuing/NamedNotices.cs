using ReserveRisk.Engine;

namespace ReserveRisk.Valuing;

internal static class NamedNotices
{
    /// <summary>The notice with the lines or origins that it concerns, or none if it concerns none.</summary>
    public static IEnumerable<Notice> IfAny(Notice notice, IEnumerable<string> names) => names.Any() ? [notice.At(names)] : [];
}
