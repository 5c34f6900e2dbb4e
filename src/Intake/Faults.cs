using ReserveRisk.Claims;

namespace ReserveRisk.Intake;

/// <summary>Where something stands in a table. Rows and columns count from 1, as the user sees them.</summary>
internal readonly record struct Place(int Row, int Column)
{
    public override string ToString() => $"row {Row}, column {Column}";
}

/// <summary>Gathers what is wrong with a file, so that the user hears of all of it at once.</summary>
internal sealed class Faults
{
    private const int MostListed = 200;
    private readonly List<string> listed = [];

    /// <summary>The workbook's sheet that is being read, if any.</summary>
    public string? Sheet { get; set; }

    public int Count { get; private set; }

    /// <summary>
    /// A user's text as a message may show it: short, on one line, and with nothing that a terminal would obey.
    /// </summary>
    public static string Quote(string text) => $"\"{Printable(text.Length > 60 ? text[..57] + "..." : text)}\"";

    public static string Printable(string text) =>
        text.Any(char.IsControl) ? string.Concat(text.Select(c => char.IsControl(c) ? ' ' : c)) : text;

    public static string List(IEnumerable<string> texts)
    {
        var all = texts.ToList();
        return string.Join(", ", all.Take(12).Select(Quote)) + (all.Count > 12 ? $" and {all.Count - 12} more" : "");
    }

    public void Add(Place place, string message) => Add($"At {place}: {message}");

    public void Add(string message)
    {
        if (++Count <= MostListed)
        {
            listed.Add(Sheet is null ? message : $"Sheet {Quote(Sheet)}: {message}");
        }
    }

    /// <summary>Runs a step that may be unable to go on, and keeps its reasons with the others.</summary>
    public void Gather(Action step)
    {
        try
        {
            step();
        }
        catch (BadInputException stop)
        {
            foreach (var fault in stop.Faults)
            {
                Add(fault);
            }
        }
    }

    public void ThrowIfAny()
    {
        if (Count > 0)
        {
            throw new BadInputException(
                Count > MostListed ? [.. listed, $"There are {Count - MostListed} more faults."] : listed);
        }
    }
}
