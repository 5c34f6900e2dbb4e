using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Backtests;

namespace ReserveRisk.Pipeline.Review.Findings;

/// <summary>The findings that come from setting a run against earlier ones.</summary>
internal static class ExperienceFindings
{
    private const double OneIn200 = 0.005;
    private const string Doubt = "The model may understate its risk.";
    private const double LargeMove = 0.25;
    private const double DoubtfulMove = 0.5;

    /// <summary>Whether the year's result lay beyond the 1-in-200 point on either side.</summary>
    public static bool IsExtreme(this TestedYear year) =>
        year.Breach is { } breach && (breach || year.Percentile is <= OneIn200 or >= 1 - OneIn200);

    /// <summary>
    /// The results' findings with the back-test's. One story is told once: an extreme year takes in the line's failed tests,
    /// and the largest extreme year takes in the company's earlier breaches.
    /// </summary>
    /// <param name="results">The run's own.</param>
    /// <param name="year">The year that ended at the run's date; null if none was tested.</param>
    /// <param name="earlier">The company's years that ended before it.</param>
    public static List<Finding> WithBacktests(ResultFindings results, Backtest? year, IReadOnlyList<TestedYear> earlier)
    {
        List<Finding> findings = [.. results.Findings];
        if (year is not null)
        {
            AddExtremes(findings, year, results.Shares);
        }

        if (earlier.Any(each => each.Breach == true))
        {
            AddPastBreaches(findings, BreachCount.Of([.. earlier, year?.Total]).Warning());
        }

        return findings;
    }

    /// <summary>Changes of assumptions and of lines were decided by someone, who gave a reason. The data's were not.</summary>
    public static IEnumerable<Finding> OfBridge(Bridge bridge)
    {
        if (bridge.Total is not { Opening: > 0 } total)
        {
            yield break;
        }

        var steps = total.Steps.Where(step => step.Cause is BridgeCause.NewExperience or BridgeCause.RestatedData).ToList();
        var (amount, noise) = (steps.Sum(step => step.Amount), steps.Sum(step => step.StandardError));
        var move = amount / total.Opening;
        if (Math.Abs(move) >= LargeMove && Math.Abs(amount) > 2 * noise)
        {
            var message = $"New and restated data moved the SCR by {Figures.PercentChange(move, 0)} since {bridge.FromDate:O}. "
                + "Check the data of the lines that the bridge points to.";
            yield return new(FindingKinds.LargeMove, null, message, NeedsReason: Math.Abs(move) >= DoubtfulMove);
        }
    }

    // Some line is extreme now and then by chance, so it needs a reason only with a failed test as a second witness.
    private static void AddExtremes(List<Finding> findings, Backtest year, LineShares shares)
    {
        var isAlone = year.Lines.Count == 1;
        var isReleaseExplained = false;
        foreach (var line in year.Lines.Where(IsExtreme))
        {
            var tests = findings.Find(each => each.Code == FindingKinds.AssumptionTestFailed && each.Line == line.Name);
            var message = $"{Outcome("line", line, year)} {tests?.Message ?? Doubt}";
            var needsReason = tests is not null || (isAlone && line.Breach == true);
            var extreme = shares.OnLine(line.Name!, FindingKinds.ExtremeOutcome, message, needsReason);
            findings.RemoveAll(each => ReferenceEquals(each, tests));
            findings.Add(extreme);
            isReleaseExplained |= IsRelease(line) && !extreme.IsMinor;
        }

        var company = year.Total;
        if (company.IsExtreme() && !isAlone && !(IsRelease(company) && isReleaseExplained))
        {
            var message = $"{Outcome("company", company, year)} {Doubt}";
            findings.Add(new(FindingKinds.ExtremeOutcome, null, message, NeedsReason: company.Breach == true));
        }
    }

    private static void AddPastBreaches(List<Finding> findings, string message)
    {
        var largest = findings.Where(each => each is { Code: FindingKinds.ExtremeOutcome, IsMinor: false })
            .MaxBy(each => each.Share);
        if (largest is null)
        {
            findings.Add(new(FindingKinds.PastBreaches, null, message, NeedsReason: false));
        }
        else
        {
            findings[findings.IndexOf(largest)] = largest with { Message = $"{largest.Message} {message}" };
        }
    }

    private static bool IsRelease(TestedYear year) => year.Percentile > 0.5;

    private static string Outcome(string subject, TestedYear tested, Backtest year)
    {
        var verb = IsRelease(tested) ? "released" : "lost";
        return $"In the year from {year.FromDate:O} the {subject} {verb} more than the model allowed for in 1 year in 200 "
            + $"(percentile {Figures.Percentile(tested.Percentile)}).";
    }
}
