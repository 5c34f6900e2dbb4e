using System.Globalization;

namespace ReserveRisk.Benchmarks.Calibration;

/// <summary>One company's line in the CAS Loss Reserve Database: ten accident years, each followed for ten years.</summary>
/// <param name="Company">Its group code.</param>
/// <param name="Line">Its line of business.</param>
/// <param name="Paid">Cumulative, by origin and age, each counted from 0.</param>
/// <param name="Incurred">Paid plus case reserves, in the same order.</param>
internal sealed record Square(int Company, string Line, double[][] Paid, double[][] Incurred)
{
    public const int FirstYear = 1988, Size = 10;

    public static List<Square> ReadAll()
    {
        Dictionary<(int, string), Square> squares = [];
        foreach (var file in new[] { "data/clrd.csv", "data/clrd_later.csv" })
        {
            var rows = File.ReadAllLines(Measure.Shared(file));
            var header = rows[0].Split(',');
            foreach (var fields in rows.Skip(1).Select(row => row.Split(',')))
            {
                // A company's name may hold commas, so the columns after it are counted from the end.
                double Number(string column) =>
                    double.Parse(fields[^(header.Length - Array.IndexOf(header, column))], CultureInfo.InvariantCulture);

                var (company, line) = (int.Parse(fields[0], CultureInfo.InvariantCulture), fields[^1]);
                if (!squares.TryGetValue((company, line), out var square))
                {
                    square = squares[(company, line)] = new Square(company, line, Unknown(), Unknown());
                }

                var (origin, age) = ((int)Number("AccidentYear") - FirstYear, (int)Number("DevelopmentLag") - 1);
                square.Paid[origin][age] = Number("CumPaidLoss");
                square.Incurred[origin][age] = Number("IncurLoss") - Number("BulkLoss");
            }
        }

        return [.. squares.Values];
    }

    private static double[][] Unknown() =>
        [.. Enumerable.Range(0, Size).Select(_ => Enumerable.Repeat(double.NaN, Size).ToArray())];
}
