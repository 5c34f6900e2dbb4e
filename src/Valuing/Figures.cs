using System.Globalization;

namespace ReserveRisk.Valuing;

/// <summary>How figures are written for people, in the terminal and on pages. A figure that does not exist is a dash.</summary>
internal static class Figures
{
    public const string None = "–";

    /// <summary>
    /// With thousands separators, and with decimals only where <paramref name="scale"/> is small enough to need them.
    /// </summary>
    /// <param name="amount">The amount.</param>
    /// <param name="scale">
    /// The size of the figures that it stands among, so that a column is written alike; by default its own.
    /// </param>
    public static string Amount(double? amount, double? scale = null) => Fixed(amount, Math.Abs(scale ?? amount ?? 0) switch
    {
        0 or >= 10_000 => 0,
        >= 1 => 2,
        var small => Math.Min(12, 3 - (int)Math.Floor(Math.Log10(small))),
    });

    /// <summary>An amount that shows its sign, unless it rounds to zero.</summary>
    public static string Change(double? amount, double? scale = null) => Signed(Amount(amount, scale), amount);

    public static string PercentChange(double? share, int decimals = 1) => Signed(Percent(share, decimals), share);

    /// <summary>A place in a distribution. Its ends are not rounded to certainties.</summary>
    public static string Percentile(double? share) =>
        share < 0.001 ? "<0.1%" : share > 0.999 ? ">99.9%" : Percent(share, share < 0.01 ? 2 : 1);

    /// <summary>Null unless the whole is positive: a share of nothing, or of a negative reserve, means nothing.</summary>
    public static double? Share(double? part, double? whole) =>
        whole > 0 && double.IsFinite((part / whole) ?? 0) ? part / whole : null;

    public static string Moment(DateTimeOffset? at) =>
        at?.UtcDateTime.ToString("yyyy-MM-dd HH:mm 'UTC'", CultureInfo.InvariantCulture) ?? None;

    public static string Factor(double? factor) => Fixed(factor, 5);

    public static string Percent(double? share, int decimals = 1) => share is null ? None : Fixed(100 * share, decimals) + "%";

    /// <summary>For parameters that span many orders of magnitude, such as σ².</summary>
    public static string Significant(double? value) =>
        Math.Abs(value ?? 0) is > 0 and < 0.001 ? value!.Value.ToString("0.00e0", CultureInfo.InvariantCulture) : Amount(value);

    // Adding zero turns a negative zero, left by rounding, into a plain one.
    public static string Fixed(double? value, int decimals) =>
        value is null ? None : (Math.Round(value.Value, decimals) + 0).ToString($"N{decimals}", CultureInfo.InvariantCulture);

    private static string Signed(string figure, double? value) =>
        value > 0 && figure.Any(digit => digit is >= '1' and <= '9') ? "+" + figure : figure;
}
