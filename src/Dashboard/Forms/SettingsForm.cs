using Microsoft.AspNetCore.Mvc.Rendering;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Dashboard.Display;
using static ReserveRisk.Dashboard.Display.Markup;

namespace ReserveRisk.Dashboard.Forms;

/// <summary>
/// The controls of a settings record, each named <c>prefix.key</c>, and the reading of what they send. It holds the fields as
/// text, so that a refused form comes back as it was typed. <see cref="RecordControls"/> adds lists and inner records.
/// </summary>
internal sealed class SettingsForm
{
    private readonly string prefix;
    private readonly Func<Setting, string> textOf;
    private readonly bool isNew;

    private SettingsForm(string prefix, Func<Setting, string> textOf, bool isNew = false)
    {
        this.isNew = isNew;
        this.prefix = prefix;
        this.textOf = textOf;
    }

    public static string FieldOf(string prefix, Setting setting) => $"{prefix}.{setting.Key}".TrimStart('.');

    /// <summary>A form that starts from the record's values, or blank if there is no record.</summary>
    public static SettingsForm Showing(string prefix, object? record) =>
        new(prefix, setting => SettingText.Write(setting.ValueIn(record)));

    /// <summary>The form as the request sent it; blank if it sent none.</summary>
    public static SettingsForm Sent(string prefix, HttpRequest request) =>
        new(prefix, setting => request.HasFormContentType ? $"{request.Form[$"{prefix}.{setting.Key}"]}" : "");

    /// <summary>A form whose fields hold these texts. That of a new record can be sent with every list left blank.</summary>
    public static SettingsForm Holding(string prefix, Func<Setting, string> textOf, bool isNew = false) =>
        new(prefix, textOf, isNew);

    /// <summary>The setting's label and control.</summary>
    /// <param name="setting">A setting with a single value.</param>
    /// <param name="note">A remark beside the label; by default the setting's hint.</param>
    /// <param name="blank">What a list calls having no value; by default what the setting says of that.</param>
    public TagBuilder Control(Setting setting, string? note = null, string? blank = null)
    {
        var control = ChoiceWords.Of(setting).Count > 0 ? List(setting, blank) : Input(setting);
        var remark = (note ?? setting.Hint) is { Length: > 0 } words ? Tag("small", null, words) : null;
        return Tag("label", null, setting.Label, " ", remark, " ", control.With("name", FieldOf(prefix, setting)))
            .With("title", BrowserWords.Help(setting));
    }

    /// <summary>The record, changed by each of these settings whose field is not blank. The record checks their limits.</summary>
    /// <exception cref="BadInputException">With every field that cannot be read.</exception>
    public T Apply<T>(T record, IEnumerable<Setting> settings)
        where T : class
    {
        List<string> faults = [];
        foreach (var setting in settings.Where(setting => !string.IsNullOrWhiteSpace(textOf(setting))))
        {
            if (ValueOf(setting) is { } value)
            {
                record = setting.With(record, value);
            }
            else
            {
                faults.Add($"\"{textOf(setting)}\" cannot be read as a value for {setting.Label}, "
                    + $"which takes {SettingText.Expected(setting.Type)}.");
            }
        }

        return faults.Count == 0 ? record : throw new BadInputException(faults);
    }

    // A name, such as a sheet's, may end in a space.
    private object? ValueOf(Setting setting) =>
        SettingText.Read(setting.Type, setting.Type == typeof(string) ? textOf(setting) : textOf(setting).Trim());

    private TagBuilder Input(Setting setting)
    {
        // A box of one line would drop the breaks.
        if (textOf(setting).Contains('\n', StringComparison.Ordinal))
        {
            return Tag("textarea", null, textOf(setting));
        }

        var input = new TagBuilder("input") { TagRenderMode = TagRenderMode.StartTag }.With("value", textOf(setting));
        if (setting.DefaultInWords is { } otherwise)
        {
            input.With("placeholder", otherwise);
        }

        return setting.Type switch
        {
            var type when type == typeof(double) => input.With("type", "number").With("step", "any"),
            var type when type == typeof(int) || type == typeof(long) => input.With("type", "number"),
            var type when type == typeof(DateOnly) => input.With("type", "date"),
            _ => input.With("type", "text"),
        };
    }

    private TagBuilder List(Setting setting, string? blank)
    {
        var choices = ChoiceWords.Of(setting);
        if (setting.IsNullableValue || isNew)
        {
            var chosen = SettingText.Write(ValueOf(setting));
            return Tag("select", null, Options(chosen, choices.Prepend(("", blank ?? ChoiceWords.Blank(setting)))));
        }

        return Tag("select", null, Options(SettingText.Write(ValueOf(setting) ?? setting.Default), choices));
    }
}
