using static System.FormattableString;

namespace ReserveRisk.Engine;

/// <summary>The law that joins the lines' ranks.</summary>
public enum Copula
{
    /// <summary>Extreme losses become independent far enough out in the tail.</summary>
    Gaussian,

    /// <summary>Extreme losses come together, the more so the fewer the degrees of freedom.</summary>
    StudentT,
}

/// <summary>
/// How lines move together. The default is a Gaussian copula with the regulation's correlations between segments, and 1 within a
/// segment. The non-life total, the health total and each line with no segment are then added rank by rank.
/// </summary>
public sealed record Dependence
{
    private const double DefaultDegrees = 4;
    private const double MostDegrees = 1000;

    /// <summary>The copula.</summary>
    public Copula Copula { get; init; }

    /// <summary>Of the Student-t copula, from 1 to 1,000; 4 by default.</summary>
    public double? DegreesOfFreedom { get; init; }

    /// <summary>One correlation between every pair of lines, whatever their segments.</summary>
    public double? Correlation { get; init; }

    /// <summary>A correlation for each pair of lines, whatever their segments.</summary>
    public CorrelationMatrix? Matrix { get; init; }

    /// <summary>Departures from the regulation's correlations between segments.</summary>
    public IReadOnlyList<SegmentCorrelation> SegmentCorrelations { get; init; } = [];

    internal double Degrees => DegreesOfFreedom ?? DefaultDegrees;

    /// <summary>The same copula, with one correlation between all lines in place of any others.</summary>
    public Dependence WithOne(double correlation) =>
        this with { Correlation = correlation, Matrix = null, SegmentCorrelations = [] };

    /// <summary>What is wrong with these settings whatever the lines, each with its remedy.</summary>
    public IEnumerable<string> Faults()
    {
        if (!Enum.IsDefined(Copula))
        {
            yield return "The copula must be Gaussian or Student-t.";
        }

        if (DegreesOfFreedom is not null && Copula != Copula.StudentT)
        {
            yield return "Degrees of freedom belong to the Student-t copula. Choose it, or leave them out.";
        }

        if (Degrees is not (>= 1 and <= MostDegrees))
        {
            yield return Invariant($"The degrees of freedom must be from 1 to {MostDegrees}.");
        }

        if (Correlation is not (null or (>= -1 and <= 1)))
        {
            yield return "The correlation must be from -1 to 1, such as 0.25.";
        }

        if (Correlation is not null && Matrix is not null)
        {
            yield return "Give one correlation or a matrix, not both.";
        }

        foreach (var fault in (Matrix?.Faults() ?? []).Concat(SegmentCorrelation.Faults(SegmentCorrelations)))
        {
            yield return fault;
        }
    }
}

/// <summary>Correlations between lines. It may be singular, and may name lines that are absent.</summary>
/// <param name="Lines">The names of its rows and columns.</param>
/// <param name="Rows">Symmetric and positive semi-definite, with 1 on the diagonal.</param>
public sealed record CorrelationMatrix(IReadOnlyList<string> Lines, IReadOnlyList<IReadOnlyList<double>> Rows)
{
    internal const int MostLines = 1000;

    // A spreadsheet can compute the two halves of a matrix with different rounding.
    private const double Rounding = 1e-9;

    internal double this[int row, int column] => row == column ? 1 : (Rows[row][column] + Rows[column][row]) / 2;

    internal IEnumerable<string> Faults()
    {
        if (Lines is not { Count: > 0 and <= MostLines } || Lines.Distinct().Count() < Lines.Count)
        {
            return [Invariant($"A correlation matrix names from 1 to {MostLines:N0} lines, each once.")];
        }

        if (Rows?.Count != Lines.Count || Rows.Any(row => row?.Count != Lines.Count))
        {
            return [$"The correlation matrix names {Lines.Count} lines, so it needs as many rows, each with as many figures."];
        }

        var all = Enumerable.Range(0, Lines.Count);
        return all.SelectMany(row => all.Select(column => CellFault(row, column)))
            .FirstOrDefault(fault => fault is not null) is { } first
            ? [first]
            : CorrelationRoot.Faults(Lines, (row, column) => this[row, column]);
    }

    private string? CellFault(int row, int column) => Rows[row][column] switch
    {
        var value when row == column && !(Math.Abs(value - 1) <= Rounding) =>
            Invariant($"The correlation of {Lines[row]} with itself must be 1, not {value}."),
        var value when row != column && !(Math.Abs(value) <= 1) =>
            Invariant($"The correlation of {Lines[row]} with {Lines[column]} must be from -1 to 1, not {value}."),
        var value when Math.Abs(value - Rows[column][row]) > Rounding => Invariant(
            $"The matrix is not symmetric: {Lines[row]} with {Lines[column]} is both {value} and {Rows[column][row]}."),
        _ => null,
    };
}
