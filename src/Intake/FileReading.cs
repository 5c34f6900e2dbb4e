using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Roles;

namespace ReserveRisk.Intake;

/// <summary>The lines that a file holds, in the order in which they first appear. There is at least one.</summary>
internal sealed record FileReading(IReadOnlyList<LineReading> Lines)
{
    public string? Sha256 { get; init; }
}

/// <summary>Where a text stands, from the nearest to a line's amounts to the farthest.</summary>
internal enum TitlePlace
{
    LineName,
    Table,
    SheetName,

    /// <summary>Over the sheet's first table, and so perhaps over all of them.</summary>
    SheetTop,

    /// <summary>On a sheet with no table, such as a cover.</summary>
    Notes,
    FileName,
}

/// <summary>A text that describes a line's amounts.</summary>
internal sealed record Title(TitlePlace Place, string Text);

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

    /// <summary>The texts that may say what the line is and in what money, the nearest first.</summary>
    public IReadOnlyList<Title> Titles { get; init; } = [];

    /// <summary>Where its amounts stand in the file, the payments first.</summary>
    public IReadOnlyList<TableRead> Tables { get; init; } = [];

    /// <summary>Empty unless its tables were picked one by one.</summary>
    public IReadOnlyList<TablePick> Picks { get; init; } = [];

    /// <summary>True for payment rows read with no date: the end of the last payment's quarter was assumed.</summary>
    public bool CompletenessIsAssumed { get; init; }

    /// <summary>Why the data cannot be stored as it was read, or null if it can.</summary>
    public string? ObstacleToStoring =>
        !Data.IsDated ? "The origins have no dates. Give the date of the last diagonal with --date, such as --date 2025-12-31."
        : CompletenessIsAssumed ? "Payment rows cannot say through which date they are complete. Give that date with --date."
        : null;
}
