using ReserveRisk.Engine;

namespace ReserveRisk.Intake.Layouts;

/// <summary>The notice that parts of a file were not read as claims.</summary>
internal static class LeftOut
{
    public static Notice Notice(Severity severity, string message, IEnumerable<string> parts) =>
        new Notice("left-out", severity, message).At(parts) with { Cells = [] };
}
