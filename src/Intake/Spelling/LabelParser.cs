using System.Globalization;
using ReserveRisk.Claims;

namespace ReserveRisk.Intake.Spelling;

/// <summary>
/// Reads the ways in which people name origins, ages and dates: AY 2001, 2001/02, Q1 2020, 12m, N+1, 31 déc. 2009.
/// </summary>
internal static class LabelParser
{
    private static readonly HashSet<string> Fillers =
    [
        .. (
            "ay uy uw uwy py fy gj cy dy dq aq aj ej sj dp dev devt development developpement lag age delay d x v col column "
            + "accident origin underwriting policy calendar financial fiscal survenance exercice anfalljahr schadenjahr "
            + "abwicklungsjahr entwicklungsjahr period periode st nd rd th er e eme as at of au to end ye paid incurred cum "
            + "cumulative incremental m mo mos mth mths month months mois monat monate q t qtr quarter quarters trim trimestre "
            + "quartal h s hy hj half semestre halbjahr y yr yrs year years an ans annee annees j jahr jahre mon monday tue "
            + "tuesday wed wednesday thu thursday fri friday sat saturday sun sunday "
            + "unaudited audited restated provisional preliminary revised ungepruft gepruft vorlaufig angepasst provisoire "
            + "audite retraite auditado auditada"
        ).Split(' '),
    ];

    private static readonly string[] MonthNames =
    [
        "jan january janv janvier januar janner",
        "feb february fev fevr fevrier februar",
        "mar march mars marz maerz mrz",
        "apr april avr avril",
        "may mai",
        "jun june juin juni",
        "jul july juil juill juillet juli",
        "aug august aou aout",
        "sep sept september septembre",
        "oct october octobre okt oktober",
        "nov november novembre",
        "dec december decembre dez dezember",
    ];

    private static readonly Dictionary<string, int> MonthNumbers = NumberTheMonths();

    /// <summary>The label, or null if the text is none. A date that could be read either way follows the order given.</summary>
    public static Label? Parse(string text, DateOrder order = DateOrder.Dmy)
    {
        if (text.Length is 0 or > 60)
        {
            return null;
        }

        text = WithoutTrimmings(text);
        if (text.Length is > 0 and <= 8 && !text.AsSpan().ContainsAnyExceptInRange('0', '9'))
        {
            return OfDigits(text);
        }

        var words = new Words(text);
        List<string> numbers = [];
        var (month, relative) = (0, false);
        foreach (var word in words.All)
        {
            if (char.IsAsciiDigit(word[0]) && word.Length <= 8)
            {
                numbers.Add(word);
            }
            else if (MonthNumbers.TryGetValue(word, out var number))
            {
                month = number;
            }
            else if (word == "n")
            {
                relative = true;
            }
            else if (!Fillers.Contains(word))
            {
                return null;
            }
        }

        var isNegative = text.AsSpan().ContainsAny('-', '−', '–');
        return numbers switch
        {
            _ when text.Any(c => c is '<' or '≤' or '%' or '$' or '€' or '£' or '#') => null,
            [] when relative => new(LabelKind.Relative, 0),
            [{ Length: <= 3 } offset] when relative => new(LabelKind.Relative, isNegative ? -Int(offset) : Int(offset)),
            _ when relative => null,
            [{ Length: 2 or 4 } year] when month > 0 => Period(Year(year), month, 1),
            [{ Length: 4 } year, var day] when month > 0 => Day(Int(year), month, Int(day)),
            [var day, var year] when month > 0 => Day(Year(year), month, Int(day)),
            _ when month > 0 || text[0] is '-' or '−' or '(' => null,
            [var only] => OfDigits(only) is { Kind: LabelKind.Number } label
                ? label with { Months = Vocabulary.SaysUnit(words), IsFinancial = words.Has("fy gj financial fiscal") }
                : OfDigits(only),
            [var first, var second] => OfPair(first, second, words, text),
            [{ Length: 4 } year, var second, var third] => Day(Int(year), Int(second), Int(third)),
            [{ Length: <= 2 } first, { Length: <= 2 } second, { Length: 2 or 4 } year] =>
                DayEitherWay(Int(first), Int(second), Year(year), text.Contains('.') ? null : order),
            _ => null,
        };
    }

