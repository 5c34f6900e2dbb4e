using System.Globalization;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;

namespace ReserveRisk.Pipeline.Configuration.Words;

/// <summary>A setting's value within a sentence. A figure that someone chose is given in full, not rounded.</summary>
internal static class ValueWords
{
    private static readonly CultureInfo Invariant = CultureInfo.InvariantCulture;

    public static string Of(object? value) => value switch
    {
        bool flag => flag ? "yes" : "no",
        double number => Number(number),
        int or long => Number(Convert.ToDouble(value, Invariant)),
        DateOnly date => date.ToString("d MMMM yyyy", Invariant),
        Segment segment when Enum.IsDefined(segment) => InSentence(SegmentParameters.At(segment, null).Name),
        Method.Recursive => "the recursive bootstrap",
        Method.Glm => "the GLM bootstrap",
        Method.GlmImproved => "the improved GLM bootstrap",
        Method.GlmReserving => "the GLM bootstrap with re-reserving",
        Method.Bayesian => "the Bayesian chain ladder",
        Method method => $"the {method.Name()} method",
        Jurisdiction.Eu => "the European Union",
        Jurisdiction.Uk => "the United Kingdom",
        Copula.Gaussian => "Gaussian",
        Copula.StudentT => "Student-t",
        ProcessDistribution.LogNormal or TailDistribution.LogNormal => "log-normal",
        Enum choice => string.Concat(choice.ToString().Select((letter, at) =>
            at > 0 && !char.IsLower(letter) ? $" {letter}" : $"{letter}")).ToLowerInvariant(),
        _ => SettingText.Write(value),
    };

    public static string Number(double? number) => Math.Abs(number ?? 0) is > 0 and < 1e-4
        ? SettingText.Write(number)
        : (number ?? 0).ToString("#,0.############", Invariant);

    public static string Percent(double? share) => $"{Number(100 * share)}%";

    public static string Count(double? count, string thing) => $"{Number(count)} {thing}{(count == 1 ? "" : "s")}";

    /// <summary>Such as "2018", "2015 to 2018" or "April 2018 to March 2019".</summary>
    public static string Period(DateRange range)
    {
        var (from, to) = range;
        var format = "d MMMM yyyy";
        if (IsWholeMonths(range))
        {
            format = from.Month == 1 && to.Month == 12 ? "yyyy" : "MMMM yyyy";
        }

        var (first, last) = (from.ToString(format, Invariant), to.ToString(format, Invariant));
        return first == last ? first : $"{first} to {last}";
    }

    public static bool IsWholeMonths(DateRange range) =>
        range.From.Day == 1 && range.To.Day == DateTime.DaysInMonth(range.To.Year, range.To.Month);

    /// <summary>Such as "a, b and c".</summary>
    public static string List(IEnumerable<string> items) => items.ToArray() switch
    {
        [] => "none",
        [var only] => only,
        [.. var others, var last] => $"{string.Join(", ", others)} and {last}",
    };

    public static string Capitalised(string words) => words.Length == 0 ? words : char.ToUpperInvariant(words[0]) + words[1..];

    /// <summary>A label without its first capital, unless its first word has another, as "USP" does.</summary>
    public static string InSentence(string label) => label.Split(' ')[0].Count(char.IsUpper) == 1
        ? char.ToLowerInvariant(label[0]) + label[1..]
        : label;
}
