using System.Globalization;
using ReserveRisk.Claims;
using ReserveRisk.Engine;

namespace ReserveRisk.Intake.Rates;

/// <param name="Date">Null if neither the file nor the user gave one.</param>
/// <param name="Rates">In order of maturity.</param>
internal sealed record CurveReading(DateOnly? Date, IReadOnlyList<SpotRate> Rates);

/// <summary>Reads spot curves from rows of maturity and rate, or of date, maturity and rate.</summary>
internal static class CurveFile
{
    private const int MostFaults = 10;

    // Past these, a rate with no % sign is likelier to be a percentage than a fraction.
    private const double LowestBare = -0.02, HighestBare = 0.25;

    private static readonly string[] RateWords = ["rate", "spot", "yield", "taux", "zins"];
    private static readonly string[] ShortUnits = ["month", "mois", "monat", "day", "jour", "tage"];

    /// <summary>One curve for each date in the file, oldest first.</summary>
    /// <param name="file">The file as the user named it.</param>
    /// <param name="folder">Where a relative name starts.</param>
    /// <param name="date">The one curve wanted, which is also the date of a file that gives none; null for all.</param>
    /// <exception cref="BadInputException">With the faults, by row.</exception>
    public static IReadOnlyList<CurveReading> Read(string file, string folder, DateOnly? date)
    {
        List<string> faults = [];
        var points = Points(FigureFile.Rows(Path.Combine(folder, file)), faults);
        CurveReading[] curves = [.. points
            .GroupBy(point => point.Date ?? date, point => point.Rate)
            .Where(curve => date is null || curve.Key == date)
            .OrderBy(curve => curve.Key)
            .Select(curve => new CurveReading(curve.Key, [.. curve.OrderBy(point => point.Maturity)]))];
        if (faults.Count == 0 && curves.Length == 0)
        {
            faults.Add(points.Count == 0 ? "There are no rows of rates." : $"There is no curve for {date:yyyy-MM-dd}.");
        }

        faults.AddRange(curves.SelectMany(curve => SpotCurve.Faults(curve.Rates)).Distinct());
        return faults.Count == 0
            ? curves
            : throw new BadInputException([.. faults.Take(MostFaults).Select(fault => $"{file}: {fault}")]);
    }

    private static List<(DateOnly? Date, SpotRate Rate)> Points(
        IReadOnlyList<(int Number, string[] Cells)> rows, List<string> faults)
    {
        var titles = rows.TakeWhile(row => row.Cells.All(cell => FigureFile.Number(cell.TrimEnd('Y', 'y')) is null)).ToList();
        var header = titles is [.., { Cells.Length: > 1 } last] ? last.Cells : ["", ""];
        var (maturityAt, rateAt) = Says(header[^2], RateWords) && !Says(header[^1], RateWords) ? (^1, ^2) : (^2, ^1);
        var isPercent = Says(header[rateAt], ["%", "percent"]);
        if (Says(header[maturityAt], ShortUnits))
        {
            faults.Add("Maturities must be in years.");
        }

        List<(DateOnly?, SpotRate)> points = [];
        foreach (var (number, cells) in rows.Skip(titles.Count))
        {
            var date = cells.Length == 3 ? DateOf(cells[0]) : null;
            if (cells.Length != rows[titles.Count].Cells.Length || cells.Length != (date is null ? 2 : 3)
                || FigureFile.Number(cells[maturityAt].TrimEnd('Y', 'y')) is not { } maturity
                || FigureFile.Number(cells[rateAt], isPercent) is not { } rate)
            {
                faults.Add(
                    $"row {number}: write years and a rate (5,0.031), after a date (2025-12-31) in all rows or none.");
            }
            else if (!isPercent && !cells[rateAt].EndsWith('%') && rate is < LowestBare or > HighestBare)
            {
                faults.Add(
                    $"row {number}: {cells[rateAt]} looks like a percentage. Write 3.1% or 0.031, or put % in the heading.");
            }
            else if (maturity != 0)
            {
                // A rate for no time at all discounts nothing.
                points.Add((date, new SpotRate(maturity, rate)));
            }
        }

        return points;
    }

    private static bool Says(string heading, string[] words) =>
        words.Any(word => heading.Contains(word, StringComparison.OrdinalIgnoreCase));

    // With slashes, only a day past the 12th tells which part is the month.
    private static DateOnly? DateOf(string cell)
    {
        static DateOnly? As(string cell, params string[] formats) =>
            DateOnly.TryParseExact(cell, formats, CultureInfo.InvariantCulture, DateTimeStyles.None, out var date) ? date : null;

        return As(cell, "yyyy-MM-dd", "d.M.yyyy") ?? (As(cell, "d/M/yyyy", "M/d/yyyy") is { Day: > 12 } plain ? plain : null);
    }
}
