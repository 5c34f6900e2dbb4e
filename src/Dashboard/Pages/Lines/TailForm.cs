using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Dashboard.Forms;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Dashboard.Pages.Lines;

internal enum TailKind
{
    None,
    Fitted,
    GivenByHand,
}

/// <summary>A tail as a form holds it: the fields of both kinds, of which only the chosen kind's count.</summary>
internal sealed record TailForm(TailKind Kind, SettingsForm Fields)
{
    private const string Prefix = "tail";

    public static TailForm Of(TailSettings? tail)
    {
        var kind = tail switch
        {
            null => TailKind.None,
            { Mean: null } => TailKind.Fitted,
            _ => TailKind.GivenByHand,
        };
        return new(kind, SettingsForm.Showing(Prefix, tail));
    }

    public static TailForm Sent(TailKind kind, HttpRequest request) => new(kind, SettingsForm.Sent(Prefix, request));

    public static bool IsForFitted(Setting setting) =>
        setting.Name is not (nameof(TailSettings.Mean) or nameof(TailSettings.StandardDeviation) or nameof(TailSettings.Years));

    public static bool IsForGiven(Setting setting) => !IsForFitted(setting) || setting.Name == nameof(TailSettings.Distribution);

    /// <exception cref="BadInputException">A field that the chosen kind needs is blank, or cannot be read.</exception>
    public TailSettings? ToSettings() => Kind switch
    {
        TailKind.None => null,
        TailKind.Fitted => Fitted(),
        _ => Given(),
    };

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
