using System.Globalization;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports.Tables;

internal enum Style
{
    Text,
    Amount,

    /// <summary>An amount that shows its sign, even when it is positive.</summary>
    Change,
    Count,
    Factor,
    Percent,

    /// <summary>A standard deviation as a share of a volume.</summary>
    Sigma,

    /// <summary>A place in a distribution, fine enough to tell it from 0.5%.</summary>
    Percentile,

    /// <summary>The number of events that chance alone would give.</summary>
    Expected,

    /// <summary>For parameters that span many orders of magnitude.</summary>
    Significant,
}

/// <summary>A value that keeps its type, so that a workbook holds a number where a page shows text.</summary>
/// <param name="Value">A string, a double, a date, a moment, or null for none.</param>
/// <param name="Style">How a number is written.</param>
internal readonly record struct Cell(object? Value, Style Style)
{
    public static implicit operator Cell(string? text) => new(text, Style.Text);

    public static implicit operator Cell(double? amount) => new(amount, Style.Amount);

    public static implicit operator Cell(DateOnly? date) => new(date, Style.Text);

    public static implicit operator Cell(DateTimeOffset? moment) => new(moment, Style.Text);

    public static Cell Change(double? amount) => new(amount, Style.Change);

    public static Cell Count(long? count) => new((double?)count, Style.Count);

    public static Cell Factor(double? factor) => new(factor, Style.Factor);

    public static Cell Percent(double? share) => new(share, Style.Percent);

    public static Cell Sigma(double? sigma) => new(sigma, Style.Sigma);

    public static Cell Percentile(double? share) => new(share, Style.Percentile);

    public static Cell Expected(double count) => new(count, Style.Expected);

    public static Cell Ratio(double? part, double? whole) => Percent(Figures.Share(part, whole));

    public static Cell Significant(double? value) => new(value, Style.Significant);

    public static Cell Amount(double? amount) => amount;

    /// <param name="scale">The size of the amounts that it stands among.</param>
    public string Show(double scale) => (Value, Style) switch
    {
        (null, Style.Text) => "",
        (null, _) => Figures.None,
        (DateOnly date, _) => $"{date:O}",
        (DateTimeOffset moment, _) => Figures.Moment(moment),
        (double amount, Style.Change) => Figures.Change(amount, scale),
        (double count, Style.Count) => Figures.Fixed(count, 0),
        (double factor, Style.Factor) => Figures.Factor(factor),
        (double share, Style.Percent) => Figures.Percent(share),
        (double sigma, Style.Sigma) => Figures.Percent(sigma, 2),
        (double share, Style.Percentile) => Figures.Percentile(share),
        (double count, Style.Expected) => Figures.Fixed(count, 3),
        (double value, Style.Significant) => Figures.Significant(value),
        (double amount, _) => Figures.Amount(amount, scale),
        _ => Convert.ToString(Value, CultureInfo.InvariantCulture)!,
    };
}

/// <summary>A table that the workbook, the report and the terminal each draw in their own way.</summary>
/// <param name="Title">What it shows.</param>
/// <param name="Headers">Empty for a list of labels and values.</param>
/// <param name="Rows">A row may be shorter than the headers.</param>
internal sealed record Table(string Title, IReadOnlyList<string> Headers, IReadOnlyList<Cell[]> Rows)
{
    /// <summary>Heads the column of each row's currency and unit.</summary>
    public const string MoneyHeader = "In";

    /// <summary>How to read it.</summary>
    public string? Note { get; init; }

    public bool EndsWithTotal { get; init; }

    /// <summary>The largest amount, which decides the decimals of them all.</summary>
    public double Scale { get; } = Rows.SelectMany(row => row).Where(cell => cell.Style is Style.Amount or Style.Change)
        .Max(cell => cell.Value is double amount ? Math.Abs(amount) : (double?)null) ?? 0;

    public bool IsNumeric(int column) => Rows.Any(row => column < row.Length && row[column].Style != Style.Text);

    /// <summary>
    /// Without the columns that no row has a value in. A currency and unit that all rows share move to the title.
    /// </summary>
    public Table Tidied()
    {
        var money = Headers.ToList().IndexOf(MoneyHeader);
        var shared =
            money >= 0 && Rows.Select(row => row[money].Value).Distinct().ToList() is [string { Length: > 0 } only] ? only : null;
        int[] kept = [.. Enumerable.Range(0, Headers.Count).Where(column =>
            (shared is null || column != money) && Rows.Any(row => row.ElementAtOrDefault(column).Value is not (null or "")))];
        return this with
        {
            Title = shared is null ? Title : $"{Title}, in {shared}",
            Headers = [.. kept.Select(column => Headers[column])],
            Rows = [.. Rows.Select(row => kept.Select(row.ElementAtOrDefault).ToArray())],
        };
    }

    /// <summary>A list of the labelled values that exist.</summary>
    public static Table OfFacts(string title, params IEnumerable<Cell[]> facts) =>
        new(title, [], [.. facts.Where(fact => fact[1].Value is not (null or ""))]);

    /// <summary>Such as "Lines, in EUR thousands".</summary>
    public static string In(string title, string? currency, double unit) =>
        LineBasis.Money(currency, unit) is { Length: > 0 } money ? $"{title}, in {money}" : title;
}
