using ReserveRisk.Claims;
using ReserveRisk.Engine;

namespace ReserveRisk.Intake;

/// <summary>The lines that a file holds, in the order in which they first appear. There is at least one.</summary>
internal sealed record FileReading(IReadOnlyList<LineReading> Lines)
{
    public string? Sha256 { get; init; }
}

/// <summary>One line as read.</summary>
/// <param name="Name">From the columns of <see cref="ReadOptions.By"/>, the sheet if there are several, or else the file.</param>
/// <param name="Data">Its claims.</param>
/// <param name="Notices">The first, with the code <see cref="ReadAsCode"/>, says how the file was understood.</param>
internal sealed record LineReading(string Name, ClaimsData Data, IReadOnlyList<Notice> Notices)
{
    public const string ReadAsCode = "read-as";

    /// <summary>True for payment rows read with no date: the end of the last payment's quarter was assumed.</summary>
    public bool CompletenessIsAssumed { get; init; }

    /// <summary>Why the data cannot be stored as it was read, or null if it can.</summary>
    public string? ObstacleToStoring =>
        !Data.IsDated ? "The origins have no dates. Give the date of the last diagonal with --date, such as --date 2025-12-31."
        : CompletenessIsAssumed ? "Payment rows cannot say through which date they are complete. Give that date with --date."
        : null;
}
