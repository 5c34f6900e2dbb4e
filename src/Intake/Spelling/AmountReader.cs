using ReserveRisk.Claims;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Spelling;

/// <summary>What stands in a cell that holds no amount. Its meaning depends on which side of the last diagonal it lies.</summary>
internal enum Filler
{
    Blank,
    Dash,

    /// <summary>NA, NaN, NULL and the like.</summary>
    NotAvailable,

    /// <summary>A word or a note, which is harmless only among the future cells.</summary>
    Text,

    /// <summary>A fault that has been reported already.</summary>
    Fault,
}

/// <summary>Reads a table's amounts with one decimal mark throughout.</summary>
/// <param name="mark">The mark that the user gave, if any.</param>
/// <param name="isCommaSeparated">Whether commas separate the columns, which makes the point the likelier mark.</param>
/// <param name="allAmounts">Every amount of the table. It is enumerated only if one turns up that reads both ways.</param>
/// <param name="faults">Receives the cells that cannot be read.</param>
internal sealed class AmountReader(DecimalMark? mark, bool isCommaSeparated, IEnumerable<Cell> allAmounts, Faults faults)
{
    private string? currency;

    public DecimalMark? Mark { get; private set; } = mark;

    public static string NotANumber(string text) =>
        $"{Faults.Quote(text)} is not a number. Enter the amount, or leave the cell blank.";

    /// <summary>The amount, or null with what stands in its place.</summary>
    public decimal? Read(Cell cell, Place place, out Filler filler)
    {
        filler = Filler.Fault;
        var text = AmountText.Of(cell);
        if (!text.IsNumber)
        {
            filler = FillerOf(cell.Text);
            return filler == Filler.Fault ? Refuse(place, NotANumber(cell.Text)) : null;
        }

        if (text.WithPoint != text.WithComma)
        {
            Mark ??= text.Proves
                ?? Survey()
                ?? throw new BadInputException(
                    $"At {place}: in {Faults.Quote(cell.Text)} the mark may be a decimal mark or a thousands separator, and no "
                    + $"number in the file shows which. Give --decimal point to read {text.WithPoint}, or --decimal comma to "
                    + $"read {text.WithComma}.");
        }

        var amount = Mark == DecimalMark.Comma ? text.WithComma : text.WithPoint;
        return amount is null
                ? Refuse(
                    place,
                    $"{Faults.Quote(cell.Text)} is not a number with a decimal "
                    + $"{(Mark == DecimalMark.Comma ? "comma" : "point")}, like the others. Write all amounts one way, and check "
                    + "--decimal.")
            : Math.Abs(amount.Value) > Limits.Amount
                ? Refuse(place, $"{Faults.Quote(cell.Text)} is beyond 1e18, the limit for an amount.")
            : text.Currency is not null && (currency ??= text.Currency) != text.Currency
                ? Refuse(place, $"{Faults.Quote(cell.Text)} is in another currency than the amounts in {currency}. Convert it.")
            : amount;
    }

    private static Filler FillerOf(string text) => text.ToLowerInvariant() switch
    {
        "" => Filler.Blank,
        "na"
        or "n/a"
        or "n.a."
        or "n.a"
        or "<na>"
        or "nan"
        or "null"
        or "none"
        or "nd"
        or "n.d."
        or "n/d"
        or "k.a."
        or "."
        or "\\n" => Filler.NotAvailable,
        "nil" => Filler.Dash,
        "#n/a" or "#nv" => Filler.Text,
        _ when AmountText.IsDash(text) => Filler.Dash,
        _ when (text[0] == '#' && text is not ['#', ' ', ..])
                || text.Count(char.IsAsciiDigit) > text.Count(char.IsLetter) - 4 && text.Any(char.IsAsciiDigit) =>
            Filler.Fault,
        _ => Filler.Text,
    };

    private DecimalMark? Survey() =>
        allAmounts.Select(cell => AmountText.Of(cell).Proves).FirstOrDefault(proved => proved is not null)
        ?? (isCommaSeparated ? DecimalMark.Point : null);

    private decimal? Refuse(Place place, string message)
    {
        faults.Add(place, message);
        return null;
    }
}
