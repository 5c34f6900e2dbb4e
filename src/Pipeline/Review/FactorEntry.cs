using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review;

/// <summary>One column's selected factor as a reviewer types it.</summary>
/// <param name="FromMonths">The age at which the column starts.</param>
/// <param name="Text">A factor, the name of an average, or nothing for the fitted factor.</param>
internal sealed record FactorEntry(int FromMonths, string Text)
{
    /// <summary>One for each column of a run's triangle, showing these selections; none if the line had no triangle.</summary>
    public static IReadOnlyList<FactorEntry> Of(Store store, long runId, string line, IReadOnlyList<FactorSetting> selections)
    {
        var run = FrozenRun.Load(store, runId);
        if (run.Snapshot(line).Then(data => QuarterEnd.TriangleAt(data, run.Run.ValuationDate)).Value is not { } dated)
        {
            return [];
        }

        return [.. Enumerable.Range(0, dated.Triangle.Ages.Count - 1)
            .Select(age => FactorSetting.MonthsAt(dated, age))
            .Select(months => new FactorEntry(months, TextOf(selections.FirstOrDefault(each => each.FromMonths == months))))];
    }

    /// <summary>The selections with these entries made. One that stays as it was keeps its own reason.</summary>
    /// <exception cref="BadInputException">An entry is neither a number nor an average.</exception>
    public static IReadOnlyList<FactorSetting> Apply(
        IEnumerable<FactorEntry> entries, IReadOnlyList<FactorSetting> selections, string reason)
    {
        var changed = selections.ToList();
        foreach (var entry in entries)
        {
            var stored = changed.Find(each => each.FromMonths == entry.FromMonths);
            var typed = entry.ToSetting(reason);
            if (TextOf(typed) != TextOf(stored))
            {
                changed.RemoveAll(each => each == stored);
                changed.AddRange(typed is null ? [] : [typed]);
            }
        }

        return changed;
    }

    private static string TextOf(FactorSetting? selection) => SettingText.Write((object?)selection?.Factor ?? selection?.Average);

    private FactorSetting? ToSetting(string reason)
    {
        var text = Text.Trim();
        if (text.Length == 0)
        {
            return null;
        }

        var selection = new FactorSetting
        {
            FromMonths = FromMonths,
            Factor = (double?)SettingText.Read(typeof(double), text),
            Average = (FactorAverage?)SettingText.Read(typeof(FactorAverage), text),
            Reason = reason,
        };
        if (selection.Average is null && !double.IsFinite(selection.Factor ?? double.NaN))
        {
            throw new BadInputException(
                $"\"{text}\" cannot be read as the factor for {selection.Describe()}. Write a number such as 1.05, the word "
                + "simple, or nothing.");
        }

        return selection;
    }
}
