using System.Globalization;
using System.Text;

namespace ReserveRisk.Pipeline.StoredData;

/// <summary>
/// Makes names that look alike compare alike, however their accents are encoded and whatever white space parts their words.
/// Under invariant globalization <see cref="string.Normalize()"/> changes nothing, so Unicode's decompositions are embedded.
/// </summary>
internal static class NameKey
{
    private static readonly Lazy<Dictionary<int, int[]>> Decompositions = new(ReadDecompositions);

    /// <summary>For comparing alone. A line keeps the spelling that it was stored under.</summary>
    public static string Of(string name)
    {
        var words = string.Join(' ', name.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
        if (Ascii.IsValid(words))
        {
            return words;
        }

        List<Rune> runes = [];
        foreach (var rune in words.EnumerateRunes().Where(rune => !IsInvisible(rune)).SelectMany(Decomposed))
        {
            // The accents on one letter may come in any order.
            var place = runes.Count;
            while (IsAccent(rune) && place > 0 && IsAccent(runes[place - 1]) && runes[place - 1] > rune)
            {
                place--;
            }

            runes.Insert(place, rune);
        }

        return string.Join(' ', string.Concat(runes).Split(' ', StringSplitOptions.RemoveEmptyEntries));
    }

    private static bool IsInvisible(Rune rune) => Rune.GetUnicodeCategory(rune) == UnicodeCategory.Format;

    private static bool IsAccent(Rune rune) => Rune.GetUnicodeCategory(rune) == UnicodeCategory.NonSpacingMark;

    private static IEnumerable<Rune> Decomposed(Rune rune) =>
        (HangulLetters(rune.Value) ?? Decompositions.Value.GetValueOrDefault(rune.Value) ?? [rune.Value])
            .Select(value => new Rune(value));

    /// <summary>The Unicode Standard, section 3.12; null for any other character.</summary>
    private static int[]? HangulLetters(int character)
    {
        const int Vowels = 21, Endings = 28, Syllables = 19 * Vowels * Endings;
        var index = character - 0xAC00;
        if (index is < 0 or >= Syllables)
        {
            return null;
        }

        int[] open = [0x1100 + (index / (Vowels * Endings)), 0x1161 + (index / Endings % Vowels)];
        return index % Endings == 0 ? open : [.. open, 0x11A7 + (index % Endings)];
    }

    private static Dictionary<int, int[]> ReadDecompositions()
    {
        using var text = new StreamReader(typeof(NameKey).Assembly.GetManifestResourceStream("decompositions.txt")!);
        return text.ReadToEnd().Split('\n', StringSplitOptions.RemoveEmptyEntries | StringSplitOptions.TrimEntries)
            .Where(line => !line.StartsWith('#'))
            .Select(line => Array.ConvertAll(line.Split(' '), digits => Convert.ToInt32(digits, 16)))
            .ToDictionary(characters => characters[0], characters => characters[1..]);
    }
}
