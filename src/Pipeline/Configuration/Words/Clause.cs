using ReserveRisk.Claims.Definitions;

namespace ReserveRisk.Pipeline.Configuration.Words;

/// <summary>One thing that a configuration says beyond the defaults, such as a line's tail or one of its exclusions.</summary>
internal sealed record Clause
{
    /// <summary>The line's name, or else the part of the configuration, such as "Company".</summary>
    public required string Subject { get; init; }

    /// <summary>Null unless it concerns one named line.</summary>
    public required string? Line { get; init; }

    /// <summary>Such as "Tail", or "Calibrated method, widening".</summary>
    public required string Topic { get; init; }

    /// <summary>Whole sentences, which need no topic beside them.</summary>
    public required string Words { get; init; }

    /// <summary>What holds without it; null for an item of a list.</summary>
    public required string? Otherwise { get; init; }

    /// <summary>The reason that it carries itself, as an exclusion does.</summary>
    public required string? Reason { get; init; }

    public required Setting Setting { get; init; }

    /// <summary>The setting's value, or the one item or entry of it.</summary>
    public required object Value { get; init; }

    /// <summary>Its keys in the configuration, such as <c>lines.motor.assumptions.tail</c>. It is not for people.</summary>
    public required string Path { get; init; }

    /// <summary>Its value, as JSON.</summary>
    public required string Content { get; init; }

    /// <summary>Whether it is one of a list's items, which share a path and are known by their content.</summary>
    public required bool IsItem { get; init; }

    /// <summary>The same configuration with this alone taken out. The rest may no longer be valid.</summary>
    public required Func<Settings> Without { get; init; }

    /// <summary>Equal for two clauses that say the same of the same thing.</summary>
    public string Key => $"{Path}={Content}";

    public string WithReason => Reason is null ? Words : $"{Words} Reason: {Reason}";
}