    /// <summary>Drops a time of day, a footnote's mark, and the decimals that a program gave to a whole number.</summary>
    public static string WithoutTrimmings(string text)
    {
        if (
            text.IndexOf(':') is > 7 and var colon
            && char.IsAsciiDigit(text[colon - 1])
            && text.LastIndexOfAny([' ', 'T'], colon) is > 5 and var gap)
        {
            return text[..gap].TrimEnd(',', ' ');
        }

        if (text is [_, _, _, .., '(', _, ')'])
        {
            return text[..^3].TrimEnd();
        }

        var mark = text.AsSpan().IndexOfAnyExceptInRange('0', '9');
        if (
            mark <= 0
            || text[mark] is not ('.' or ',' or ' ' or '\u00A0' or '\u202F')
            || text.AsSpan(mark + 1).ContainsAnyExceptInRange('0', '9'))
        {
            return text;
        }

        // Five digits with decimals are a spreadsheet's date and time. 2,001 is a year that was given a thousands mark.
        return mark == 1 && text is ['1' or '2', _, '9' or '0', _, _] && text != "1.000" ? text.Remove(1, 1)
            : char.IsWhiteSpace(text[mark]) ? text
            : mark == 5 || !text.AsSpan(mark + 1).ContainsAnyExcept('0') ? text[..mark]
            : text;
    }

    private static Label? OfDigits(string digits)
    {
        var value = Int(digits);
        return digits.Length switch
        {
            <= 4 => new(LabelKind.Number, value),
            5 when value <= 21004 => Period(value / 10, value % 10, 3),
            5 when value <= 73050 && DateTime.FromOADate(value) is var date => Day(date.Year, date.Month, date.Day),
            6 => Bare(value / 100, value % 100),
            8 => Day(value / 10_000, value / 100 % 100, value % 100),
            _ => null,
        };
    }

    private static Label? OfPair(string first, string second, Words words, string text)
    {
        var (a, b) = (Int(first), Int(second));
        var unit = Vocabulary.SaysUnit(words);
        if (unit is 3 or 6 || (unit == 1 && (first.Length == 4 || second.Length == 4)))
        {
            var yearIsFirst = first.Length > second.Length;
            return Period(Year(yearIsFirst ? first : second), yearIsFirst ? b : a, unit);
        }

        return (first.Length, second.Length) switch
        {
            (4, 4) when b == a + 1 => SplitYear(a),
            (4, 2) when b == (a + 1) % 100 && b is 0 or > 12 => SplitYear(a),
            (4, <= 2) => Bare(a, b),
            ( <= 2, 4) => Period(b, a, 1),

            // A span of ages, such as 12-24, is named by its end.
            ( <= 3, <= 3)
                when (b > a || (a, b) == (99, 0))
                    && !text.AsSpan().ContainsAny('.', ',')
                    && text.Replace(" ", "") != first + second => new(LabelKind.Number, b, unit),
            _ => null,
        };
    }

    /// <summary>With dots the day always comes first, which a null order stands for.</summary>
    private static Label? DayEitherWay(int first, int second, int year, DateOrder? order)
    {
        DateOrder? proves = first > 12 ? DateOrder.Dmy : second > 12 ? DateOrder.Mdy : null;
        var label = (proves ?? order) == DateOrder.Mdy ? Day(year, first, second) : Day(year, second, first);
        return label is { } day
            ? day with { Proves = proves, IsAmbiguous = order is not null && proves is null && first != second }
            : null;
    }

    private static Label? Day(int year, int month, int day)
    {
        if (Period(year, month, 1) is not { } period || day < 1 || day > period.Month.LastDay.Day)
        {
            return null;
        }

        var edge = day == 1 ? MonthEdge.First : day == period.Month.LastDay.Day ? MonthEdge.Last : MonthEdge.None;
        return new(LabelKind.Day, period.Value) { Edge = edge };
    }

    private static Label? Period(int year, int number, int months) =>
        IsYear(year) && number >= 1 && number <= 12 / months
            ? new(LabelKind.Period, Month.Of(year, ((number - 1) * months) + 1).Index, months)
            : null;

    private static Label? Bare(int year, int number) =>
        Period(year, number, 1) is { } month ? month with { IsBare = true } : null;

    private static Label? SplitYear(int year) => IsYear(year) ? new(LabelKind.SplitYear, year) : null;

    private static bool IsYear(int year) => year is >= Limits.FirstYear and <= Limits.LastYear;

    private static int Year(string digits) => digits.Length != 2 ? Int(digits) : Int(digits) + (Int(digits) < 60 ? 2000 : 1900);

    private static int Int(string digits) => int.Parse(digits, CultureInfo.InvariantCulture);

    private static Dictionary<string, int> NumberTheMonths()
    {
        Dictionary<string, int> numbers = [];
        for (var month = 1; month <= 12; month++)
        {
            foreach (var name in MonthNames[month - 1].Split(' '))
            {
                numbers[name] = month;
            }
        }

        return numbers;
    }
}
