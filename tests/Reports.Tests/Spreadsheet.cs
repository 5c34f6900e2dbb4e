using System.Diagnostics;
using System.IO.Compression;
using System.Text;
using ClosedXML.Excel;
using DocumentFormat.OpenXml.Packaging;
using ExcelDataReader;
using OpenXml = DocumentFormat.OpenXml.Spreadsheet;

namespace ReserveRisk.Reports.Tests;

/// <summary>One sheet's saved values, as a program that does not calculate sees them. Rows and columns count from 0.</summary>
internal sealed record SavedSheet(string Name, IReadOnlyList<object?[]> Rows)
{
    public double LargestDifference => (double)Rows[1][1]!;

    public string Verdict => (string)Rows[1][2]!;

    /// <summary>The first column's text, which puts together the sentences that were cut into rows.</summary>
    public string Words => string.Join(' ', Rows.Select(row => row[0]).OfType<string>());

    /// <summary>The figure beside the first label of this text.</summary>
    public double this[string label] => (double)Rows[RowOf(label, 0)][1]!;

    /// <summary>The address of a cell in a titled block, by its row's label and its place among the block's columns.</summary>
    public string Address(string title, string label, int column) =>
        $"{XLHelper.GetColumnLetterFromNumber(2 + column)}{RowOf(label, RowOf(title, 0)) + 1}";

    private int RowOf(string label, int from) =>
        Enumerable.Range(from, Rows.Count - from).First(row => label.Equals(Rows[row][0]));
}

/// <summary>Reads workbooks, and has LibreOffice work them out again.</summary>
internal static class Spreadsheet
{
    /// <summary>Fails on a cell that holds an error, such as #DIV/0!.</summary>
    public static IReadOnlyList<SavedSheet> Read(byte[] workbook)
    {
        using var package = new ZipArchive(new MemoryStream(workbook));
        foreach (var part in package.Entries.Where(entry => entry.FullName.Contains("worksheets/sheet")))
        {
            using var xml = new StreamReader(part.Open());
            Assert.DoesNotContain(" t=\"e\"", xml.ReadToEnd());
        }

        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        using var reader = ExcelReaderFactory.CreateOpenXmlReader(new MemoryStream(workbook));
        List<SavedSheet> sheets = [];
        do
        {
            List<object?[]> rows = [];
            while (reader.Read())
            {
                var columns = Enumerable.Range(0, reader.FieldCount);
                rows.Add([.. columns.Select(column => reader.GetValue(column) is "" ? null : reader.GetValue(column))]);
            }

            sheets.Add(new(reader.Name, rows));
        }
        while (reader.NextResult());
        return sheets;
    }

    /// <summary>
    /// The workbook as LibreOffice works it out, after some inputs have been typed over. Every formula's saved result is
    /// taken out first, so none can come back unless it was calculated.
    /// </summary>
    public static IReadOnlyList<SavedSheet> Recalculate(
        byte[] workbook, params (string Sheet, string Address, double Value)[] edits)
    {
        var program = (Environment.GetEnvironmentVariable("PATH") ?? "").Split(Path.PathSeparator)
            .Select(folder => Path.Combine(folder, OperatingSystem.IsWindows() ? "soffice.com" : "soffice"))
            .FirstOrDefault(File.Exists);
        Prerequisite.Require(program is not null, "LibreOffice Calc (soffice) is not on the PATH.");

        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.File("book.xlsx"), workbook);
        Prepare(folder.File("book.xlsx"), edits);
        string[] arguments =
        [
            $"-env:UserInstallation={new Uri(folder.File("profile")).AbsoluteUri}", "--headless", "--convert-to", "xlsx",
            "--outdir", folder.File("out"), folder.File("book.xlsx"),
        ];
        using var office = Process.Start(new ProcessStartInfo(program, arguments) { RedirectStandardOutput = true })!;
        if (!office.WaitForExit(TimeSpan.FromMinutes(8)))
        {
            office.Kill(entireProcessTree: true);
            Assert.Fail("LibreOffice did not finish.");
        }

        return Read(File.ReadAllBytes(folder.File("out/book.xlsx")));
    }

    public static SavedSheet Of(this IEnumerable<SavedSheet> sheets, string subject) =>
        sheets.Single(sheet => $"Formulas for {subject}".Equals(sheet.Rows[0][0]));

    private static void Prepare(string path, (string Sheet, string Address, double Value)[] edits)
    {
        using var document = SpreadsheetDocument.Open(path, isEditable: true);
        var book = document.WorkbookPart!;
        foreach (var sheet in book.Workbook!.Descendants<OpenXml.Sheet>())
        {
            var cells = ((WorksheetPart)book.GetPartById(sheet.Id!)).Worksheet!.Descendants<OpenXml.Cell>().ToList();
            foreach (var cell in cells.Where(cell => cell.CellFormula is not null))
            {
                cell.CellValue = null;
                cell.DataType = null;
            }

            foreach (var edit in edits.Where(edit => edit.Sheet == sheet.Name))
            {
                var input = cells.Single(cell => cell.CellReference == edit.Address);
                Assert.Null(input.CellFormula);
                input.CellValue = new(edit.Value);
            }
        }
    }
}
