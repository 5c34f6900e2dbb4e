namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>What a cell is for. Each role has its own look.</summary>
internal enum Role
{
    Empty,
    Words,
    Input,
    Formula,
    Stored,
}

/// <summary>What goes into one cell. A formula is made of addresses and constants alone, and never holds a user's text.</summary>
internal readonly record struct Content(Role Role, double? Number, string? Text)
{
    public static Content Empty => default;

    public static Content Words(string text) => new(Role.Words, null, text);

    /// <summary>With no number it is a blank that the reader may fill.</summary>
    public static Content Input(double? number) => new(Role.Input, number, null);

    public static Content Formula(string? formula) => formula is null ? Empty : new(Role.Formula, null, formula);

    public static Content Stored(double? number) => number is null ? Empty : new(Role.Stored, number, null);
}
