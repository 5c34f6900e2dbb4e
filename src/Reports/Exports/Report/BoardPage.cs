using ReserveRisk.Engine;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing;

namespace ReserveRisk.Reports.Exports.Report;

/// <summary>
/// The report's first page, which a board member can read alone. It has no script to measure text with, so it counts lines of
/// type. What does not fit is named, and follows on the next page. A wrong count only makes the page run on.
/// </summary>
internal sealed class BoardPage(ReportPage page, RunPack pack)
{
    // In the first page's type on A4: the lines left by the headings and the tiles, and a cautious count of letters to a line.
    private const double Lines = 45, GapAfterText = 0.3;
    private const int LettersInLine = 96, LettersInTitle = 32;

    // The commentary may take all that the findings leave, and never less than this.
    private const int LeastCommentaryLines = 10;

    // Past this, only findings that need a reason are printed, and the workbook has the others.
    private const int MostFindings = 30;

    private const string Meaning = "The SCR (solvency capital requirement) here is for reserve risk alone: the loss over one "
        + "year, on claims that have already occurred, that the model expects to be exceeded once in 200 years.";

    private StoredReport Run => pack.Run;

    public void Write()
    {
        string[] warnings = [.. Warnings()];
        var meaning = $"{Meaning} {CalibratedGap.InWords(Run.Total)}";
        var sentences = BridgeStory.Of(Run.Bridge);
        var (movement, causes) = (string.Concat(sentences.Take(1)), string.Join(' ', sentences.Skip(1)));
        var titleLines = 2 * Math.Ceiling((pack.CompanyName?.Length ?? 0) / (double)LettersInTitle);
        var room = Lines - titleLines - warnings.Sum(warning => 1 + LinesOf(warning)) - LinesOf(meaning)
            - LinesOf($"{movement} {causes}");

        var commentary = pack.Commentary?.Text ?? "";
        var opening = Opening(commentary, Math.Max(LeastCommentaryLines, room - Run.Findings.Sum(LinesOf)));
        var fitting = Fitting(room - LinesOf(opening));

        page.AddTrusted("<section class=\"board\">");
        Heading(warnings);
        page.Add($"<p>{meaning}</p><h2>Why it moved</h2><p><strong>{movement}</strong> {causes}</p>");
        Findings(fitting);
        Commentary(opening, isWhole: opening == commentary);
        page.AddTrusted("</section>");
        Overflow(fitting, opening == commentary ? null : commentary);
    }

    private static double LinesOf(string text) =>
        GapAfterText + text.Split('\n').Sum(line => Math.Max(1, Math.Ceiling(line.Length / (double)LettersInLine)));

    private static double LinesOf(Finding finding) =>
        LinesOf($"{FindingTables.SubjectAndWeight(finding)}. {BrowserWords.Of(finding.Message)} {Response(finding)}");

    private static string Response(Finding finding) => finding switch
    {
        { Reason: { } reason } => $"Answer: {reason.ReplaceLineEndings(" ")}",
        { NeedsReason: true } => "Not yet answered.",
        _ => "No answer is required.",
    };

    // As many whole words as fit.
    private static string Opening(string text, double lines)
    {
        var end = Math.Min(text.Length, (int)(lines + 1) * LettersInLine);
        while (LinesOf(text[..end]) > lines)
        {
            var space = text.LastIndexOfAny([' ', '\n'], end - 1);
            end = space > end - LettersInLine && space > 0 ? space : end - 1;
        }

        return end > 0 && char.IsHighSurrogate(text[end - 1]) ? text[..(end - 1)] : text[..end];
    }

    /// <summary>How many of the findings, gravest first, fit in so many lines.</summary>
    private int Fitting(double lines)
    {
        var count = 0;
        foreach (var finding in Run.Findings)
        {
            lines -= LinesOf(finding);
            if (lines < 0)
            {
                break;
            }

            count++;
        }

        return count;
    }

    private IEnumerable<string> Warnings()
    {
        if (Run.Withdrawn is { } withdrawn)
        {
            yield return $"This run was withdrawn, and its figures must not be used. The reason: {withdrawn.Text}";
        }
        else if (Run.Standing == Standing.Superseded)
        {
            yield return "This run is superseded: another run of this date has since been approved, and is the official one.";
        }
        else if (!Run.Official)
        {
            yield return "This is a draft. Nobody has approved it, and its figures may change.";
        }

        if (Run.Standing == Standing.Premature)
        {
            yield return "The run was started before its valuation date had come.";
        }

        if (Run is { Lines: [var only], Snapshots.Count: > 1 })
        {
            yield return $"This extract is for {only.Name}. The figures here are the company's, but other lines' findings are "
                + "left out.";
        }

        if (Run.Total!.Scr is null)
        {
            yield return $"There is no figure for the company: {WhyNoScr()}.";
        }

        if (Run.Settings.Errors != ErrorSources.All)
        {
            yield return "Only part of the error was simulated: this SCR is not for reporting.";
        }
    }

