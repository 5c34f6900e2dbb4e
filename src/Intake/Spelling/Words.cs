using System.Text;

namespace ReserveRisk.Intake.Spelling;

/// <summary>A heading or a title as words, whatever its letter case, accents and punctuation.</summary>
internal sealed class Words
{
    private const string Accented = "àâäáãåçéèêëíîïìñóôöòõúûüùß";
    private const string Unaccented = "aaaaaaceeeeiiiinooooouuuus";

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
    /// Whether the text has any of the terms, which are separated by spaces. A term matches a whole word; one that ends in *
    /// matches anywhere, across words and inside compounds; and one that begins with = must be the whole text.
    /// </summary>
    public bool Has(string terms)
    {
        foreach (var term in terms.Split(' '))
        {
            if (term[^1] == '*' ? Joined.Contains(term[..^1], StringComparison.Ordinal)
                : term[0] == '=' ? Joined == term[1..]
                : All.Contains(term))
            {
                return true;
            }
        }

        return false;
    }
}
