using System.Text.Json.Serialization;
using ReserveRisk.Engine;

namespace ReserveRisk.Pipeline.Review.Findings;

/// <summary>Something to know about a run before relying on it. A run has at most one for each code and line.</summary>
/// <param name="Code">A stable name. A finding that comes from a notice has the notice's code.</param>
/// <param name="Line">Null if it concerns the run as a whole, or several lines.</param>
/// <param name="Message">The cause and the remedy.</param>
/// <param name="NeedsReason">Whether it puts the figure in doubt, so that an approval must answer it.</param>
internal sealed record Finding(string Code, string? Line, string Message, bool NeedsReason)
{
    /// <summary>A finding that touches less of the SCR than this is minor.</summary>
    public const double MaterialShare = 0.05;

    /// <summary>An error is the reason that a figure is missing.</summary>
    public Severity Severity { get; init; } = Severity.Warning;

    /// <summary>The lines that it concerns; none if it concerns the run as a whole.</summary>
    public IReadOnlyList<string> Lines { get; init; } = [];

    /// <summary>The part of the SCR that it touches, from 0 to 1. Null if one of its lines is not in the total.</summary>
    public double? Share { get; init; } = 1;

    /// <summary>The answer that the run's latest approval gave.</summary>
    public string? Reason { get; init; }

    /// <summary>Names it within its run, and from one quarter to the next.</summary>
    [JsonIgnore]
    public string Key => KeyOf(Code, Line);

    [JsonIgnore]
    public bool IsOpen => NeedsReason && Reason is null;

    [JsonIgnore]
    public bool IsMinor => Share < MaterialShare;

    public static string KeyOf(string code, string? line) => line is null ? code : $"{code}:{line}";

    public override string ToString() => $"{(Line is null ? "" : $"{Line}: ")}{Message} [{Code}]";
}
