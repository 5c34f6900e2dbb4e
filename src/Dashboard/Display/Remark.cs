using Microsoft.AspNetCore.Html;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Reports.Tables;

namespace ReserveRisk.Dashboard.Display;

/// <summary>A notice or a finding as a page lists it, with what it is about and where to look.</summary>
internal sealed record Remark(Notice Notice, string? Subject = null, string? Address = null)
{
    private const int MostLinesLinked = 12;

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
            ToRemedy = RemedyLinks(run, finding),
            Status = FindingTables.Status(finding).ToHtml(),
            Answer = finding.Reason,
        }),
    ];

    public static IReadOnlyList<Remark> GravestFirst(IEnumerable<Remark> remarks) =>
        [.. remarks.OrderByDescending(remark => remark.Notice.Severity)];

    // A finding on several lines is put right line by line, so each has its link.
    private static IHtmlContent? RemedyLinks(RunSummary run, Finding finding)
    {
        var remedy = Remedy.Of(finding);
        if (remedy.Page != RemedyPage.Line || remedy.IsAskedAtSetUp || finding.Line is not null || finding.Lines.Count == 0)
        {
            return Links.To(run, finding) is { } control ? Markup.Anchor(control, remedy.Words) : null;
        }

        var links = new HtmlContentBuilder().Append($"{remedy.Words}:");
        foreach (var (place, line) in finding.Lines.Take(MostLinesLinked).Index())
        {
            links.Append(place == 0 ? " " : ", ").AppendHtml(Markup.Anchor(Links.To(run, finding with { Line = line })!, line));
        }

        if (finding.Lines.Count > MostLinesLinked)
        {
            var rest = $"{Show.Fixed(finding.Lines.Count - MostLinesLinked, 0)} more";
            links.Append(" and ").AppendHtml(Markup.Anchor(Links.To(run, finding)!, rest));
        }

        return links.Append(".");
    }
}
