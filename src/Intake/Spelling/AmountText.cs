using System.Globalization;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Spelling;

/// <summary>An amount as written, with its value under each decimal mark that it could have. Null is no valid reading.</summary>
internal readonly record struct AmountText(decimal? WithPoint, decimal? WithComma, string? Currency = null)
{
    private static readonly string[] Currencies =
    [
        "US$",
        "C$",
        "A$",
        "R$",
        "$",
        "€",
        "£",
        "¥",
        "₹",
        "EUR",
        "USD",
        "GBP",
        "CHF",
        "CAD",
        "AUD",
        "JPY",
        "SEK",
        "NOK",
        "DKK",
        "PLN",
        "CZK",
        "HUF",
        "INR",
        "ZAR",
        "SFr.",
        "Fr.",
        "kr.",
        "kr",
        "zł",
    ];

    public bool IsNumber => WithPoint is not null || WithComma is not null;

    /// <summary>The decimal mark, if only one of them gives a number.</summary>
    public DecimalMark? Proves => (WithPoint, WithComma) switch
    {
        (not null, null) => DecimalMark.Point,
        (null, not null) => DecimalMark.Comma,
        _ => null,
    };

    public static AmountText Of(Cell cell)
    {
        var text = cell.Text.AsSpan();
        if (cell.IsNumber || !text.ContainsAnyExceptInRange('0', '9'))
        {
            var value = Parse(text);
            return new(value, value);
        }

        // Most of a large file is like -1234.56, which needs none of the search below.
        if (text is [.., >= '0' and <= '9', '.', >= '0' and <= '9', >= '0' and <= '9']
            && long.TryParse(text[..^3], NumberStyles.AllowLeadingSign, CultureInfo.InvariantCulture, out _))
        {
            return new(Parse(text), null);
        }

        string? currency = null;
        var signs = 0;
        for (var length = int.MaxValue; text.Length < length && !text.IsEmpty;)
        {
            length = text.Length;
            if (text is ['(', .., ')'])
            {
                text = text[1..^1];
                signs++;
            }
            else if (text is [_, .., '.' or ',', '-' or '–'])
            {
                text = text[..^2];
            }
            else if (text[0] is '-' or '−' or '–' or '+' || text[^1] is '-' or '−')
            {
                signs += text[0] == '+' ? 0 : 1;
                text = text[0] is '-' or '−' or '–' or '+' ? text[1..] : text[..^1];
            }
            else if (currency is null && !(char.IsAsciiDigit(text[0]) && char.IsAsciiDigit(text[^1])))
            {
                text = WithoutCurrency(text, out currency);
            }

            text = text.Trim();
        }

        var sign = signs == 0 ? 1 : -1;
        return signs > 1 || text.Length is 0 or > 60 ? default : new(sign * Read(text, '.'), sign * Read(text, ','), currency);
    }

    /// <summary>
    /// Whether the text is only a dash, perhaps with a currency sign: an accountant's zero, or a cell in the future.
    /// </summary>
    public static bool IsDash(string text) => WithoutCurrency(text, out _).Trim() is "-" or "–" or "—" or "−" or "--" or "---";

    private static ReadOnlySpan<char> WithoutCurrency(ReadOnlySpan<char> text, out string? currency)
    {
        foreach (var name in Currencies)
        {
            var leads = text.StartsWith(name, StringComparison.OrdinalIgnoreCase);
            if (leads || text.EndsWith(name, StringComparison.OrdinalIgnoreCase))
            {
                currency = name switch { "EUR" => "€", "USD" or "US$" => "$", "GBP" => "£", _ => name };
                return leads ? text[name.Length..] : text[..^name.Length];
            }
        }

        currency = null;
        return text;
    }

    /// <summary>Thousands come in groups of three (or of two, further left, as in India), behind one kind of mark.</summary>
    private static decimal? Read(ReadOnlySpan<char> text, char decimalMark)
    {
        Span<char> plain = stackalloc char[text.Length];
        var (length, run, group, index) = (0, 0, '\0', 0);
        for (; index < text.Length && text[index] != decimalMark && text[index] is not ('e' or 'E'); index++)
        {
            var c = char.IsWhiteSpace(text[index]) ? ' ' : text[index];
            if (char.IsAsciiDigit(c))
            {
                plain[length++] = c;
                run++;
            }
            else if (
                c is '.' or ',' or ' ' or '\'' or '’'
                && (group == '\0' ? run is >= 1 and <= 3 && text[0] != '0' : c == group && run is 2 or 3))
            {
                (group, run) = (c, 0);
            }
            else
            {
                return null;
            }
        }

        if (group != '\0' && (run != 3 || text.ContainsAny('e', 'E')))
        {
            return null;
        }

        foreach (var c in text[index..])
        {
            if (c is '.' or ',' && c != decimalMark)
            {
                return null;
            }

            plain[length++] = c == decimalMark ? '.' : c;
        }

        return Parse(plain[..length]);
    }

    /// <summary>A number too large for a decimal is given the largest one, which is past the limit for amounts.</summary>
    private static decimal? Parse(ReadOnlySpan<char> text) =>
        decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) ? value
        : double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var large) && !double.IsNaN(large)
            ? decimal.MaxValue
        : null;
}
