using ReserveRisk.Claims.Definitions;
using ReserveRisk.Pipeline.Configuration.Words;

namespace ReserveRisk.Dashboard.Forms;

/// <summary>What a list offers: each value as it is sent, and as it is shown.</summary>
internal static class ChoiceWords
{
    private const string Article = "the ";

    /// <summary>Empty if the setting is not a choice.</summary>
    public static IReadOnlyList<(string Value, string Text)> Of(Setting setting)
    {
        if (setting.OneOf is { } allowed)
        {
            return [.. allowed.Select(value => (SettingText.Write(value), SettingText.Write(value)))];
        }

        return setting.ChoiceLabels is { } labels ? [.. SettingText.Choices(setting.Type).Zip(labels)] : Of(setting.Type);
    }

    public static IReadOnlyList<(string Value, string Text)> Of(Type type) =>
        [.. SettingText.Choices(type).Select(choice => (choice, InWords(SettingText.Read(type, choice)!)))];

    /// <summary>What a list calls leaving the setting out.</summary>
    public static string Blank(Setting setting)
    {
        if (setting.IsRequired)
        {
            return "Choose";
        }

        var usual = Of(setting).FirstOrDefault(choice => choice.Value == setting.DefaultInWords).Text ?? setting.DefaultInWords;
        return usual is null ? "Not stated" : $"The default ({usual})";
    }

    private static string InWords(object choice)
    {
        var words = ValueWords.Of(choice);
        return ValueWords.Capitalised(words.StartsWith(Article, StringComparison.Ordinal) ? words[Article.Length..] : words);
    }
}
