using System.Text.RegularExpressions;
using ReserveRisk.Claims;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Audit;

/// <summary>A line of a stored run, by what tells whether a correction concerns it.</summary>
/// <param name="Assumptions">As the run stored them.</param>
/// <param name="Result">As the run stored it.</param>
/// <param name="Dated">Its triangle; null if its data gave none.</param>
internal sealed record StoredLine(LineAssumptions Assumptions, LineResult Result, DatedTriangle? Dated);

/// <summary>The total of a stored run, with what went into it.</summary>
internal sealed record StoredTotal(
    TotalResult Result, IReadOnlyList<StoredLine> Lines, CompanyAssumptions Company, DateOnly Date);

/// <summary>
/// A wrong result that a release put right. It explains a difference only where it says that it does: in the lines that it
/// touches, in their total, and in the figures that it moves.
/// </summary>
/// <param name="CalculationVersion">The first version of the calculation that has it right.</param>
/// <param name="Description">What was wrong, and for which lines.</param>
internal sealed record Correction(int CalculationVersion, string Description)
{
    public Func<StoredLine, bool> TouchesLine { get; init; } = _ => false;

    /// <summary>For a correction that moves the total even where it touches no line.</summary>
    public Func<StoredTotal, bool> TouchesTotal { get; init; } = _ => false;

    /// <summary>A pattern for the JSON paths of the figures that it moves; null for any figure and any vector.</summary>
    public string? Figures { get; init; }

    public bool Moves(string where) => Figures is null || Regex.IsMatch(where, Figures, RegexOptions.IgnoreCase);
}
