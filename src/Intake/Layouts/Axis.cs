using ReserveRisk.Claims;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Layouts;

/// <summary>A label with its text and its place where it first appears.</summary>
internal sealed record AxisEntry(Label Label, string Text, Place Place);

/// <summary>The distinct origins, or development periods, of a table. Dates are one entry for each month and edge.</summary>
internal sealed class Axis(string what, LabelReader reader, Faults faults)
{
    private const int MostRemembered = 200_000;
    private readonly Dictionary<string, int> byText = [];
    private readonly Dictionary<(LabelKind, int, int, MonthEdge), int> byLabel = [];
    private readonly List<AxisEntry> entries = [];

    public IReadOnlyList<AxisEntry> Entries => entries;

    /// <summary>The column's heading, which may name the unit of time.</summary>
    public string Heading { get; init; } = "";

    /// <summary>The order of day and month, if any date needed one.</summary>
    public DateOrder? DateOrder => reader.Order;

    public Axis Empty() => new(what, reader, faults) { Heading = Heading };

    /// <summary>The index of an entry taken from another axis.</summary>
    public int Add(AxisEntry entry)
    {
        var label = entry.Label;
        var identity = (label.Kind, label.Value, label.Kind == LabelKind.Period ? label.Months : 0, label.Edge);
        if (!byLabel.TryGetValue(identity, out var index))
        {
            byLabel[identity] = index = entries.Count;
            entries.Add(entry);
        }

        return index;
    }

    /// <summary>The index of the label's entry; or -1, with a fault, if the text is no label.</summary>
    public int Add(string text, Place place)
    {
        var key = text.Length > 14 ? LabelParser.WithoutTrimmings(text) : text;
        if (byText.TryGetValue(key, out var index))
        {
            return index;
        }

        if (reader.Read(text, place, out var reason) is not { } label)
        {
            reason ??= $"is not {what}. Write a number, a year from {Limits.FirstYear} to {Limits.LastYear}, a quarter or a date";
            faults.Add(place, text.Length == 0 ? $"{what} is needed, and the cell is blank." : $"{Faults.Quote(text)} {reason}.");
            return -1;
        }

        index = Add(new(label, Faults.Printable(label.Kind == LabelKind.Day ? LabelParser.WithoutTrimmings(text) : text), place));
        if (byText.Count < MostRemembered)
        {
            byText[key] = index;
        }

        return index;
    }
}
