using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Roles;

namespace ReserveRisk.Intake;

/// <summary>The lines that a file holds, in the order in which they first appear. There is at least one.</summary>
internal sealed record FileReading(IReadOnlyList<LineReading> Lines)
{
    public string? Sha256 { get; init; }
}

/// <summary>A table that a file holds, for showing the user what there is to choose from.</summary>
/// <param name="Sheet">As <see cref="ReadOptions.Sheet"/> takes it; null in a text file.</param>
/// <param name="Range">As <see cref="ReadOptions.Range"/> takes it.</param>
/// <param name="Title">The nearest title above it, or its place.</param>
/// <param name="Meaning">Its role and basis, with the evidence.</param>
internal sealed record FoundTable(string? Sheet, string Range, string Title, Meaning Meaning);

/// <summary>One line as read.</summary>
/// <param name="Name">From the columns of <see cref="ReadOptions.By"/>, the sheet if there are several, or else the file.</param>
/// <param name="Data">Its claims.</param>
/// <param name="Notices">The first, with the code <see cref="ReadAsCode"/>, says how the file was understood.</param>
internal sealed record LineReading(string Name, ClaimsData Data, IReadOnlyList<Notice> Notices)
{
    public const string ReadAsCode = "read-as";

    /// <summary>The options that read the line's table with nothing left to infer.</summary>
    public ReadOptions Reading { get; init; } = new();

    /// <summary>The options that the user gave.</summary>
    public ReadOptions Given { get; init; } = new();

    public Meaning Meaning { get; init; } = Meaning.Unknown;

    /// <summary>The words of the table's titles and headings, by which next quarter's table is known for the same one.</summary>
    public string Wording { get; init; } = "";

    /// <summary>True for payment rows read with no date: the end of the last payment's quarter was assumed.</summary>
    public bool CompletenessIsAssumed { get; init; }

    /// <summary>Why the data cannot be stored as it was read, or null if it can.</summary>
    public string? ObstacleToStoring =>
        !Data.IsDated ? "The origins have no dates. Give the date of the last diagonal with --date, such as --date 2025-12-31."
        : CompletenessIsAssumed ? "Payment rows cannot say through which date they are complete. Give that date with --date."
        : null;
}
