using ReserveRisk.Valuing.Capital;

namespace ReserveRisk.Pipeline.Review.Findings;

/// <summary>Each line's part of the company's SCR, by which findings are ranked.</summary>
/// <param name="ByLine">From 0 to 1, for the lines that are in the total.</param>
internal sealed record LineShares(IReadOnlyDictionary<string, double> ByLine)
{
    /// <summary>By the allocated SCR. A run that has none, as with no simulation, goes by the best estimates.</summary>
    public static LineShares Of(TotalResult total) => total.Lines.Any(line => line.AllocatedScr > 0)
        ? By(total, line => line.AllocatedScr ?? 0)
        : OfBestEstimate(total);

    public static LineShares OfBestEstimate(TotalResult total) => By(total, line => line.BestEstimate);

    public Finding OnLine(string line, string code, string message, bool needsReason) =>
        OnLines([line], code, message, needsReason);

    /// <summary>With no lines, the finding concerns the run as a whole.</summary>
    public Finding OnLines(IReadOnlyList<string> lines, string code, string message, bool needsReason) =>
        new(code, lines is [var only] ? only : null, message, needsReason) { Lines = lines, Share = ShareOf(lines) };

    public double? ShareOf(IReadOnlyList<string> lines)
    {
        if (lines.Count == 0)
        {
            return 1;
        }

        return lines.All(ByLine.ContainsKey) ? Math.Min(1, lines.Sum(line => ByLine[line])) : null;
    }

    // A line that lowers the total matters by its size too.
    private static LineShares By(TotalResult total, Func<LineShare, double> amount)
    {
        var whole = total.Lines.Sum(line => Math.Abs(amount(line)));
        return new(total.Lines.ToDictionary(line => line.Name, line => whole > 0 ? Math.Abs(amount(line)) / whole : 0));
    }
}
