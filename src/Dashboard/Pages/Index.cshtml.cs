using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Dashboard.Api;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Dashboard.Hosting;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Pipeline.Schedule;
using ReserveRisk.Valuing.Backtests;

namespace ReserveRisk.Dashboard.Pages;

/// <summary>The first page: the latest SCR and its history, for the company or for one line.</summary>
internal sealed class OverviewPage : DashboardPage
{
    private Dictionary<(long Run, string Line), LineSummary> results = [];

    [BindProperty(SupportsGet = true)]
    public string? Line { get; set; }

    [BindProperty(SupportsGet = true)]
    public DateOnly? From { get; set; }

    [BindProperty(SupportsGet = true)]
    public DateOnly? To { get; set; }

    /// <summary>One run a date, whatever the filters.</summary>
    public IReadOnlyList<RunSummary> Dates { get; private set; } = [];

    public IReadOnlyList<string> LineNames { get; private set; } = [];

    public bool HasData { get; private set; }

    /// <summary>Within the filters, oldest first.</summary>
    public IReadOnlyList<HistoryPoint> Points { get; private set; } = [];

    public HistoryPoint Latest => Points[^1];

    /// <summary>The latest date's lines, those without a figure first and then the largest.</summary>
    public IReadOnlyList<LineSummary> Lines { get; private set; } = [];

    /// <summary>The latest date's.</summary>
    public IReadOnlyList<Finding> Findings { get; private set; } = [];

    /// <summary>About the other dates and runs.</summary>
    public IReadOnlyList<Remark> Remarks { get; private set; } = [];

    public Approval? Approval { get; private set; }

    public Bridge? Bridge { get; private set; }

    /// <summary>The latest date's calibrated SCR, in a sentence.</summary>
    public string? Calibrated { get; private set; }

    public BreachCount? Breaches { get; private set; }

    /// <summary>The company, or a line, at the date before the point's.</summary>
    public HistoryPoint? Before(HistoryPoint point, string? line) =>
        Dates.LastOrDefault(run => run.ValuationDate < point.Date) is { } run ? At(run, line) : null;

    public HistoryPoint At(RunSummary run, string? line) =>
        line is null ? HistoryPoint.Of(run) : HistoryPoint.Of(run, results.GetValueOrDefault((run.Id, line)));

    protected override void Load()
    {
        var overview = Overview.Read(Store);
        var lines = overview.Lines;
        (Dates, HasData) = (overview.Dates, overview.HasData);
        results = lines.ToDictionary(line => (line.RunId, line.Line));
        LineNames = [.. lines.Select(line => line.Line).Distinct().Order(StringComparer.OrdinalIgnoreCase)];
        if (Line is not null && !LineNames.Contains(Line))
        {
            throw new NotFoundException($"The history has no line named \"{Line}\".");
        }

        Points = [.. Dates.Where(run => !(run.ValuationDate < From) && !(run.ValuationDate > To)).Select(run => At(run, Line))];
        Remarks = [.. Overdue(overview), .. UnknownZone(overview), .. Premature(overview)];
        if (Points.Count > 0)
        {
            var run = Latest.Run;
            Lines = [.. lines.Where(line => line.RunId == run.Id && (Line ?? line.Line) == line.Line).LargestFirst()];
            Approval = RunReview.StandingApproval(Store, run);
            var view = Store.Run(run.Id);
            var report = view.Report;
            Calibrated = Line is null ? CalibratedGap.InWords(report.Total) : CalibratedGap.InWords(view.FindLine(Line));
            (Bridge, Findings) = (report.Bridge, RunFindings.OfLine(report.Findings, Line));
            var record = TrackRecord.Read(Store, run.Id);
            Breaches = Line is null ? record.Total : record.ByLine.GetValueOrDefault(Line);
            Remarks = Remark.GravestFirst([.. Remarks, .. Unfinished(overview)]);
        }
    }

    private static IEnumerable<Remark> Overdue(Overview overview) =>
        overview.Overdue.Reverse().Select(date => new Remark(
            Notice.Error("", "The valuation is overdue: the date has no complete run. Check that its data has arrived."),
            Show.Day(date),
            "/data"));

    private static IEnumerable<Remark> UnknownZone(Overview overview) =>
        overview.UnknownZone is { } advice ? [new Remark(Notice.Warning("", advice), "Schedule", "/assumptions")] : [];

    private static IEnumerable<Remark> Premature(Overview overview) => overview.Premature.Select(run => new Remark(
        Notice.Warning(
            FindingKinds.DateInFuture,
            $"It was started before its date, {Show.Day(run.ValuationDate)}, and is left out. Withdraw it if it was a slip."),
        $"Run {run.Id}",
        Links.Run(run.Id, "sign-off") + "#withdraw"));

    private IEnumerable<Remark> Unfinished(Overview overview)
    {
        foreach (var run in Points.Select(point => point.Run).Reverse())
        {
            if (run.Status is RunStatus.Failed or RunStatus.Cancelled
                || (run.Status == RunStatus.Incomplete && run != Latest.Run))
            {
                var why = run.Reason ?? "A line was refused or is waiting for data or a booked reserve.";
                yield return new(
                    Notice.Warning("", $"The date has no total. {why}"), Show.Day(run.ValuationDate), Links.Run(run.Id));
            }
        }

        if (overview.AllRuns.Last(run => run.ValuationDate == Latest.Date && !run.Withdrawn)
            is { Status: not RunStatus.Cancelled } newer && newer.Id != Latest.Run.Id)
        {
            yield return new(Notice.Info("", "It is newer than the official run, and has not been approved."), $"Run {newer.Id}",
                Links.Run(newer.Id));
        }
    }
}
