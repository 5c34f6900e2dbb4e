using ClosedXML.Excel;

namespace ReserveRisk.Tests.Dashboard.Uploading;

public enum BookShape
{
    /// <summary>A sheet a line, with its incurred table under its paid one.</summary>
    Stacked,
    SideBySide,

    /// <summary>"Motor liability paid", "Motor liability incurred" and so on.</summary>
    SheetForEachTable,

    /// <summary>Sheets "Paid" and "Incurred", each with a titled table for every line.</summary>
    SheetForEachMeasure,

    /// <summary>As stacked, with no word to say which table is which.</summary>
    Untitled,
}

/// <summary>A reserving workbook of synthetic claims. Next year's has the same amounts and one more diagonal.</summary>
internal static class SyntheticBook
{
    public const int FirstYear = 2015;
    public const string Company = "Synthetic Insurance Ltd", Thin = "Product liability";

    public static IReadOnlyList<string> Lines { get; } = ["Motor liability", "Property", "Marine"];

    public static double Paid(string line, int origin, int age)
    {
        if (line == Thin)
        {
            return origin == 6 && age > 0 ? 11 : 0;
        }

        var random = new Random((line.Sum(letter => letter) * 100) + origin);
        var decay = line == "Property" ? 0.25 : 0.5 + (line.Length / 100.0);
        var first = 100 * line.Length * (0.5 + random.NextDouble());
        double PaidIn(int year) => first * Math.Pow(decay, year) * (0.8 + (0.4 * random.NextDouble()));
        return Math.Round(Enumerable.Range(0, age + 1).Sum(PaidIn));
    }

    public static double Incurred(string line, int origin, int age) =>
        Math.Round((0.9 * Paid(line, origin, age + 6)) + (0.1 * Paid(line, origin, age)))
        + (line == Thin && origin == 7 ? 20 : 0);

    public static string Write(ScratchFolder folder, int year, BookShape shape, IEnumerable<string>? lines = null)
    {
        using var book = new XLWorkbook();
        var cover = book.AddWorksheet("Cover");
        cover.Cell("A1").Value = Company;
        cover.Cell("A2").Value = "Synthetic amounts in EUR thousands, net of reinsurance";
        var size = year - FirstYear + 1;
        foreach (var (place, line) in (lines ?? Lines).Index())
        {
            foreach (var (index, measure) in new[] { "Paid", "Incurred" }.Index())
            {
                var asAt = $"as at 31 December {year}";
                var (name, row, column, title) = shape switch
                {
                    BookShape.Stacked => (line, index * (size + 4), 0, $"{measure} claims {asAt}"),
                    BookShape.SideBySide => (line, 0, index * (size + 3), $"Cumulative {measure.ToLowerInvariant()} claims"),
                    BookShape.SheetForEachTable => ($"{line} {measure.ToLowerInvariant()}", 0, 0, ""),
                    BookShape.SheetForEachMeasure => ($"{measure} {year}", place * (size + 4), 0, $"{line}, {asAt}"),
                    _ => (line, index * (size + 4), 0, ""),
                };
                var sheet = book.TryGetWorksheet(name, out var existing) ? existing : book.AddWorksheet(name);
                double Amount(int origin, int age) => index == 0 ? Paid(line, origin, age) : Incurred(line, origin, age);
                WriteTable(sheet.Cell(row + 1, column + 1), title, size, Amount);
            }
        }

        var path = folder.File($"Reserving {year}.xlsx");
        book.SaveAs(path);
        return path;
    }

    public static void WriteTable(IXLCell corner, string title, int size, Func<int, int, double> amount, int first = FirstYear)
    {
        corner.Value = title;
        corner.CellBelow().Value = "Accident year";
        for (var origin = 0; origin < size; origin++)
        {
            corner.CellBelow().CellRight(origin + 1).Value = 12 * (origin + 1);
            corner.CellBelow(origin + 2).Value = first + origin;
            for (var age = 0; age < size - origin; age++)
            {
                corner.CellBelow(origin + 2).CellRight(age + 1).Value = amount(origin, age);
            }
        }
    }
}
