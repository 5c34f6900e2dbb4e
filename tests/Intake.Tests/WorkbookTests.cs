using System.Globalization;
using ClosedXML.Excel;
using ReserveRisk.Claims;
using static ReserveRisk.Intake.Tests.Example;

namespace ReserveRisk.Intake.Tests;

public sealed class WorkbookTests
{
    [Fact]
    public void An_xls_file_is_read() => AssertIsExample(Assert.Single(ReadAll(XlsFile.Of("Paid claims\n" + Wide())).Lines).Data);

    [Fact]
    public void A_blank_in_an_xls_file_may_be_an_error_and_is_named() =>
        Assert.Equal(
            ["2018:3"],
            ReadAll(XlsFile.Of(Wide().Replace("2105900", "")))
                .Lines[0]
                .Notices.Single(notice => notice.Code == "blank-or-error")
                .Cells);

    [Fact]
    public void Each_sheet_with_a_triangle_is_a_line()
    {
        var payments = Long("loss_date,payment_date,amount", (i, j) =>
            $"{2018 + i}-02-03,{2018 + i + j}-11-05,{Increment(i, j)}");
        var book = Book(
            ("Notes", "Reserving pack"),
            ("Motor", Wide()),
            ("Home", payments),
            ("Premiums", Wide()),
            ("Total", Wide()));

        var lines = ReadAll(book).Lines;

        Assert.Equal(["Motor", "Home"], lines.Select(line => line.Name));
        Assert.All(lines, line => AssertIsExample(line.Data));
        Assert.Contains(lines[0].Notices, notice => notice.Message.Contains("Premiums") && notice.Message.Contains("Total"));
        Assert.Single(ReadAll(book, new() { Sheet = "home" }).Lines);
        Assert.Contains("\"Motor\"", Assert.Throws<BadInputException>(() => ReadAll(book, new() { Sheet = "Marine" })).Message);
    }

    [Fact]
    public void Sheets_of_paid_and_incurred_are_not_two_lines()
    {
        var book = Book(("Incurred", Wide(amount: (_, _) => "3000000")), ("Paid", Wide()));

        Assert.Contains("--sheet", Assert.Throws<BadInputException>(() => ReadAll(book)).Message);
        AssertIsExample(Assert.Single(ReadAll(book, new() { Value = "paid" }).Lines).Data);
    }

    [Fact]
    public void Errors_and_uncalculated_formulas_do_not_pass_for_blanks()
    {
        var book = Book(("Motor", Wide().Replace("2105900", "#REF!")), ("Home", Wide().Replace("1760950", "=1+1")));

        var faults = Assert.Throws<BadInputException>(() => ReadAll(book)).Faults;

        Assert.Collection(
            faults.Take(2),
            fault => Assert.StartsWith("Sheet \"Motor\": At row 3, column 5: \"#REF!\"", fault),
            fault => Assert.StartsWith("Sheet \"Home\": At row 5, column 4", fault));
    }

    [Fact]
    public void A_number_in_a_workbook_is_never_ambiguous() =>
        Assert.Equal(1.125, Rows(ReadAll(Book(("A", Wide().Replace("1100250", "1.125")))).Lines[0].Data)[0][0]);

    [Fact]
    public void A_workbook_cut_short_is_refused() =>
        Assert.Contains("damaged", Assert.Throws<BadInputException>(() => ReadAll(Book(("A", Wide()))[..2000])).Message);

    /// <summary>A workbook with each text's cells, typed as Excel would type them, from B2 on.</summary>
    public static byte[] Book(params (string Name, string Text)[] sheets)
    {
        using var book = new XLWorkbook();
        foreach (var (name, text) in sheets)
        {
            var sheet = book.AddWorksheet(name);
            foreach (var (row, line) in Split(text).Index())
            {
                foreach (var (column, cell) in line.Split(',').Index().Where(cell => cell.Item.Length > 0))
                {
                    Fill(sheet.Cell(row + 2, column + 2), cell);
                }
            }
        }

        using var stream = new MemoryStream();
        book.SaveAs(stream);
        return stream.ToArray();
    }

    private static void Fill(IXLCell cell, string text)
    {
        if (text[0] == '=')
        {
            cell.FormulaA1 = text;
            return;
        }

        cell.Value = text == "#REF!" ? XLError.CellReference
            : double.TryParse(text, CultureInfo.InvariantCulture, out var number) ? number
            : DateTime.TryParse(text, CultureInfo.InvariantCulture, out var date) ? date
            : text;
    }
}
