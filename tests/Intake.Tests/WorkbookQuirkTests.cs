using System.IO.Compression;
using System.Text;
using ReserveRisk.Claims;
using static ReserveRisk.Intake.Tests.Example;

namespace ReserveRisk.Intake.Tests;

/// <summary>Sound files that programs other than Excel write, or that people have left marks in.</summary>
public sealed class WorkbookQuirkTests
{
    private const string Main = "http://schemas.openxmlformats.org/spreadsheetml/2006/main";
    private const string Package = "http://schemas.openxmlformats.org/package/2006/relationships";
    private const string Links = "http://schemas.openxmlformats.org/officeDocument/2006/relationships";

    [Theory]
    [InlineData("true", "1904-01-01")]
    [InlineData("1", "1904-01-01")]
    [InlineData("false", "1899-12-30")]
    [InlineData("0", "1899-12-30")]
    public void Dates_count_from_the_day_that_the_workbook_names(string from1904, string dayZero)
    {
        string Date(int year, int month) =>
            $"""<c s="1"><v>{new DateOnly(year, month, 5).DayNumber - Day(dayZero).DayNumber}</v></c>""";
        var payments = Cells.Select(cell =>
            $"<row>{Date(2018 + cell.Origin, 2)}{Date(2018 + cell.Origin + cell.Age, 12)}"
            + $"<c><v>{Increment(cell.Origin, cell.Age)}</v></c></row>");
        var rows = $"<row>{Text("loss_date")}{Text("payment_date")}{Text("amount")}</row>{string.Concat(payments)}";

        var data = Assert.Single(ReadAll(Book($"date1904=\"{from1904}\"", rows)).Lines).Data;

        AssertIsExample(data);
        Assert.Equal(["2018", "2019", "2020", "2021", "2022", "2023"], Triangle(data).Origins);
    }

    [Theory]
    [InlineData("""<c r="XFD7" s="1"/>""", "")]
    [InlineData("", """<row r="1048576"><c r="XFD1048576" s="1"/></row>""")]
    [InlineData("", """<row r="1048576"><c r="A1048576" t="inlineStr"><is><t>end</t></is></c></row>""")]
    [InlineData("", """<row r="20000"><c r="XFD20000" t="inlineStr"><is><t>x</t></is></c></row>""")]
    [InlineData("""<c r="XFD7" t="inlineStr"><is><t>checked</t></is></c>""", "")]
    public void A_stray_cell_far_from_the_table_does_no_harm(string inLastRow, string below)
    {
        var rows = ExampleRows()[..^"</row>".Length] + inLastRow + "</row>" + below;
        var notes = $"""<row r="7">{Text("Notes")}{inLastRow}</row>{below}""";

        AssertIsExample(Assert.Single(ReadAll(Book("", rows, notes)).Lines).Data);
    }

    [Theory]
    [InlineData("xl/workbook.bin", "xlsb")]
    [InlineData("content.xml", "OpenDocument")]
    [InlineData("Index/Document.iwa", "Numbers")]
    [InlineData("word/document.xml", "Word")]
    [InlineData("my workbook.xlsx", "zip archive")]
    public void An_archive_of_another_kind_is_named(string part, string kind) => AssertIsNamed(kind, Zip((part, "content")));

    [Fact]
    public void A_strict_workbook_is_named() => AssertIsNamed(
        "Strict", Zip(("xl/workbook.xml", """<workbook xmlns="http://purl.oclc.org/ooxml/spreadsheetml/main"/>""")));

    [Fact]
    public void An_old_office_document_with_no_workbook_is_named()
    {
        var bytes = XlsFile.Of(Wide());
        Encoding.Unicode.GetBytes("Document").CopyTo(bytes, bytes.AsSpan().IndexOf(Encoding.Unicode.GetBytes("Workbook")));

        AssertIsNamed("Office document", bytes);
    }

    [Theory]
    [InlineData("%PDF-1.7\n", "PDF")]
    [InlineData("PAR1\u0015\u0004", "Parquet")]
    [InlineData("SQLite format 3\0", "SQLite")]
    [InlineData("\0\u0001\0\0Standard ACE DB", "Access")]
    [InlineData("7z\u00BC\u00AF'\u001C", "compressed")]
    [InlineData("BZh91AY&SY", "compressed")]
    public void A_file_of_another_kind_is_named(string head, string kind) => AssertIsNamed(kind, Encoding.Latin1.GetBytes(head));

    private static void AssertIsNamed(string kind, byte[] file)
    {
        var message = Assert.Throws<BadInputException>(() => ReadAll(file)).Message;
        Assert.Contains(kind, message);
        Assert.DoesNotContain("damaged", message);
    }

    private static string Text(string text) => $"""<c t="inlineStr"><is><t>{text}</t></is></c>""";

    private static string ExampleRows()
    {
        static string Cell(string text) => text == "origin" ? Text(text) : $"<c><v>{text}</v></c>";
        var rows = Split(Wide()).Select(line => line.Split(',', StringSplitOptions.RemoveEmptyEntries).Select(Cell));
        return string.Concat(rows.Select(cells => $"<row>{string.Concat(cells)}</row>"));
    }

    /// <summary>The smallest workbook with these sheets' rows. Style 1 is a date.</summary>
    private static byte[] Book(string properties, params string[] sheets)
    {
        string Each(Func<int, string> part) => string.Concat(Enumerable.Range(1, sheets.Length).Select(part));
        var names = Each(n => $"""<sheet name="Sheet{n}" sheetId="{n}" r:id="r{n}"/>""");
        var links = Each(n => $"""<Relationship Id="r{n}" Type="{Links}/worksheet" Target="worksheets/sheet{n}.xml"/>""");
        return Zip(
        [
            ("xl/workbook.xml",
                $"""<workbook xmlns="{Main}" xmlns:r="{Links}"><workbookPr {properties}/><sheets>{names}</sheets></workbook>"""),
            ("xl/_rels/workbook.xml.rels",
                $"""<Relationships xmlns="{Package}">{links}</Relationships>"""),
            ("xl/styles.xml",
                $"""<styleSheet xmlns="{Main}"><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>"""),
            .. sheets.Select((rows, index) => (
                $"xl/worksheets/sheet{index + 1}.xml",
                $"""<worksheet xmlns="{Main}"><sheetData>{rows}</sheetData></worksheet>""")),
        ]);
    }

    private static byte[] Zip(params (string Name, string Content)[] parts)
    {
        using var stream = new MemoryStream();
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Create, leaveOpen: true))
        {
            foreach (var (name, content) in parts)
            {
                using var writer = new StreamWriter(archive.CreateEntry(name).Open());
                writer.Write(content);
            }
        }

        return stream.ToArray();
    }
}
