using System.Globalization;
using System.Text.RegularExpressions;
using ReserveRisk.Claims;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>
/// Rewrites labels that make sense only as a series: "Desarrollo 0, Desarrollo 1", "One year later, Two years later", and
/// "2015.25, 2015.5". The results are spellings that <see cref="LabelParser"/> knows.
/// </summary>
internal static partial class Respelling
{
    private const int ShortestSeries = 3;
    private const string Year = "year years yr yrs an ans annee annees jahr jahre jahren jahres ano anos anno anni jaar jaren ar";
    private const string Later =
        "later after apres tard spater spaeter nach danach despues depois dopo successiv* na senare senere";
    private const string SameYear = "end fin fine final ende einde eind slutet same current im cloture cierre";

    /// <summary>Cardinals and ordinals, from one.</summary>
    private static readonly string[] Numerals =
    [
        "one first un une premiere ein eins einem erstes uno primer primo um een ett",
        "two second deux deuxieme zwei zweites dos segundo due secondo dois twee tva",
        "three third trois troisieme drei drittes tres tercer tre terzo drie",
        "four fourth quatre quatrieme vier viertes cuatro cuarto quattro quarto quatro fyra",
        "five fifth cinq cinquieme funf fuenf funftes cinco quinto cinque vijf fem",
        "six sixth sixieme sechs sechstes seis sexto sei sesto zes sex",
        "seven seventh sept septieme sieben siebtes siete septimo sette settimo sete zeven sju",
        "eight eighth huit huitieme acht achtes ocho octavo otto ottavo oito atta",
        "nine ninth neuf neuvieme neun neuntes nueve noveno nove nono negen nio",
        "ten tenth dix dixieme zehn zehntes diez decimo dieci dez tien tio",
        "eleven eleventh onze elf once undici elva",
        "twelve twelfth douze zwolf zwoelf doce dodici doze twaalf tolv",
        "thirteen treize dreizehn trece tredici dertien",
        "fourteen quatorze vierzehn catorce quattordici veertien",
        "fifteen quinze funfzehn quince quindici vijftien",
        "sixteen seize sechzehn", "seventeen siebzehn", "eighteen achtzehn", "nineteen neunzehn", "twenty vingt zwanzig",
    ];

    /// <summary>How to rewrite each text of a row or a column, or null if they are no such series.</summary>
    public static Func<string, string>? Of(IEnumerable<string> texts, bool isHeader = false)
    {
        var all = texts.Where(text => text.Length is > 0 and <= 60).Distinct().ToList();
        var worded = all.FindAll(text => text.Any(char.IsLetter));
        var inFractions = InFractions([.. all.Except(worded)]);
        return inFractions ?? (worded.Count < 2 ? null : InWords(worded) ?? BesideOneWord(worded, all, isHeader));
    }

    /// <summary>A sheet's rows with every such series rewritten, whether it runs across or down.</summary>
    public static List<Row> Apply(List<Row> rows)
    {
        rows = rows.ConvertAll(row => row with { Cells = [.. row.Cells] });
        foreach (var row in rows)
        {
            if (Of(row.Cells.Select(cell => cell.Text), isHeader: true) is { } respell)
            {
                for (var column = 0; column < row.Cells.Length; column++)
                {
                    Rewrite(row, column, respell);
                }
            }
        }

        var width = rows.Count == 0 ? 0 : rows.Max(row => row.Cells.Length);
        for (var column = 0; column < width; column++)
        {
            // Names to the left of the origins, such as "Region 1", are those of lines.
            if (Of(rows.Select(row => row[column].Text)) is { } respell && !PrecedesYears(rows, column, respell))
            {
                rows.ForEach(row => Rewrite(row, column, respell));
            }
        }

        return rows;
    }

    private static bool PrecedesYears(List<Row> rows, int column, Func<string, string> respell) => rows
        .Where(row => respell(row[column].Text) != row[column].Text)
        .All(row => LabelParser.Parse(row[column + 1].Text) is { IsDated: true } next
            && (!next.IsYear || next.Value is > 1950 and < 2100));

    private static void Rewrite(Row row, int column, Func<string, string> respell)
    {
        if (!row[column].IsBlank && respell(row[column].Text) is var text && text != row[column].Text)
        {
            row.Cells[column] = new(text);
        }
    }

    private static Func<string, string>? InWords(List<string> texts)
    {
        var ages = texts.Select(AgeInWords).OfType<string>().ToList();
        if (ages.Count < 2)
        {
            return null;
        }

        var countsFromOrigin = ages.Contains("N+1");
        return text => AgeInWords(text) ?? (countsFromOrigin && IsOriginYear(new(text)) ? "N" : text);
    }

    private static bool IsOriginYear(Words words) =>
        words.Has(SameYear) && words.Has($"{Year} jahr* period exercice ejercicio esercizio");

