using System.Reflection;
using System.Runtime.CompilerServices;
using System.Text.Json;

namespace ReserveRisk.Claims.Definitions;

/// <summary>
/// All that a user is told of one property of a settings record. The command's option, the configuration's schema, the check of
/// its limits and the browser's control are made from it. Its type and its default are the property's own.
/// </summary>
/// <param name="name">The property's name.</param>
/// <param name="label">What a form calls it.</param>
/// <param name="meaning">Whole sentences that hold for the option, the key and the control alike.</param>
internal sealed class Setting(string name, string label, string meaning)
{
    public string Name => name;

    /// <summary>Its name in the configuration and in a form.</summary>
    public string Key => JsonNamingPolicy.CamelCase.ConvertName(name);

    public string Label => label;

    public string Description => Hint is null ? meaning : $"{meaning} {Hint}";

    /// <summary>How to write a value. It follows the meaning, and a refusal repeats it.</summary>
    public string? Hint { get; init; }

    /// <summary>Its option on the command line, such as <c>--tail-years</c>; null if it has none.</summary>
    public string? Option { get; init; }

    /// <summary>What stands for the option's value in the help, where the type does not say enough.</summary>
    public string? Placeholder { get; init; }

    /// <summary>Of a number, or of each number in a collection.</summary>
    public Bounds? Limits { get; init; }

    /// <summary>The only values allowed, for a number or a text that has few.</summary>
    public IReadOnlyList<object>? OneOf { get; init; }

    /// <summary>What a form calls each choice, in order and with true first, where their names will not do.</summary>
    public IReadOnlyList<string>? ChoiceLabels { get; init; }

    /// <summary>What a form calls the keys of a dictionary.</summary>
    public string? KeyLabel { get; init; }

    /// <summary>The value that is used while the property is null.</summary>
    public object? WhenNull { get; init; }

    /// <summary>What happens when it is left out, in words, where no one value says it.</summary>
    public string? Otherwise { get; init; }

    /// <summary>The settings of the record that it holds, or of each record in the collection that it holds.</summary>
    public SettingGroup? Parts { get; init; }

    /// <summary>The group that lists it, which sets this.</summary>
    public SettingGroup Group { get; set; } = null!;

    /// <summary>The property's type, whether or not it may be null.</summary>
    public Type Type => Nullable.GetUnderlyingType(Property.PropertyType) ?? Property.PropertyType;

    public bool IsNullableValue => Type != Property.PropertyType;

    /// <summary>Whether its record cannot be made without it.</summary>
    public bool IsRequired => Group.Usual is null || Property.IsDefined(typeof(RequiredMemberAttribute));

    /// <summary>Whether it holds a record that is always there, and so only gathers other settings under a heading.</summary>
    public bool IsSection => Type == Parts?.Record && ValueIn(Group.Usual) is not null;

    /// <summary>Whether it holds a record for each line, by the line's name.</summary>
    public bool IsByLine => Parts is not null && Type.GenericTypeArguments is [var key, _] && key == typeof(string);

    /// <summary>The value that is used when none is given; null if there is none, or if it is not a single value.</summary>
    public object? Default => field ??= WhenNull ?? (HasOwnDefault ? ValueIn(Group.Usual) : null);

    /// <summary>The default as a user would type it, or else what happens without a value.</summary>
    public string? DefaultInWords => Default is null ? Otherwise : SettingText.Write(Default);

    private bool HasOwnDefault => (Type.IsValueType || Type == typeof(string)) && !IsRequired;

    private PropertyInfo Property => field ??= Group.Record.GetProperty(name)
        ?? throw new InvalidOperationException($"{Group.Record.Name} has no property {name}.");

    public object? ValueIn(object? record) => record is null ? null : Property.GetValue(record);

    /// <summary>A copy of the record with this setting changed, as <c>with</c> would make it.</summary>
    public T With<T>(T record, object? value)
        where T : class
    {
        var copy = (T)Group.Record.GetMethod("<Clone>$")!.Invoke(record, null)!;
        Property.SetValue(copy, value);
        return copy;
    }

    /// <summary>What the record's value must be and is not, such as "from 0 to 1"; null if it is within its limits.</summary>
    public string? Breach(object record)
    {
        if ((Limits is null && OneOf is null) || ValueIn(record) is not IConvertible value)
        {
            return null;
        }

        if (OneOf is not null)
        {
            return OneOf.Contains(value) ? null : $"{string.Join(", ", OneOf.SkipLast(1))} or {OneOf[^1]}";
        }

        return Limits!.Hold(value.ToDouble(null)) ? null : Limits.InWords();
    }
}
