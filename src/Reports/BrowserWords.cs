using System.Text.RegularExpressions;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Pipeline.Configuration;

namespace ReserveRisk.Reports;

/// <summary>
/// Words that are shared with the command line, as a page or the report puts them: with a control's label in the place of a key
/// or an option. Stored notices never change, so this is done as they are shown.
/// </summary>
internal static partial class BrowserWords
{
    private static readonly (string Typed, string Shown)[] Phrases =
    [
        ("retire a line with `reserverisk retire`", "retire a line"),
        ("retire one with `reserverisk retire`", "retire one"),
        ("Import claims with `reserverisk import FILE`", "Upload claims under Data"),
        ("--curve FILE, or company.curves", "one under the company's \"Spot curves\""),
        ("Name the curve, as in --curve-name Euro. In a configuration, give", "Give"),
        ("`company.discount` (or --discount)", "\"Discount\" among the company's assumptions"),
        ("Give --incurred or --case-reserves with its file", "Upload its incurred amounts or case reserves"),
        ("`reserverisk verify` tells", "verifying the store tells"),
        ("Run `reserverisk verify`.", "Verify the store."),
        (" `reserverisk rename` sets it.", ""),
    ];

    // A key of one word reads as English already.
    private static readonly Dictionary<string, string> Labels = All(Settings.Definition)
        .Where(setting => setting.Key.Any(char.IsUpper))
        .DistinctBy(setting => setting.Key)
        .ToDictionary(setting => setting.Key, setting => $"\"{setting.Label}\"");

    public static string Of(string message)
    {
        var worded = Phrases.Aggregate(message, (text, each) => text.Replace(each.Typed, each.Shown, StringComparison.Ordinal));
        return Key().Replace(Section().Replace(worded, ""), key => Labels.GetValueOrDefault(key.Value, key.Value));
    }

    /// <summary>What a setting means, without what holds only for a command or a file.</summary>
    public static string Help(Setting setting)
    {
        var otherwise = setting.Otherwise is null ? "" : $" Default: {setting.Otherwise}.";
        return Of(OfCommands().Replace(setting.Description, "")).Replace("In a configuration, every", "Every") + otherwise;
    }

    private static IEnumerable<Setting> All(SettingGroup group) =>
        group.Settings.SelectMany(setting => setting.Parts is { } parts ? All(parts).Prepend(setting) : [setting]);

    [GeneratedRegex(@"\b[a-z]+(?:[A-Z][a-z]+)+\b")]
    private static partial Regex Key();

    [GeneratedRegex(@"^lines\.|\bschedule\.(?=[a-z])")]
    private static partial Regex Section();

    [GeneratedRegex(@" (?:On the command line|A configuration gives)[^.]*\.")]
    private static partial Regex OfCommands();
}
