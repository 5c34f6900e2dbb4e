using System.Data.Common;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Review.Findings;

/// <summary>
/// The findings that a closed run's own results give. They never change, so they are stored with the run, and history need not
/// open every line's result.
/// </summary>
/// <param name="Rules">The <see cref="PresentRules"/> of the release that worked them out.</param>
/// <param name="Shares">What each line weighs.</param>
/// <param name="Findings">In no order. One code may come several times on a line.</param>
internal sealed record ResultFindings(int Rules, LineShares Shares, IReadOnlyList<Finding> Findings)
{
    public const string Kind = "findings";

    /// <summary>Raise this when the same results would give other findings. Those already stored are then passed over.</summary>
    private const int PresentRules = 1;

    /// <summary>A Monte Carlo error above this share of the SCR leaves even its second digit to chance.</summary>
    private const double LargestNoise = 0.05;

    /// <summary>The two-sided 99% point of the normal distribution.</summary>
    private const double ClearCorrelation = 2.576;

    public static ResultFindings Read(DbConnection db, long runId) =>
        RunAttachments.Find<ResultFindings>(db, runId, Kind) is { Rules: PresentRules } stored ? stored : WorkOut(db, runId);

    public static void Keep(Store store, long runId) =>
        RunAttachments.Attach(store, runId, Kind, null, store.Read(db => Read(db, runId)));

    public static ResultFindings Of(IReadOnlyList<LineResult> lines, TotalResult total)
    {
        var (shares, reserves) = (LineShares.Of(total), LineShares.OfBestEstimate(total));
        List<Finding> findings = [.. OfTotal(total, lines, shares)];
        foreach (var line in lines)
        {
            findings.AddRange(OfNotices(line, shares));

            // A line that shows no risk has no share of the SCR for that very reason, so its reserve says what it weighs.
            findings.AddRange(MissingRisk(line, reserves));
            findings.AddRange(FailedTests(line, shares).Where(finding => !finding.IsMinor));
        }

        return new(PresentRules, shares, findings);
    }

    private static ResultFindings WorkOut(DbConnection db, long runId) =>
        Of(RunResults.Lines(db, runId), RunResults.Total(db, runId).OrDamaged($"the total of run {runId}"));

    private static IEnumerable<Finding> OfTotal(TotalResult total, IReadOnlyList<LineResult> lines, LineShares shares)
    {
        var names = lines.Select(line => line.Name).ToHashSet();
        foreach (var notice in total.Notices.Where(Matters))
        {
            var isOnLines = notice.Code == RetiredLines.Code || notice.Cells.All(names.Contains);
            yield return OfNotice(notice, isOnLines ? notice.Cells : [], shares);
        }

        if (total is { Currency: null, Unit: 1, Lines.Count: > 0 })
        {
            const string Message = "No currency or unit is stated, so the SCR is in units of the data. Give each line's basis.";
            yield return new(FindingKinds.UnitMissing, null, Message, NeedsReason: false);
        }

        if (Figures.Share(total.ScrStandardError, total.Scr) is > LargestNoise and var noise)
        {
            var message = $"The SCR's Monte Carlo error is {Figures.Percent(noise)} of it. Run the date again with more paths.";
            yield return new(FindingKinds.FewPaths, null, message, NeedsReason: true);
        }
    }

    private static IEnumerable<Finding> OfNotices(LineResult line, LineShares shares) => line.Notices
        .Where(notice => Matters(notice) && notice.Code != FindingKinds.NoRisk)
        .Select(notice => OfNotice(notice, FindingKinds.IsOfWholeRun(notice.Code) ? [] : [line.Name], shares));

    private static Finding OfNotice(Notice notice, IReadOnlyList<string> lines, LineShares shares) =>
        shares.OnLines(lines, notice.Code, notice.Message, FindingKinds.NeedsReason(notice.Code)) with
        {
            Severity = notice.Severity == Severity.Error ? Severity.Error : Severity.Warning,
        };

    private static bool Matters(Notice notice) => notice.Severity != Severity.Info || FindingKinds.IsRaised(notice.Code);

    private static IEnumerable<Finding> MissingRisk(LineResult line, LineShares reserves)
    {
        if (line.ClosedForm is { Total.Prediction: 0 } || line.Notices.Any(notice => notice.Code == FindingKinds.NoRisk))
        {
            const string Message = "The line shows no risk at all, which is seldom true of the business. Assess it another way.";
            yield return reserves.OnLine(line.Name, FindingKinds.NoRisk, Message, needsReason: true);
        }
        else if (line.ClosedForm is { ByOrigin: [.., { Prediction: 0 }] })
        {
            const string Message = "The line shows no risk on its newest origin. Check its data, or give that origin a prior.";
            yield return reserves.OnLine(line.Name, FindingKinds.NoRiskOnNewestOrigin, Message, needsReason: true);
        }
    }

    // Mack's range for the correlation holds only half of sound triangles, so alone that test must fail by a wide margin.
    private static IEnumerable<Finding> FailedTests(LineResult line, LineShares shares)
    {
        var hasCalendarEffect = line.Diagnostics?.CalendarYearTest is { Rejected: true };
        var isCorrelated = line.Diagnostics?.CorrelationTest is { Rejected: true } test
            && (hasCalendarEffect || Math.Abs(test.Statistic - test.Expected) > ClearCorrelation * Math.Sqrt(test.Variance));
        var failure = (hasCalendarEffect, isCorrelated) switch
        {
            (true, true) => "both of Mack's tests: its link ratios move together by calendar year, and follow from one another",
            (true, false) => "Mack's calendar-year test: its link ratios move together by calendar year",
            (false, true) => "Mack's correlation test: an origin's link ratios follow from one another",
            _ => null,
        };
        if (failure is not null)
        {
            var message = $"The line fails {failure}. The model assumes that they do not. Look at its residuals.";
            yield return shares.OnLine(line.Name, FindingKinds.AssumptionTestFailed, message, needsReason: false);
        }
    }
}
