using System.Globalization;
using ReserveRisk.Engine;
using ReserveRisk.Valuing;

namespace ReserveRisk.Reports.Presentation;

internal enum Style
{
    Text,

    /// <summary>Text to be read character by character, such as a hash.</summary>
    Code,
    Amount,

    /// <summary>An amount that shows its sign, even when it is positive.</summary>
    Change,
    Fixed,
    Percent,
    PercentChange,

    /// <summary>A place in a distribution, fine enough to tell it from 0.5%.</summary>
    Percentile,

    /// <summary>For parameters that span many orders of magnitude.</summary>
    Significant,
}

/// <summary>What a status means for the reader. It only repeats what the words say, so a medium may ignore it.</summary>
internal enum Tone
{
    Plain,
    Good,
    Warning,
    Bad,
}

/// <summary>A link ratio's part in the fit.</summary>
/// <param name="Link">Which ratio it is.</param>
/// <param name="IsLeftOut">Whether the fit ignored it.</param>
/// <param name="Residual">Its distance from the factor, in standard deviations.</param>
internal sealed record Heat(Link Link, bool IsLeftOut, double? Residual);

/// <summary>What a table holds at one row and column. It keeps its type, so that a workbook can hold a number.</summary>
/// <param name="Value">A string, a double, a date, or null for none.</param>
/// <param name="Style">How it is written.</param>
/// <param name="Decimals">For the styles that do not choose their own.</param>
internal sealed record Entry(object? Value, Style Style, int Decimals = 0)
{
    public static Entry Blank { get; } = new(null, Style.Text);

    /// <summary>The size of the amounts that it stands among, which decides an amount's decimals.</summary>
    public double? Scale { get; init; }

    /// <summary>A few quieter words after the value. A workbook leaves them out, so that a cell holds one thing.</summary>
    public string? Aside { get; init; }

    /// <summary>Longer text, of any number of lines, which a page folds away.</summary>
    public string? Details { get; init; }

    /// <summary>The whole of a value that is shortened.</summary>
    public string? InFull { get; init; }

    public Place? LeadsTo { get; init; }

    public Tone? Tone { get; init; }

    /// <summary>Colours the whole cell on a page. Words beside the table must say what the colour means.</summary>
    public Tone? Wash { get; init; }

    public bool IsStrong { get; init; }

    public Heat? Heat { get; init; }

    public bool IsFigure => Style is not (Style.Text or Style.Code);

    public bool IsEmpty => Value is null or "" && Aside is null;

    /// <summary>The value as every medium writes it.</summary>
    public string Written => (Value, Style) switch
    {
        (null, _) => IsFigure ? Figures.None : "",
        (DateOnly date, _) => $"{date:O}",
        (double amount, Style.Amount) => Figures.Amount(amount, Scale),
        (double amount, Style.Change) => Figures.Change(amount, Scale),
        (double value, Style.Fixed) => Figures.Fixed(value, Decimals),
        (double share, Style.Percent) => Figures.Percent(share, Decimals),
        (double share, Style.PercentChange) => Figures.PercentChange(share, Decimals),
        (double share, Style.Percentile) => Figures.Percentile(share),
        (double value, Style.Significant) => Figures.Significant(value),
        _ => Convert.ToString(Value, CultureInfo.InvariantCulture)!,
    };

    /// <summary>The same, with a true minus sign.</summary>
    public string Typeset => IsFigure ? Show.Minus(Written) : Written;

    /// <summary>For a medium that has only one kind of text.</summary>
    public string WithAside => Aside is null ? Written : $"{Written} ({Aside})";

    public static implicit operator Entry(string? text) => new(text, Style.Text);

    public static implicit operator Entry(double? amount) => Amount(amount);

    public static implicit operator Entry(DateOnly? date) => new(date, Style.Text);

    public static Entry Text(string? text, string? aside = null) => new(text, Style.Text) { Aside = aside };

    public static Entry Code(string? text) => new(text, Style.Code);

    public static Entry Status(string text, Tone tone, string? aside = null) => Text(text, aside) with { Tone = tone };

    public static Entry Moment(DateTimeOffset? at) => Text(at is null ? null : Figures.Moment(at));

    public static Entry Amount(double? amount, double? scale = null) => new(amount, Style.Amount) { Scale = scale };

    public static Entry Change(double? amount) => new(amount, Style.Change);

    public static Entry Fixed(double? value, int decimals) => new(value, Style.Fixed, decimals);

    public static Entry Count(long? count) => Fixed(count, 0);

    public static Entry Factor(double? factor) => Fixed(factor, 5);

    public static Entry LinkRatio(double? ratio) => Fixed(ratio, 4);

    /// <summary>The number of events that chance alone would give.</summary>
    public static Entry Expected(double count) => Fixed(count, 3);

    public static Entry Percent(double? share, int decimals = 1) => new(share, Style.Percent, decimals);

    public static Entry PercentChange(double? share, int decimals = 1) => new(share, Style.PercentChange, decimals);

    public static Entry Ratio(double? part, double? whole) => Percent(Figures.Share(part, whole));

    /// <summary>A standard deviation as a share of a volume.</summary>
    public static Entry Sigma(double? sigma) => Percent(sigma, 2);

    public static Entry Percentile(double? share) => new(share, Style.Percentile);

    public static Entry Significant(double? value) => new(value, Style.Significant);
}