    private string WhyNoScr() => Run.Status switch
    {
        RunStatus.Completed => "no paths were simulated",
        RunStatus.Incomplete => "the run is incomplete, and the figures below leave out the lines that have none",
        RunStatus.Cancelled => "the run was cancelled",
        _ => "the run failed",
    };

    private string StandingInWords() => Run switch
    {
        { Withdrawn: { } withdrawn } => $"Withdrawn by {withdrawn.By} on {withdrawn.At.UtcDateTime:yyyy-MM-dd}",
        { Official: true, Approvals: [.., var last] } => $"Official: approved by {last.By} on {last.At.UtcDateTime:yyyy-MM-dd}",
        { Approvals.Count: > 0 } => "Superseded by a later approval",
        _ => "Draft: not approved",
    };

    private void Heading(string[] warnings)
    {
        var subject = $"Reserve risk at {Show.Day(Run.ValuationDate)}";
        page.Add($"<header><h1>{pack.CompanyName ?? subject}</h1>");
        page.Add($"<p class=\"subject\">{(pack.CompanyName is null ? null : subject)}</p>");
        page.Add($"<p>Solvency II · amounts in {Show.Money(Run.Total!.Currency, Run.Total.Unit)} · run {Run.Id} ·");
        page.Add($"<span class=\"standing {pack.Standing}\">{StandingInWords()}</span></p></header>");
        foreach (var warning in warnings)
        {
            page.Add($"<p class=\"banner\">{warning}</p>");
        }

        page.AddTrusted("<div class=\"tiles\">");
        foreach (var (label, figure, note) in HeadlineFigure.ForBoard(Run.Total))
        {
            page.Add($"<div class=\"tile\"><span>{label}</span><strong>{figure}</strong><span>{note}</span></div>");
        }

        page.AddTrusted("</div>");
    }

    private void Findings(int fitting)
    {
        var verdict = FindingTables.Verdict(Run.Findings, Run.Total!.Scr is not null).Written;
        var answered = Run.Findings.Count(finding => finding.Reason is not null);

        // The verdict counts only what is unanswered, and the list has them all.
        var besides = answered > 0 && answered < Run.Findings.Count ? $"; {Figures.Fixed(answered, 0)} answered" : "";
        page.Add($"<h2>Findings <small>{verdict}{besides}</small></h2>");
        List(Run.Findings.Take(fitting));
        if (Run.Findings.Skip(fitting).ToList() is { Count: > 0 } rest)
        {
            var open = rest.Count(finding => finding.IsOpen);
            var unanswered = open == 0 ? "" : $", {Figures.Fixed(open, 0)} not yet answered";
            page.Add($"<p><strong>Overleaf: {Show.Count(rest.Count, "further finding")}{unanswered}.</strong></p>");
        }
    }

    private void List(IEnumerable<Finding> findings)
    {
        page.AddTrusted("<ul>");
        foreach (var finding in findings)
        {
            page.Add($"<li><strong>{FindingTables.SubjectAndWeight(finding)}.</strong> {BrowserWords.Of(finding.Message)}");
            page.Add($"<em class=\"{(finding.IsOpen ? "open" : "")}\">{Response(finding)}</em></li>");
        }

        page.AddTrusted("</ul>");
    }

    private void Commentary(string opening, bool isWhole)
    {
        page.AddTrusted("<h2>The signer's commentary</h2>");
        if (pack.Commentary is not { } signed)
        {
            page.Add($"<p>{(Run.Approvals.Count == 0 ? "Nobody has signed this run." : "The signer gave none.")}</p>");
            return;
        }

        page.Add($"<p class=\"written\">{opening}{(isWhole ? "" : " … (in full overleaf)")}</p>");
        page.Add($"<p class=\"note\">{signed.By}, {Figures.Moment(signed.At)}</p>");
    }

    private void Overflow(int fitting, string? commentary)
    {
        if (commentary is not null)
        {
            page.Add($"<section><h2>The signer's commentary, in full</h2><p class=\"written\">{commentary}</p></section>");
        }

        if (fitting == Run.Findings.Count)
        {
            return;
        }

        var shown = Run.Findings.Skip(fitting).Where((finding, index) => index < MostFindings || finding.NeedsReason).ToList();
        var unlisted = Run.Findings.Count - fitting - shown.Count;
        page.AddTrusted("<section><h2>Further findings</h2>");
        List(shown);
        page.Add($"<p>{(unlisted == 0 ? null : $"The workbook lists {unlisted} more, which need no answer.")}</p></section>");
    }
}
