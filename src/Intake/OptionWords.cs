using System.Text.RegularExpressions;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;

namespace ReserveRisk.Intake;

/// <summary>
/// Rewords a message for someone who has the upload page before them and no command line. Each option becomes the label of its
/// control, so "Give --layout wide" is "Choose “Layout: wide”". What the message quotes from the file stays as it is.
/// </summary>
internal static partial class OptionWords
{
    public const string LineLabel = "Name of the line", LedgerLabel = "The ledger's total";
    public const string ReplaceLabel = "Replace what is stored";

    private const string ShellWord = """(?:'[^']*'|"[^"]*"|[^ '"])+?""";

    private static readonly Dictionary<string, string> OtherLabels = new()
    {
        ["--line"] = LineLabel,
        ["--control-total"] = LedgerLabel,
        ["--replace"] = ReplaceLabel,
    };

    private static readonly Dictionary<string, string> Phrases = new()
    {
        ["Check the option."] = "Check that choice.",
        ["leave the option out"] = "leave it blank",
        ["needs options"] = "needs choices",
        ["Choose one by its place"] = "Choose one under “Tables in the file”",
        ["Choose one with --sheet or --range"] = "Choose among them under “Tables in the file”",
        ["Choose one with --sheet"] = "Choose among them under “Tables in the file”",
        [", repeated for each value to keep"] = ", with a comma before each further condition",
        [", or value the file without storing it with `reserverisk calc`"] = "",
        [" with `reserverisk retire`"] = "",
    };

    public static string Of(string message)
    {
        var text = Phrases.Aggregate(Pasteable().Replace(message, ""), (all, phrase) => all.Replace(phrase.Key, phrase.Value));
        text = LastReading().Replace(text, options => Described(options.Value));
        text = TablePlace().Replace(text, place => $", cells {place.Groups["range"].Value.Trim('\'')})");
        return QuoteOrOption().Replace(text, Reworded);
    }

    private static string Described(string optionText)
    {
        try
        {
            var options = OptionText.Apply(optionText, new());
            var given = ReadOptions.Definition.Settings.Where(setting => OptionText.Write(setting, options).Length > 0);
            return string.Join(", ", given.Select(setting => Chosen(setting, SettingText.Write(setting.ValueIn(options))))) + ".";
        }
        catch (BadInputException)
        {
            // The words that led here were the file's own.
            return optionText;
        }
    }

    private static string Reworded(Match match)
    {
        var (option, value) = (match.Groups["option"].Value, match.Groups["value"].Value);
        var setting = ReadOptions.Definition.Settings
            .FirstOrDefault(each => each.Option == (option == OptionText.Incremental ? "--cumulative" : option));
        var rest = value.Length > 0 ? $" {value}" : "";
        if (setting is null)
        {
            return OtherLabels.TryGetValue(option, out var label) ? $"{match.Groups["verb"]}“{label}”{rest}" : match.Value;
        }

        string Verb(string asked) => match.Groups["verb"].Value switch
        {
            "" => "",
            var verb => (char.IsUpper(verb[0]) ? char.ToUpperInvariant(asked[0]) + asked[1..] : asked) + " ",
        };

        var choose = Verb("choose");
        if (setting.Type == typeof(bool))
        {
            return choose + Chosen(setting, SettingText.Write(option != OptionText.Incremental)) + rest;
        }

        return IsValue(setting, value)
            ? Verb("enter") + Chosen(setting, Unquoted(value))
            : $"{Verb("fill in")}“{setting.Label}”{rest}";
    }

    /// <summary>Whether the word after an option is its value, and not the next word of the sentence.</summary>
    private static bool IsValue(Setting setting, string word) => setting.Name switch
    {
        _ when word.Length == 0 => false,
        nameof(ReadOptions.By) => word is Guessing.TableChoice.ByTitle or Guessing.TableChoice.BySheet,
        nameof(ReadOptions.Where) => word.Contains('='),
        nameof(ReadOptions.Range) => Tables.CellRange.Parse(Unquoted(word)) is not null,
        _ => setting.Type != typeof(string) && SettingText.Read(setting.Type, word) is not null,
    };

    private static string Unquoted(string word) => word is ['\'', .., '\''] or ['"', .., '"'] ? word[1..^1] : word;

    private static string Chosen(Setting setting, string value)
    {
        var place = Array.IndexOf(SettingText.Choices(setting.Type), value);
        var shown = place >= 0 && setting.ChoiceLabels is { } labels ? labels[place].ToLowerInvariant() : value;
        return $"“{setting.Label}: {shown}”";
    }

    [GeneratedRegex(" As options: --.*$")]
    private static partial Regex Pasteable();

    [GeneratedRegex("(?<=(?:was read with|of the last import): )--.*$")]
    private static partial Regex LastReading();

    [GeneratedRegex($@": (?:--sheet {ShellWord} )?--range (?<range>[A-Z0-9:,']+)\)")]
    private static partial Regex TablePlace();

    [GeneratedRegex(
        """(?<![^ (])"[^"]*"|(?<verb>\b(?:[Gg]ive|add) )?(?<![\w-])(?<option>--[a-z]+(?:-[a-z]+)*)"""
        + $@"(?: (?<value>(?!--){ShellWord})(?=[.,;:]?(?: |$)))?")]
    private static partial Regex QuoteOrOption();
}
