using Microsoft.AspNetCore.Html;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Reports.Tables;

namespace ReserveRisk.Dashboard.Display;

/// <summary>A notice or a finding as a page lists it, with what it is about and where to look.</summary>
internal sealed record Remark(Notice Notice, string? Subject = null, string? Address = null)
{
    public IHtmlContent Status { get; init; } = Badge.Of(Notice.Severity);

    /// <summary>The approver's reason for a finding.</summary>
    public string? Answer { get; init; }

    /// <summary>A link to the control that puts a finding right.</summary>
    public IHtmlContent? ToRemedy { get; init; }

    public static IReadOnlyList<Remark> Of(IEnumerable<Notice> notices) =>
        GravestFirst(notices.Select(notice => new Remark(notice)));

    public static IReadOnlyList<Remark> Of(RunSummary run, IEnumerable<Finding> findings) =>
    [
        .. findings.Select(finding => new Remark(
            new(finding.Code, finding.Severity, finding.Message),
            FindingTables.SubjectAndWeight(finding),
            Links.About(run, finding))
        {
            ToRemedy = Links.To(run, finding) is { } control ? Markup.Anchor(control, Remedy.Of(finding).Words) : null,
            Status = FindingTables.Status(finding).ToHtml(),
            Answer = finding.Reason,
        }),
    ];

    public static IReadOnlyList<Remark> GravestFirst(IEnumerable<Remark> remarks) =>
        [.. remarks.OrderByDescending(remark => remark.Notice.Severity)];
}
