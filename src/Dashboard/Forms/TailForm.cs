using Microsoft.AspNetCore.Html;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Valuing.Settings;
using static ReserveRisk.Dashboard.Display.Markup;

namespace ReserveRisk.Dashboard.Forms;

internal enum TailKind
{
    None,
    Fitted,
    GivenByHand,
}

/// <summary>A tail as a form holds it: the fields of both kinds, of which only the chosen kind's count.</summary>
internal sealed record TailForm(TailKind Kind, SettingsForm Fields)
{
    private const string Prefix = "tail", KindField = "tail.kind";

    /// <summary>The tail as it was sent, and otherwise as it is held.</summary>
    public static TailForm Shown(TailSettings? tail, SentFields sent)
    {
        var held = tail switch
        {
            null => TailKind.None,
            { Mean: null } => TailKind.Fitted,
            _ => TailKind.GivenByHand,
        };
        var kind = SettingText.Read(typeof(TailKind), sent.Text(KindField) ?? "") as TailKind?;
        return new(kind ?? held, SettingsForm.Holding(Prefix, setting =>
            sent.Text(SettingsForm.FieldOf(Prefix, setting)) ?? SettingText.Write(setting.ValueIn(tail))));
    }

    public IHtmlContent Controls()
    {
        var kinds = Tag("select", null, Choices<TailKind>(Kind)).With("name", KindField);
        var fields = TailSettings.Definition.Settings.Select(setting => Tag(
            "div",
            $"setting{(IsForFitted(setting) ? " fitted" : "")}{(IsForGiven(setting) ? " given" : "")}",
            Fields.Control(setting, note: ""),
            Tag("small", null, BrowserWords.Help(setting))));
        return Tag("div", "settings tail", [Tag("div", "setting", Tag("label", null, "Kind of tail ", kinds)), .. fields]);
    }

    /// <exception cref="BadInputException">A field that the chosen kind needs is blank, or cannot be read.</exception>
    public TailSettings? ToSettings() => Kind switch
    {
        TailKind.None => null,
        TailKind.Fitted => Fitted(),
        _ => Given(),
    };

    private static bool IsForFitted(Setting setting) =>
        setting.Name is not (nameof(TailSettings.Mean) or nameof(TailSettings.StandardDeviation) or nameof(TailSettings.Years));

    private static bool IsForGiven(Setting setting) => !IsForFitted(setting) || setting.Name == nameof(TailSettings.Distribution);

    private TailSettings Fitted()
    {
        var tail = Fields.Apply(new TailSettings(), TailSettings.Definition.Settings.Where(IsForFitted));
        return tail.UltimateAge is not null
            ? tail
            : throw new BadInputException("Give the ultimate age up to which the tail is fitted.");
    }

    private TailSettings Given()
    {
        var tail = Fields.Apply(new TailSettings(), TailSettings.Definition.Settings.Where(IsForGiven));
        return tail is { Mean: { } mean, StandardDeviation: { } deviation, Years: not null } && double.IsFinite(mean + deviation)
            ? tail
            : throw new BadInputException("A tail given by hand needs its factor, its standard deviation and its years.");
    }
}
