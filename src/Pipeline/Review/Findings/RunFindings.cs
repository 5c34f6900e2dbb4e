using System.Data.Common;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Backtests;

namespace ReserveRisk.Pipeline.Review.Findings;

/// <summary>
/// The one list of a run's findings, at one moment of the store. An instance serves many runs, and reads what they share once.
/// </summary>
internal sealed class RunFindings(DbConnection db)
{
    private readonly RunChanges changes = new(db);
    private readonly IReadOnlyList<RunSummary> runs = db.AllRuns();
    private readonly Dictionary<long, Backtest?> years = [];

    /// <summary>Those of a list that bear on a line: its own, and the whole run's. With no line, all of them.</summary>
    public static IReadOnlyList<Finding> OfLine(IReadOnlyList<Finding> findings, string? line) =>
        line is null ? findings : [.. findings.Where(finding => finding.Lines.Count == 0 || finding.Lines.Contains(line))];

    /// <summary>Gravest first, with the answers of the run's latest approval. A run that has not closed has none.</summary>
    public IReadOnlyList<Finding> Of(RunSummary run)
    {
        if (!EarlierRuns.IsClosed(run))
        {
            return [];
        }

        var results = ResultFindings.Read(db, run.Id);
        var bridge = RunAttachments.Find<Bridge>(db, run.Id, Bridge.Kind);
        Finding[] found =
        [
            .. ExperienceFindings.WithBacktests(results, YearEndingAt(run), EarlierYears(run)),
            .. bridge is null ? [] : ExperienceFindings.OfBridge(bridge),
            .. OfRun(run),
            .. StaleFindings.Of(db, changes, run, results.Shares),
        ];
        var findings = FindingOrder.Gather(WeighedAsBefore(found, bridge?.FromRun), results.Shares).ToList();
        var approval = run.Approved ? db.Approvals(run.ValuationDate).Last(each => each.RunId == run.Id) : null;
        return FindingOrder.GravestFirst(approval is null ? findings : Answered(findings, approval, results.Shares));
    }

    /// <summary>By a finding's key, the standing judgements accepted with the latest official run up to this date.</summary>
    public IReadOnlyDictionary<string, string> AcceptedBefore(RunSummary run)
    {
        var before = runs.LastOrDefault(each => each.Official && each.ValuationDate <= run.ValuationDate);
        if (before is null)
        {
            return new Dictionary<string, string>();
        }

        Settings SettingsOf(RunSummary each) => Configurations.Read(db, FrozenRun.Find(db, each.Id).ConfigurationHash);
        var newNames = SettingsOf(before).NamesIn(SettingsOf(run));
        string KeyNow(Finding finding) =>
            Finding.KeyOf(finding.Code, finding.Line is { } line ? newNames.GetValueOrDefault(line, line) : null);

        return Of(before)
            .Where(finding => finding.Reason is not null && FindingKinds.IsStanding(finding.Code))
            .ToDictionary(KeyNow, finding => finding.Reason!);
    }

    private IEnumerable<Finding> OfRun(RunSummary run)
    {
        if (run.IsPremature)
        {
            var message = $"The valuation date, {run.ValuationDate:O}, was still to come when the run started on "
                + $"{run.At.UtcDateTime:yyyy-MM-dd}. If the date was mistyped, withdraw the run.";
            yield return new(FindingKinds.DateInFuture, null, message, NeedsReason: true);
        }

        if (db.FindJob(new(ReviewJob.FollowUp.Kind, run.Id)) is not null)
        {
            const string Message = "The bridge and the back-test may add findings, and are not done yet. Wait for the worker.";
            yield return new(FindingKinds.ReviewPending, null, Message, NeedsReason: true);
        }
    }

    // A line that was loaded in thousands has almost no share of the SCR, so it weighs at least what it did at the last date.
    private Finding[] WeighedAsBefore(Finding[] findings, long? previousRun)
    {
        if (previousRun is not { } id || !findings.Any(finding => FindingKinds.IsDataCheck(finding.Code)))
        {
            return findings;
        }

        var before = ResultFindings.Read(db, id).Shares;
        Finding Weighed(Finding finding) =>
            before.ShareOf(finding.Lines) is { } share && share > finding.Share ? finding with { Share = share } : finding;

        return [.. findings.Select(finding => FindingKinds.IsDataCheck(finding.Code) ? Weighed(finding) : finding)];
    }

    private TestedYear[] EarlierYears(RunSummary run) =>
        [.. EarlierRuns.OneADate(runs, before: run.ValuationDate).Select(each => YearEndingAt(each)?.Total).OfType<TestedYear>()];

    private Backtest? YearEndingAt(RunSummary run)
    {
        if (!years.TryGetValue(run.Id, out var year))
        {
            years[run.Id] = year = TrackRecord.EndingAt(db, run.Id);
        }

        return year;
    }

    private IEnumerable<Finding> Answered(IReadOnlyList<Finding> findings, Approval approval, LineShares shares)
    {
        var answers = db.Answers(approval.Id).ToDictionary(answer => Finding.KeyOf(answer.Code, answer.Line));
        var hasOnlyOneReason = answers.Count == 0;
        foreach (var finding in findings)
        {
            if (answers.Remove(finding.Key, out var answer))
            {
                var stillHolds = answer.Message == finding.Message || !FindingKinds.CanChange(finding.Code);
                yield return stillHolds
                    ? finding with { NeedsReason = true, Reason = answer.Reason }
                    : finding with { Message = $"{finding.Message} The approval accepted an earlier change: {answer.Reason}" };
            }
            else if (hasOnlyOneReason && FindingKinds.WasAskedByFirstRelease(finding.Code))
            {
                yield return finding with { Reason = approval.Reason };
            }
            else
            {
                yield return finding;
            }
        }

        // What was answered stays on the list, even when its cause has since gone.
        foreach (var answer in answers.Values)
        {
            string[] lines = answer.Line is null ? [] : [answer.Line];
            yield return shares.OnLines(lines, answer.Code, answer.Message, needsReason: true) with { Reason = answer.Reason };
        }
    }
}
