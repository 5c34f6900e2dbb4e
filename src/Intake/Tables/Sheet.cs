using System.Globalization;

namespace ReserveRisk.Intake.Tables;

/// <summary>A trimmed cell. What a workbook or a database holds as a number or a date is spelled here in one way only.</summary>
internal readonly record struct Cell(string Text, bool IsNumber = false)
{
    public static readonly Cell Blank = new("");

    /// <summary>Whether a workbook shows the number as a percentage.</summary>
    public bool IsPercentage { get; init; }

    public bool IsBlank => Text.Length == 0;

    public static Cell Of(string text)
    {
        var trimmed = text.Trim();
        if (trimmed.Length > 0 && (trimmed[0] is '=' or '\'' or '"' or > '\u2000' || trimmed[^1] > '\u2000'))
        {
            // Exports guard text against spreadsheets as ="..." or '...; web pages leave zero-width marks behind.
            trimmed = trimmed.Trim('\uFEFF', '\u200B', '\u200E', '\u200F');
            trimmed = (trimmed.StartsWith("=\"", StringComparison.Ordinal) ? trimmed[1..] : trimmed).Trim('"', '\'').Trim();
        }

        return new(trimmed);
    }

    public static Cell OfValue(object? value) => value switch
    {
        null or DBNull => Blank,
        string text => Of(text),
        DateTime or DateOnly or DateTimeOffset => new(((IFormattable)value).ToString("yyyy-MM-dd", CultureInfo.InvariantCulture)),
        double or float or decimal or long or int or short or byte =>
            new(((IFormattable)value).ToString(null, CultureInfo.InvariantCulture), IsNumber: true),
        _ => Of(Convert.ToString(value, CultureInfo.InvariantCulture) ?? ""),
    };
}

/// <summary>A row that is not blank, without its trailing blank cells.</summary>
internal sealed record Row(int Number, Cell[] Cells)
{
    public Cell this[int column] => (uint)column < (uint)Cells.Length ? Cells[column] : Cell.Blank;

    public string Text => string.Join(' ', Cells.Where(cell => !cell.IsBlank).Select(cell => cell.Text));

    /// <summary>The row, or null if all its cells are blank.</summary>
    public static Row? Of(int number, Cell[] cells)
    {
        var length = cells.Length;
        while (length > 0 && cells[length - 1].IsBlank)
        {
            length--;
        }

        return length == 0 ? null : new(number, length == cells.Length ? cells : cells[..length]);
    }

    /// <summary>The first column that is not blank.</summary>
    public int FirstFilled => Array.FindIndex(Cells, cell => !cell.IsBlank);

    /// <summary>The text from one column up to, but without, another.</summary>
    public string TextOf(int from, int to) => string.Join(' ', Cells.Take(to).Skip(from).Select(cell => cell.Text)).Trim();

    /// <summary>A header with the corner that R's write.table leaves out.</summary>
    public Row Shifted() => this with { Cells = [Cell.Blank, .. Cells] };

    public Place At(int column) => new(Number, column + 1);
}

/// <summary>The rows of a text file, of a workbook's sheet or of a query.</summary>
/// <param name="Name">The sheet's name in a workbook; otherwise null.</param>
/// <param name="Rows">Streamed. A file's can be enumerated again, from the start.</param>
/// <param name="Form">How it was saved, in words for the user.</param>
internal sealed record Sheet(string? Name, IEnumerable<Row> Rows, string Form)
{
    /// <summary>Where commas separate the columns, they are not the decimal mark.</summary>
    public bool IsCommaSeparated { get; init; }

    public bool IsHidden { get; init; }

    /// <summary>The row in which the table seems to go on, below the range that the user gave.</summary>
    public int? Overrun { get; init; }

    /// <summary>In an xls file a cell with an error cannot be told from a blank one.</summary>
    public bool HidesErrors { get; init; }
}
