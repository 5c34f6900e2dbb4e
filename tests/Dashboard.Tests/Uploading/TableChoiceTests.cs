using ReserveRisk.Claims;
using ReserveRisk.Intake;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Tests.Dashboard.Uploading;

public sealed class TableChoiceTests : IDisposable
{
    private readonly ScratchFolder folder = new();
    private readonly Store store;

    public TableChoiceTests() => store = Stores.Open(folder.File("store.db"));

    public void Dispose()
    {
        store.Dispose();
        folder.Dispose();
    }

    [Theory]
    [InlineData(BookShape.Stacked)]
    [InlineData(BookShape.SideBySide)]
    [InlineData(BookShape.SheetForEachTable)]
    [InlineData(BookShape.SheetForEachMeasure)]
    public void Titled_tables_of_several_lines_import_in_one_go_this_year_and_next(BookShape shape)
    {
        var first = Reading(SyntheticBook.Write(folder, 2024, shape)).Read(store, null);
        Assert.Equal(SyntheticBook.Lines, Save(first).Select(line => line.Name));

        var next = Reading(SyntheticBook.Write(folder, 2025, shape, SyntheticBook.Lines.Reverse())).Read(store, null);

        Assert.All(first.Lines.Concat(next.Lines), line => HasAmountsOf(line.Name, line));
        Assert.Equal([2, 2, 2], Save(next).Select(line => line.Version));
        Assert.All(next.Lines, line => Assert.Contains(line.Notices, notice => notice.Code == "tables-as-before"));
    }

    [Fact]
    public void Roles_and_names_that_the_user_gave_hold_for_next_years_workbook()
    {
        var reading = Reading(SyntheticBook.Write(folder, 2024, BookShape.Untitled));
        Assert.Throws<BadInputException>(() => reading.Read(store, null));
        var picks = reading.Tables.Index().Where(each => each.Item.Sheet != "Marine").Select(each =>
            new TablePick(each.Item.Key, each.Index % 2 == 0 ? Role.Paid : Role.Incurred, $"UK {each.Item.Line}"));
        Save(reading.Read(store, [.. picks]));

        var next = Reading(SyntheticBook.Write(folder, 2025, BookShape.Untitled, [.. SyntheticBook.Lines, "Legal expenses"]))
            .Read(store, null);

        Assert.Equal(["UK Motor liability", "UK Property"], next.Lines.Select(line => line.Name).Order());
        Assert.All(next.Lines, line => HasAmountsOf(line.Name[3..], line));
        var unread = next.Lines[0].Notices.Single(notice => notice.Code == "tables-new");
        Assert.Equal(["Legal expenses A2:L13", "Legal expenses A17:L28"], unread.Cells);
        Assert.DoesNotContain(Save(next).SelectMany(line => line.Notices), notice => notice.Code == "data-restated");
    }

    [Fact]
    public void A_line_that_is_new_in_next_years_workbook_joins_the_others()
    {
        Save(Reading(SyntheticBook.Write(folder, 2024, BookShape.Stacked)).Read(store, null));

        var next = Reading(SyntheticBook.Write(folder, 2025, BookShape.Stacked, [.. SyntheticBook.Lines, SyntheticBook.Thin]));

        Assert.Equal(SyntheticBook.Thin, Save(next.Read(store, null)).Single(line => line.Change == ImportChange.New).Name);
    }

    [Fact]
    public void Another_lines_file_of_the_same_shape_does_not_go_onto_the_first()
    {
        string Book(string name, string line, int year)
        {
            var path = SyntheticBook.Write(folder, year, BookShape.SheetForEachTable, [line]);
            using var book = new ClosedXML.Excel.XLWorkbook(path);
            (book.Worksheet(2).Name, book.Worksheet(3).Name) = ("Paid", "Incurred");
            book.SaveAs(folder.File(name));
            return folder.File(name);
        }

        Save(Reading(Book("marine 2024.xlsx", "Marine", 2024), line: "Marine").Read(store, null));

        Assert.Equal("property 2024", Reading(Book("property 2024.xlsx", "Property", 2024)).Read(store, null).Lines[0].Name);
        Assert.Equal("Marine", Reading(Book("marine 2025.xlsx", "Marine", 2025)).Read(store, null).Lines[0].Name);
    }

    [Fact]
    public void A_line_that_the_command_imported_keeps_its_name()
    {
        var path = SyntheticBook.Write(folder, 2024, BookShape.SheetForEachTable);
        Save(ClaimsImport.Read(path, new() { Incurred = "incurred" }, null, Site.Cancellation));

        var next = Reading(SyntheticBook.Write(folder, 2025, BookShape.SheetForEachTable)).Read(store, null);

        Assert.Equal([2, 2, 2], Save(next).Select(line => line.Version));
    }

    [Theory]
    [InlineData("Paid", "Paid", "has 2 tables of paid claims")]
    [InlineData("Incurred", "CaseReserves", "has no table of paid claims")]
    [InlineData("Paid", "CaseReserves", "not case reserves")]
    public void Roles_that_make_no_line_are_refused(string first, string second, string why)
    {
        var reading = Reading(SyntheticBook.Write(folder, 2024, BookShape.Stacked));
        var picks = reading.Tables.Zip([first, second], (table, role) => new TablePick(table.Key, Enum.Parse<Role>(role), "a"));

        Assert.Contains(why, Assert.Throws<BadInputException>(() => reading.Read(store, [.. picks])).Message);
    }

    [Fact]
    public void A_role_that_contradicts_the_title_gets_a_warning()
    {
        var reading = Reading(SyntheticBook.Write(folder, 2024, BookShape.Stacked));

        var import = reading.Read(store, [new(reading.Tables[1].Key, Role.Paid, "a")]);

        Assert.Contains(import.Lines[0].Notices, notice => notice.Code == "measure-doubtful");
    }

    private static UploadReading Reading(string path, string? line = null) =>
        new(path, new() { FileName = Path.GetFileName(path) }, line, Site.Cancellation);

    private static void HasAmountsOf(string name, LineReading line)
    {
        var incurred = QuarterEnd.TriangleAt(line.Data, null, Measure.Incurred).OrThrow();
        Assert.Equal(SyntheticBook.Paid(name, 2, 3), incurred.Paid!.Triangle.Row(2)[3]);
        Assert.Equal(SyntheticBook.Incurred(name, 2, 3), incurred.Triangle.Row(2)[3]);
    }

    private IReadOnlyList<ImportedLine> Save(ClaimsImport import) => import.Save(store, Actor.Unverified("Importer"));
}
