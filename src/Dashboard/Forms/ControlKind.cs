using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Dashboard.Forms;

/// <summary>How a setting is shown and read. It follows from the setting's type, so a new setting needs nothing here.</summary>
internal enum ControlKind
{
    /// <summary>A box or a list for one value.</summary>
    Value,

    /// <summary>A tick for each line, or for each choice.</summary>
    Ticks,

    Record,

    /// <summary>A row for each record of a list, and a blank one.</summary>
    Rows,

    /// <summary>A row for each key of a dictionary, and a blank one.</summary>
    Entries,

    Tail,
    Matrix,

    /// <summary>A curve's points, in a box into which two columns can be pasted.</summary>
    Rates,

    /// <summary>An upload. No text is ever taken for a path.</summary>
    File,

    /// <summary>Shown, with the reason that a browser may not change it.</summary>
    Withheld,

    /// <summary>It has a page of its own, or is asked for when the draft is saved.</summary>
    Elsewhere,
}

internal static class ControlKinds
{
    /// <param name="setting">The setting.</param>
    /// <param name="held">Its value at present.</param>
    public static ControlKind Kind(this Setting setting, object? held) => setting switch
    {
        _ when OperatorSettings.WhyWithheld(setting, held) is not null => ControlKind.Withheld,
        { IsByLine: true } => ControlKind.Elsewhere,
        { Name: nameof(Settings.EffectiveFrom) or nameof(Settings.OtherLines) } => ControlKind.Elsewhere,
        { Type: var type } when type == typeof(TailSettings) => ControlKind.Tail,
        { Type: var type } when type == typeof(CorrelationMatrix) => ControlKind.Matrix,
        { Type: var type } when type == typeof(IReadOnlyList<SpotRate>) => ControlKind.Rates,
        { Placeholder: "FILE" } => ControlKind.File,
        { Type.GenericTypeArguments: [_, _] } => ControlKind.Entries,
        { Type.GenericTypeArguments: [_], Parts: null } => ControlKind.Ticks,
        { Type.GenericTypeArguments: [_] } => ControlKind.Rows,
        { Parts: not null } => ControlKind.Record,
        _ => ControlKind.Value,
    };

    /// <summary>Whether the list is of plain dated figures, such as priors or booked reserves, which a file can give.</summary>
    public static bool TakesTable(this Setting list) => list.Parts!.Settings is var columns
        && columns.All(column => column.Kind(null) == ControlKind.Value)
        && columns.Any(column => column.Type == typeof(DateOnly));
}
