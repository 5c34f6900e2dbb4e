using ReserveRisk.Pipeline.Configuration.Words;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing;

namespace ReserveRisk.Reports;

/// <summary>Why an SCR moved, in sentences. A cause is named only if its step stands out from the simulation's noise.</summary>
internal sealed class BridgeStory(Bridge bridge, Movement movement)
{
    private const int MostLinesNamed = 3;

    private double Scale => BridgeTables.Scale(movement);

    /// <param name="bridge">Null if none is stored.</param>
    /// <param name="line">Null for the company.</param>
    public static IReadOnlyList<string> Of(Bridge? bridge, string? line = null)
    {
        if (bridge is null)
        {
            return ["No bridge is stored for this run."];
        }

        if (bridge.FromDate is not { } from)
        {
            return [.. bridge.Notices.Select(notice => notice.Message)];
        }

        if (bridge.Of(line) is not { } movement)
        {
            var subject = line is null ? "The company" : "The line";
            return [$"{subject} lacks an SCR at this date or at {Show.Day(from)}, so the two cannot be compared."];
        }

        var story = new BridgeStory(bridge, movement);
        string?[] sentences = [story.Whole(from), .. story.Caveats(), .. story.Causes(), story.LargestLine(), story.Reserves()];
        return [.. sentences.OfType<string>()];
    }

    private static string Names(IEnumerable<Movement> lines)
    {
        var names = lines.Select(line => line.Name!).ToList();
        return names.Count > MostLinesNamed ? Show.Count(names.Count, "line") : ValueWords.List(names);
    }

    private static string Size(double amount, double scale) => Show.Amount(Math.Abs(amount), scale);

    // What would be written as zero is no movement to a reader.
    private static bool Shows(double amount, double scale) => Size(amount, scale).Any(digit => digit is >= '1' and <= '9');

    private static string Moved(double change, double scale) => $"{(change > 0 ? "rose" : "fell")} by {Size(change, scale)}";

    private string Whole(DateOnly from)
    {
        var subject = movement.Name is null ? "The SCR" : $"The SCR of {movement.Name}";
        var (opening, closing) = (Show.Amount(movement.Opening, Scale), Show.Amount(movement.Closing, Scale));
        if (!Shows(movement.Change, Scale))
        {
            return $"{subject} is {closing}, as it was at {Show.Day(from)}.";
        }

        var share = Figures.Share(Math.Abs(movement.Change), movement.Opening) is { } part ? $" ({Show.Percent(part)})" : "";
        return $"{subject} {Moved(movement.Change, Scale)}{share}, from {opening} at {Show.Day(from)} to {closing}.";
    }

    private IEnumerable<string> Caveats()
    {
        var notices = bridge.Notices.ToLookup(notice => notice.Code);
        if (notices[Bridging.CurrencyCode].Any(notice => notice.Cells.Contains(movement.Name ?? Bridging.Company)))
        {
            yield return "The earlier figure is in another currency, so the two are not like for like.";
        }

        if (notices.Contains(Bridging.MergedCode))
        {
            yield return "Not every step could be valued on its own, so a cause below may include an earlier one.";
        }
    }

    private IEnumerable<string> Causes()
    {
        var causes = movement.Steps
            .SelectMany(step => step.Parts is { Count: > 0 } parts ? parts.Select(Cause.Of) : [CauseOf(step)])
            .Where(cause => Shows(cause.Amount, Scale)).OrderByDescending(cause => Math.Abs(cause.Amount)).ToList();
        var (news, noise) = (causes.FindAll(cause => !cause.IsWithinNoise), causes.FindAll(cause => cause.IsWithinNoise));
        var isChangeNoise = Shows(movement.Change, Scale) && BridgeStep.IsNoise(movement.Change, movement.StandardError);
        foreach (var cause in news)
        {
            var size = Size(cause.Amount, Scale);
            var aside = cause.IsNoNews ? ", which is no news about the business" : "";
            yield return $"{cause.Subject} {(cause.Amount > 0 ? $"added {size}" : $"took off {size}")}{aside}.";
        }

        if (news.Exists(cause => cause.Amount > 0) && news.Exists(cause => cause.Amount < 0))
        {
            yield return "These pull in opposite directions, so the change in the total hides part of the movement.";
        }

        if (news.Count > 0 && noise.Count > 0)
        {
            var sum = Show.Change(noise.Sum(cause => cause.Amount), Scale);
            yield return noise.Count == 1
                ? $"The one other step, of {sum}, is within the simulation's noise."
                : $"The other steps, {sum} in all, are each within the simulation's noise.";
        }
        else if (noise.Count > 0)
        {
            yield return "No single cause stands out from the simulation's noise.";
        }

        if (isChangeNoise)
        {
            yield return "The change as a whole is within the simulation's noise.";
        }
    }

