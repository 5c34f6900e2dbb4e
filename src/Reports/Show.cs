using System.Globalization;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports;

/// <summary><see cref="Figures"/> as set in type, with a true minus sign, and dates and counts in words.</summary>
internal static class Show
{
    public static string Amount(double? amount, double? scale = null) => Minus(Figures.Amount(amount, scale));

    public static string Fixed(double? value, int decimals) => Minus(Figures.Fixed(value, decimals));

    public static string Percent(double? share, int decimals = 1) => Minus(Figures.Percent(share, decimals));

    public static string Change(double? amount, double? scale = null) => Minus(Figures.Change(amount, scale));

    public static string PercentChange(double? share, int decimals = 1) => Minus(Figures.PercentChange(share, decimals));

    /// <summary>A Monte Carlo standard error.</summary>
    public static string Noise(double? error, double? scale) => error is null or 0 ? Figures.None : $"±{Amount(error, scale)}";

    /// <summary>The size of a company's or a line's figures, so that every page writes them with the same decimals.</summary>
    public static double Scale(double? scr, double? bestEstimate) => Math.Max(Math.Abs(scr ?? 0), Math.Abs(bestEstimate ?? 0));

    public static double Scale(LineResult line) => Scale(line.Scr, line.BestEstimate);

    public static double Scale(TotalResult total) => Scale(total.Scr ?? total.PartialScr, total.BestEstimate);

    /// <summary>Such as "Lines, in EUR thousands".</summary>
    public static string In(string title, string money) => money.Length > 0 ? $"{title}, in {money}" : title;

    public static string Second(DateTimeOffset at) => $"{at.UtcDateTime:yyyy-MM-dd HH:mm:ss} UTC";

    public static string Count(long count, string thing) => $"{Fixed(count, 0)} {thing}{(count == 1 ? "" : "s")}";

    /// <summary>Such as "EUR thousands".</summary>
    public static string Money(string? currency, double? unit) => Stated(LineBasis.Money(currency, unit ?? 1));

    public static string Stated(string money) => money.Length > 0 ? money : "units of the data";

    public static string Day(DateOnly date) => date.ToString("d MMMM yyyy", CultureInfo.InvariantCulture);

    public static string Month(DateOnly date) => date.ToString("MMM yyyy", CultureInfo.InvariantCulture);

    public static string Iso(DateOnly? date) => date?.ToString("O", CultureInfo.InvariantCulture) ?? Figures.None;

    /// <summary>A choice in plain words: RunStarted as "Run started".</summary>
    public static string Words<T>(T choice)
        where T : struct, Enum =>
        string.Concat(choice.ToString().Select((c, at) => at > 0 && char.IsUpper(c) ? $" {char.ToLowerInvariant(c)}" : $"{c}"));

    public static string Minus(string figure) => figure.Replace('-', '−');
}
