using MathNet.Numerics.Statistics;
using ReserveRisk.Engine;

namespace ReserveRisk.Claims.Checks;

/// <summary>Finds lines that hold the same claims, which the company's total would count twice.</summary>
internal static class DuplicateLines
{
    public const string Code = "duplicate-line";

    // The work grows with the square of the lines, and beyond so many the rest are each a small part of the company.
    private const int LargestLinesCompared = 200;
    private const int FewestCells = 6;
    private const int FewestCellsForNoise = 28;
    private const double ShareOfCellsAlike = 0.8;

    /// <summary>A warning for each group of lines. Its cells are their names.</summary>
    public static IReadOnlyList<Notice> Among(IEnumerable<YearlyPayments> all)
    {
        var lines = all.Where(line => line.Size > 0).OrderByDescending(line => line.Size)
            .ThenBy(line => line.Name, StringComparer.Ordinal).Take(LargestLinesCompared).ToList();
        List<Notice> notices = [];
        for (var place = 0; place < lines.Count; place++)
        {
            var line = lines[place];
            var copies = lines[(place + 1)..].FindAll(other => IsMultiple(line.Paid, other.Paid));
            lines.RemoveAll(copies.Contains);
            if (copies.Count > 0)
            {
                notices.Add(Warning("These lines have the same payments, or fixed multiples of them", line, copies));
            }
        }

        foreach (var (place, line) in lines.Index())
        {
            var smaller = lines[(place + 1)..].FindAll(other => FitsWithin(other, line));
            if (PartsOf(line, smaller) is { } parts)
            {
                notices.Add(Warning($"Line {line.Name} is the sum of other lines", line, parts));
            }
            else if (smaller.FindAll(other => SharesCells(line, other) || SharesNoise(line, other)) is [_, ..] contained)
            {
                notices.Add(Warning($"Line {line.Name} appears to contain another line's payments", line, contained));
            }
        }

        return notices;
    }

    private static Notice Warning(string found, YearlyPayments line, List<YearlyPayments> others) => Notice
        .Warning(Code, $"{found}, so the same claims may count twice. If they do, retire a line with `reserverisk retire`.")
        .At(others.Prepend(line).Select(each => each.Name).Order(StringComparer.Ordinal));

    /// <summary>The cells that both know, and in which at least one has a payment.</summary>
    private static List<(double First, double Second)> Common(double[] first, double[] second) =>
        [.. first.Zip(second).Where(cell => double.IsFinite(cell.First + cell.Second) && cell != (0, 0))];

    /// <summary>A copy may be in another unit or currency, or a quota share, and a few of its cells may be restated.</summary>
    private static bool IsMultiple(double[] larger, double[] smaller)
    {
        var cells = Common(larger, smaller);
        if (cells.Count < FewestCells)
        {
            return false;
        }

        // Weighing by size keeps the rounding of small cells from hiding a copy.
        var multiple = cells.OrderByDescending(cell => Math.Abs(cell.First)).Take(FewestCells)
            .Select(cell => cell.Second / cell.First).Median();
        var alike = cells.FindAll(cell => Math.Abs(cell.Second - (multiple * cell.First)) < 0.005 * Math.Abs(cell.Second));
        return alike.Count >= FewestCells
            && alike.Sum(cell => Math.Sqrt(Math.Abs(cell.First)))
                >= ShareOfCellsAlike * cells.Sum(cell => Math.Sqrt(Math.Abs(cell.First)));
    }

    /// <summary>Recoveries on the rest of the whole can leave a few of its cells below the part's.</summary>
    private static bool FitsWithin(YearlyPayments part, YearlyPayments whole)
    {
        var cells = Common(whole.Paid, part.Paid);
        var excess = cells.Where(cell => cell.Second > 0).Sum(cell => Math.Max(0, cell.Second - cell.First));
        return cells.Count >= FewestCells && excess <= 0.02 * part.Size;
    }

    /// <summary>Two or more of the candidates that add up to the line, cell by cell; null if there are none.</summary>
    private static List<YearlyPayments>? PartsOf(YearlyPayments whole, List<YearlyPayments> candidates)
    {
        // Every choice among the largest few is tried, and all of them together.
        const int MostChosenFrom = 12;
        double Total(YearlyPayments line) => line.Paid.Where((paid, cell) => double.IsFinite(paid + whole.Paid[cell])).Sum();

        var target = Total(whole);
        List<(double Total, int Members)> choices = [(0, 0)];
        foreach (var (place, total) in candidates.Take(MostChosenFrom).Select(Total).Index())
        {
            choices.AddRange(choices.ConvertAll(choice => (choice.Total + total, choice.Members | (1 << place))));
        }

        return choices.Where(choice => Math.Abs(choice.Total - target) <= 0.002 * Math.Abs(target))
            .OrderBy(choice => Math.Abs(choice.Total - target))
            .Select(choice => candidates.Take(MostChosenFrom).Where((_, place) => (choice.Members & (1 << place)) != 0).ToList())
            .Append(candidates)
            .FirstOrDefault(parts => parts.Count > 1 && AddUpTo(whole, parts));
    }

    private static bool AddUpTo(YearlyPayments whole, List<YearlyPayments> parts)
    {
        var cells = Common(whole.Paid, [.. whole.Paid.Select((_, cell) => parts.Sum(part => part.Paid[cell]))]);
        return cells.Count >= FewestCells
            && cells.Sum(cell => Math.Abs(cell.First - cell.Second)) <= 0.002 * cells.Sum(cell => Math.Abs(cell.First));
    }

    /// <summary>Where the rest of the whole paid nothing, the two agree exactly. Small amounts can do so by chance.</summary>
    private static bool SharesCells(YearlyPayments whole, YearlyPayments part) =>
        Common(whole.Paid, part.Paid).Count(cell => cell.First == cell.Second && cell.First >= 100) >= FewestCells;

    /// <summary>
    /// A part's chance movements show in the whole one for one. Lines that only suffer the same weather move in proportion to
    /// their sizes, and less closely.
    /// </summary>
    private static bool SharesNoise(YearlyPayments whole, YearlyPayments part)
    {
        double[] Standardised(double[] noise) => [.. noise.Zip(whole.Expected, (each, expected) => each / Math.Sqrt(expected))];

        var cells = Common(Standardised(whole.Noise), Standardised(part.Noise));
        if (cells.Count < FewestCellsForNoise)
        {
            return false;
        }

        var slope = cells.Sum(cell => cell.First * cell.Second) / cells.Sum(cell => cell.Second * cell.Second);
        if (slope is not (> 0.75 and < 1.3))
        {
            return false;
        }

        // By ranks, so that one large loss to both lines is not enough. Fisher's z has a variance of 1/n.
        var correlation = Correlation.Spearman(cells.Select(cell => cell.First), cells.Select(cell => cell.Second));
        return correlation > 0.6 && Math.Atanh(correlation) * Math.Sqrt(cells.Count) > 6.5;
    }
}
