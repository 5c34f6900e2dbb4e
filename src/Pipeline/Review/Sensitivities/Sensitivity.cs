using System.Data.Common;
using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Revaluing;

namespace ReserveRisk.Pipeline.Review.Sensitivities;

internal enum SensitivityKind
{
    Tail,
    ProcessDistribution,
    LinkRatio,
    Correlation,

    /// <summary>Assumptions that a reviewer proposes.</summary>
    Preview,
}

/// <summary>An SCR with one thing changed, on the same random numbers. If the change is refused, the notices say why.</summary>
internal sealed record WhatIf
{
    public required SensitivityKind Kind { get; init; }

    /// <summary>What was changed, in words.</summary>
    public required string Label { get; init; }

    public double? Scr { get; init; }

    /// <summary>This SCR less the run's.</summary>
    public double? Change { get; init; }

    /// <summary>The Monte Carlo error of the change.</summary>
    public double? StandardError { get; init; }

    public double? BestEstimate { get; init; }

    /// <summary>The warnings and errors that the change brings.</summary>
    public IReadOnlyList<Notice> Notices { get; init; } = [];

    public static WhatIf Of(SensitivityKind kind, string label, LineFigure before, LineFigure after) => new()
    {
        Kind = kind,
        Label = label,
        Scr = after.Result.Scr,
        Change = after.Result.Scr - before.Result.Scr,
        StandardError =
            after.Result.Scr - before.Result.Scr is null ? null : SharedNoise.OfChange(before, after, before.Result.Basis.Unit),
        BestEstimate = after.Result.BestEstimate,
        Notices = Brought(before.Result.Notices, after.Result.Notices),
    };

    public static WhatIf Of(SensitivityKind kind, string label, CompanyFigure before, CompanyFigure after) => new()
    {
        Kind = kind,
        Label = label,
        Scr = after.Total.Scr,
        Change = after.Total.Scr - before.Total.Scr,
        StandardError =
            after.Total.Scr - before.Total.Scr is null ? null : SharedNoise.OfChange(before, after, before.Total.Unit),
        BestEstimate = after.Total.BestEstimate,
        Notices = Brought(before.Total.Notices, after.Total.Notices),
    };

    private static Notice[] Brought(IReadOnlyList<Notice> before, IReadOnlyList<Notice> after) => [.. after.Where(notice =>
        notice.Severity == Severity.Error
            || (notice.Severity == Severity.Warning && before.All(old => old.Code != notice.Code)))];
}

/// <summary>How far the SCR of a line, or of the company, rests on single judgements.</summary>
/// <param name="Name">The line; null for the company.</param>
/// <param name="Scr">The run's own, in the line's or the company's currency and unit; null if it has none.</param>
/// <param name="Cases">One for each change tried.</param>
internal sealed record Sensitivity(string? Name, double? Scr, IReadOnlyList<WhatIf> Cases)
{
    public const string Kind = "sensitivity";

    /// <summary>Null until it has been asked for and worked out. It reads no vector.</summary>
    public static Sensitivity? Find(DbConnection db, long runId, string? line = null) =>
        RunAttachments.Find<Sensitivity>(db, runId, Kind, line);
}
