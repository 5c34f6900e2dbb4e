using System.Globalization;
using ClosedXML.Excel;

namespace ReserveRisk.Tests.Dashboard.Uploading;

internal sealed record CasCell(string Line, int Year, int Lag, double Paid, double CaseIncurred);

/// <summary>A company of the CAS loss reserve database as a workbook, with a sheet for each line.</summary>
internal static class CasBook
{
    /// <summary>The code of a company with five lines, of which one is too thin to value.</summary>
    public const string FiveLines = "7080";

    private const int FirstYear = 1988, Years = 10;

    public static ILookup<string, CasCell> Companies() =>
        File.ReadLines(Checkout.Shared("data/clrd.csv")).Skip(1).Select(row => row.Split(',')).ToLookup(row => row[0], row =>
        {
            // Counted from the end, since a name may hold a comma.
            int Number(Index place) => int.Parse(row[place], CultureInfo.InvariantCulture);
            return new CasCell(row[^1], Number(^12), Number(^10), Number(^8), Number(^9) - Number(^7));
        });

    public static string Write(ScratchFolder folder, IEnumerable<CasCell> company)
    {
        using var book = new XLWorkbook();
        foreach (var line in company.GroupBy(cell => cell.Line))
        {
            var sheet = book.AddWorksheet(line.Key);
            var cells = line.ToDictionary(cell => (cell.Year - FirstYear, cell.Lag - 1));
            sheet.Cell("A1").Value = "Schedule P as at 31 December 1997, net of reinsurance ($000)";
            SyntheticBook.WriteTable(sheet.Cell("A3"), "Cumulative paid losses", Years, (o, a) => cells[(o, a)].Paid, FirstYear);
            SyntheticBook.WriteTable(
                sheet.Cell("A17"), "Case-incurred losses", Years, (o, a) => cells[(o, a)].CaseIncurred, FirstYear);
        }

        book.SaveAs(folder.File("Schedule P 1997.xlsx"));
        return folder.File("Schedule P 1997.xlsx");
    }
}
