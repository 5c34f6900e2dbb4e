using ReserveRisk.Claims;
using ReserveRisk.Persistence;

namespace ReserveRisk.Pipeline.StoredData;

/// <summary>Checks what a person writes into the record, which can never be corrected.</summary>
internal static class UserText
{
    private const int LongestText = 10_000;
    private const int LongestLineName = 200;

    /// <summary>A reason or a comment, trimmed.</summary>
    /// <param name="text">What was written.</param>
    /// <param name="what">What to call it in a refusal.</param>
    public static string Required(string? text, string what) =>
        Optional(text, what) ?? throw new BadInputException($"The {what} is empty. Write a few words for the record.");

    public static string? Optional(string? text, string what) =>
        string.IsNullOrWhiteSpace(text) ? null
        : text.Length > LongestText
            ? throw new BadInputException($"The {what} is longer than {LongestText:N0} characters. Shorten it.")
        : StoreWrite.Storable(text.Trim());

    /// <summary>The text as the store would hold it, which is also how to look it up.</summary>
    public static string AsStored(string text) => StoreWrite.Storable(text);

    /// <summary>What is wrong with names given to lines, beside the names that are in use.</summary>
    public static IEnumerable<string> LineNameFaults(IReadOnlyCollection<string> names, IEnumerable<string> inUse)
    {
        foreach (var name in names.Where(name =>
            name.Length is 0 or > LongestLineName || name != name.Trim() || name.Any(char.IsControl)
                || name != StoreWrite.Storable(name)))
        {
            yield return $"\"{name[..Math.Min(name.Length, 40)]}\" cannot name a line. "
                + $"A name has 1 to {LongestLineName} characters, no control character, and no space at either end.";
        }

        // Stored as two lines, motor and Motor would count the same claims twice.
        foreach (var alike in inUse.Union(names).GroupBy(name => name, StringComparer.OrdinalIgnoreCase)
            .Where(alike => alike.Count() > 1))
        {
            yield return $"The lines {string.Join(" and ", alike)} differ only in capitals. "
                + $"Write {alike.First()} if they are one line.";
        }
    }
}
