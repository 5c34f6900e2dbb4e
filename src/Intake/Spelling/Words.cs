using System.Text;

namespace ReserveRisk.Intake.Spelling;

/// <summary>A heading or a title as words, whatever its letter case, accents and punctuation.</summary>
internal sealed class Words
{
    private const string Accented = "àâäáãåçéèêëíîïìñóôöòõúûüùßøæłąęśćńżźšč";
    private const string Unaccented = "aaaaaaceeeeiiiinooooouuuusoalaescnzzsc";

    public Words(string text)
    {
        List<string> words = [];
        var word = new StringBuilder();
        var previous = ' ';
        foreach (var c in text.Length > 500 ? text[..500] : text)
        {
            if (c is >= '\u0300' and <= '\u036F')
            {
                continue;
            }

            var breaks = !char.IsLetterOrDigit(c) || char.IsAsciiDigit(c) != char.IsAsciiDigit(previous)
                || (char.IsUpper(c) && char.IsLower(previous));
            if (breaks && word.Length > 0)
            {
                words.Add(word.ToString());
                word.Clear();
            }

            if (char.IsLetterOrDigit(c))
            {
                var lower = char.ToLowerInvariant(c);
                word.Append(Accented.IndexOf(lower) is >= 0 and var index ? Unaccented[index] : lower);
            }

            previous = c;
        }

        All = word.Length > 0 ? [.. words, word.ToString()] : words;
        Joined = string.Concat(All);
    }

    /// <summary>The runs of letters and the runs of digits.</summary>
    public IReadOnlyList<string> All { get; }

    /// <summary>The words with nothing between them, which is how names are compared.</summary>
    public string Joined { get; }

    /// <summary>
    /// A name with one plain space between its words, and its accents in one form, for comparing it with another.
    /// </summary>
    public static string Tidy(string name)
    {
        if (!name.AsSpan().ContainsAnyExceptInRange(' ', '~') && !name.Contains("  ", StringComparison.Ordinal))
        {
            return name.Trim();
        }

        var visible = string.Concat(
            name.EnumerateRunes().Where(c => c.Value is not (0xAD or (>= 0x200B and <= 0x200F) or 0xFEFF or 0xFFFE)));
        return string.Join(' ', visible.Normalize().Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries));
    }

    /// <summary>
    /// Whether the text has any of the terms, which are separated by spaces. A term matches a whole word; one that ends in *
    /// matches anywhere, across words and inside compounds; and one that begins with = must be the whole text.
    /// </summary>
    public bool Has(string terms)
    {
        foreach (var place in terms.AsSpan().Split(' '))
        {
            if (Matches(terms.AsSpan()[place]))
            {
                return true;
            }
        }

        return false;
    }

    private bool Matches(ReadOnlySpan<char> term)
    {
        if (term[^1] == '*')
        {
            return Joined.AsSpan().Contains(term[..^1], StringComparison.Ordinal);
        }

        if (term[0] == '=')
        {
            return term[1..].SequenceEqual(Joined);
        }

        for (var index = 0; index < All.Count; index++)
        {
            if (term.SequenceEqual(All[index]))
            {
                return true;
            }
        }

        return false;
    }
}
