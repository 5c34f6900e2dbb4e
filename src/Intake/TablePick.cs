using ReserveRisk.Intake.Roles;

namespace ReserveRisk.Intake;

/// <summary>A table that a file holds, for showing the user what there is to choose from.</summary>
/// <param name="Sheet">As <see cref="ReadOptions.Sheet"/> takes it; null in a text file.</param>
/// <param name="Range">As <see cref="ReadOptions.Range"/> takes it.</param>
/// <param name="Title">The nearest title above it; empty if it has none.</param>
/// <param name="Meaning">Its role and basis, with the evidence.</param>
internal sealed record FoundTable(string? Sheet, string Range, string Title, Meaning Meaning)
{
    /// <summary>Tells it from the file's other tables, and stays the same when next year's has grown or moved.</summary>
    public required string Key { get; init; }

    /// <summary>The line that its sheet or its titles name; empty if they name none.</summary>
    public required string Line { get; init; }

    /// <summary>Whether its words say that it adds up the other lines.</summary>
    public bool IsTotal { get; init; }

    /// <summary>Whether its words leave it open that it holds one line's claims or case reserves.</summary>
    public bool MayBePicked => !IsTotal && (Meaning.MayBeClaims || Meaning.Role == Role.CaseReserves);

    /// <summary>Whether it has one row a cell or a payment, and so may hold several lines and measures itself.</summary>
    public bool IsLong { get; init; }
}

/// <summary>Says what one of a file's tables is to be read as.</summary>
/// <param name="Key">See <see cref="FoundTable.Key"/>.</param>
/// <param name="Role">One of <see cref="Roles"/>.</param>
/// <param name="Line">Tables with one name are one line. If it is empty, the table's rows or the file name it.</param>
internal sealed record TablePick(string Key, Role Role, string Line)
{
    public static IReadOnlyList<Role> Roles { get; } = [Role.Paid, Role.Incurred, Role.CaseReserves];
}

/// <summary>The cells from which some of a line's amounts came.</summary>
internal sealed record TableRead(string? Sheet, string Range, Role Role);