    private static string? AgeInWords(string text)
    {
        var words = new Words(text);
        var isLater = words.Has(Later);
        var digits = words.All.FirstOrDefault(word => word.Length <= 3 && char.IsAsciiDigit(word[0]));
        if (isLater && digits is not null && Vocabulary.SaysUnit(words) == 1)
        {
            var months = int.Parse(digits, CultureInfo.InvariantCulture);
            return months % 12 == 0 ? $"N+{months / 12}" : null;
        }

        if (!words.Has(Year) || words.All.Count > 7)
        {
            return null;
        }

        if (isLater && digits is not null)
        {
            return $"N+{digits}";
        }

        var number = Array.FindLastIndex(Numerals, words.Has) + 1;
        if (number == 0 || text.Any(char.IsAsciiDigit))
        {
            return null;
        }

        return isLater ? $"N+{number}" : $"{number}";
    }

    /// <summary>Labels that all carry the same unknown words, and that outnumber those which need no help.</summary>
    private static Func<string, string>? BesideOneWord(List<string> worded, List<string> all, bool isHeader)
    {
        static string Frame(string text) => Digits().Replace(text, "#");
        var series = worded.Where(text => Digits().Count(text) == 1 && LabelParser.Parse(text) is null)
            .GroupBy(Frame, StringComparer.OrdinalIgnoreCase)
            .MaxBy(group => group.Count());
        if (series is null)
        {
            return null;
        }

        var values = series.Select(text => LabelParser.Parse(Digits().Match(text).Value)).OfType<Label>().ToList();
        if (values.Count < ShortestSeries && !values.Exists(label => label.IsYear))
        {
            return null;
        }

        var known = all.Select(text => LabelParser.Parse(text)).OfType<Label>().ToList();

        // Only some of the years in a header may carry a note, and then they complete the run of the others.
        var completesYears = (isHeader || values.Count >= ShortestSeries) && values.Concat(known).All(label => label.IsYear)
            && !values.Intersect(known).Any() && Label.IsRun([.. values, .. known], isExpected: false);
        var isRun = values.Count > known.Count && Label.IsRun(values, isExpected: false);
        if (!isRun && !completesYears)
        {
            return null;
        }

        var namesOtherThings = new Words(series.Key).Has(
            $"{Vocabulary.Line} {Vocabulary.OtherFigure} {Vocabulary.Ratio} {Vocabulary.Total} note estimat* budget plan");
        var role = new Caption(series.Key).RoleOf(Figures.Unseen);
        if (namesOtherThings || !new Meaning(role).MayBeClaims)
        {
            return null;
        }

        var prefix = role == Role.Incurred ? "incurred " : "";
        return text => Frame(text).Equals(series.Key, StringComparison.OrdinalIgnoreCase)
            ? prefix + Digits().Match(text).Value
            : text;
    }

    /// <summary>Time in years with decimals, as R writes it: 2015.25 begins in April, and the age 0.25 is three months.</summary>
    private static Func<string, string>? InFractions(List<string> texts)
    {
        if (texts.Count < ShortestSeries || !texts.Exists(text => text.AsSpan().ContainsAny('.', ',')))
        {
            return null;
        }

        var months = texts.Where(text => char.IsAsciiDigit(text[0])).Select(MonthsIn).Distinct().Order().ToList();
        if (months.Count < ShortestSeries || months.Contains(null))
        {
            return null;
        }

        var steps = months.Zip(months.Skip(1), (from, to) => to!.Value - from!.Value).ToList();
        var step = steps.Min();
        if (step is not (1 or 3 or 6) || steps.Exists(each => each % step != 0)
            || 4 * steps.Count(each => each == step) < 3 * steps.Count)
        {
            return null;
        }

        if (months[0] <= step && months.Count > ShortestSeries)
        {
            return text => MonthsIn(text) is { } age ? $"{age}m" : text;
        }

        var unit = step switch { 1 => "M", 3 => "Q", _ => "H" };
        return months[0] < 12 * Limits.FirstYear || months[^1] > 12 * Limits.LastYear || months[0] % step != 0
            ? null
            : text => MonthsIn(text) is { } month && month % step == 0 ? $"{month / 12}{unit}{(month % 12 / step) + 1}" : text;
    }

    private static int? MonthsIn(string text) =>
        double.TryParse(text.Replace(',', '.'), NumberStyles.AllowDecimalPoint, CultureInfo.InvariantCulture, out var years)
        && years < 10_000 && Math.Abs((12 * years) - Math.Round(12 * years)) < 0.05
            ? (int)Math.Round(12 * years)
            : null;

    [GeneratedRegex("[0-9]+(?:[-/.][0-9]+)*")]
    private static partial Regex Digits();
}