    private Cause CauseOf(BridgeStep step)
    {
        var touched = bridge.Lines.Where(line => line.Steps.Any(own => own.Cause == step.Cause && own.Amount != 0)).ToList();
        var where = movement.Name is null && bridge.Lines.Count > 1 && touched.Count > 0 ? $" for {Names(touched)}" : "";
        var subject = step.Cause switch
        {
            BridgeCause.Simulation => "A change in how the figure is simulated or calculated",
            BridgeCause.ExchangeRates => "Exchange rates",
            BridgeCause.RestatedData => $"Corrections to past data{where}",
            BridgeCause.NewExperience => "The claims experience since then",
            BridgeCause.Assumptions => $"Changed assumptions{where}",
            BridgeCause.Lines => LinesChanged(movement.Name is null ? touched : [movement]),
            _ => "Changes to the correlations, the copula or the segments",
        };
        return new(subject, step.Amount, step.IsWithinNoise, IsNoNews: step.Cause == BridgeCause.Simulation);
    }

    private string LinesChanged(List<Movement> lines)
    {
        var merged = bridge.Notices.Where(notice => notice.Code == Bridging.LinesMergedCode).SelectMany(notice => notice.Cells);
        var regrouped = lines.IntersectBy(merged, line => line.Name).ToList();
        var added = lines.Except(regrouped).Where(line => line.Opening == 0).ToList();
        var removed = lines.Except(regrouped).Where(line => line.Closing == 0).ToList();
        if (lines.Count == 0 || regrouped.Count + added.Count + removed.Count != lines.Count)
        {
            return "Changes to the list of lines";
        }

        (string Act, List<Movement> Lines)[] acts =
            [("merging or parting", regrouped), ("bringing in", added), ("leaving out", removed)];
        var done = acts.Where(each => each.Lines.Count > 0).Select(each => $"{each.Act} {Names(each.Lines)}");
        return ValueWords.Capitalised(ValueWords.List(done));
    }

    // Lines in different currencies cannot be ranked from the bridge alone.
    private string? LargestLine()
    {
        if (movement.Name is not null || bridge.Lines.Count < 2 || bridge.Lines.Any(line => line.Currency != movement.Currency))
        {
            return null;
        }

        var largest = bridge.Lines.MaxBy(line => Math.Abs(line.Change) * line.Unit)!;
        var change = largest.Change * (largest.Unit / movement.Unit);
        var isSameLine = largest.Steps.All(step => step.Cause != BridgeCause.Lines || step.Amount == 0);
        return isSameLine && Shows(change, Scale) && !BridgeStep.IsNoise(largest.Change, largest.StandardError)
            ? $"Of the lines, {largest.Name} moved most: its own SCR, before diversification, {Moved(change, Scale)}."
            : null;
    }

    private string? Reserves()
    {
        if (movement.BestEstimate is not { } roll)
        {
            return null;
        }

        var scale = Show.Scale(roll.Opening, roll.Closing);
        var (change, closing) = (roll.Closing - roll.Opening, Show.Amount(roll.Closing, scale));
        var whole = Shows(change, scale) ? $"{Moved(change, scale)} to {closing}" : $"stayed at {closing}";
        var earlier = Shows(roll.ReEstimation, scale)
            ? $", and the expected cost of earlier claims {Moved(roll.ReEstimation, scale)} on experience"
            : "";
        return $"The best estimate {whole}{earlier}.";
    }

    private sealed record Cause(string Subject, double Amount, bool IsWithinNoise, bool IsNoNews)
    {
        public static Cause Of(ExperiencePart part)
        {
            var subject = part.Cause switch
            {
                ExperienceCause.Volume => "The change in the size of the reserves",
                ExperienceCause.Volatility => "A change in the volatility of the claims",
                _ => "Seeing the same claims in other years or at other ages",
            };
            return new(subject, part.Amount, part.IsWithinNoise, IsNoNews: part.Cause == ExperienceCause.Regrouping);
        }
    }
}
