using ReserveRisk.Claims;
using static ReserveRisk.Intake.Tests.Example;
using static ReserveRisk.Intake.Tests.WorkbookTests;

namespace ReserveRisk.Intake.Tests;

/// <summary>Case reserves or incurred amounts beside the payments, however the file holds them.</summary>
public sealed class OpenClaimsTests
{
    private static readonly string ReserveTable = Wide(amount: (i, j) => $"{Reserve(i, j)}");
    private static readonly string IncurredTable = Wide(amount: (i, j) => $"{Incurred(i, j)}");

    private static readonly string Columns = Long(
        "origin,age,paid,incurred,outstanding",
        (i, j) => $"{2018 + i},{j + 1},{Cumulative[i][j]},{Incurred(i, j)},{Reserve(i, j)}");

    [Fact]
    public void From_columns()
    {
        AssertHasBoth(Read(Columns, new() { Incurred = "incurred" }));
        AssertHasBoth(Read(Columns, new() { Value = "paid", CaseReserves = "outstanding" }));
        Assert.Null(Read(Columns, new() { Value = "paid" }).Data.Open);
    }

    [Fact]
    public void The_reading_can_be_pasted_back()
    {
        var stated = OptionText.Write(Read(Columns, new() { Incurred = "incurred" }).Reading);

        AssertHasBoth(Read(Columns, OptionText.Apply(stated, new())));
    }

    [Fact]
    public void Beside_increments_case_reserves_are_balances_and_incurred_amounts_are_as_they_look()
    {
        var text = Long(
            "origin,age,amount,os,reported", (i, j) => $"{2018 + i},{j + 1},{Increment(i, j)},{Reserve(i, j)},{Incurred(i, j)}");

        AssertHasBoth(Read(text, new() { Cumulative = false, Value = "amount", CaseReserves = "os" }));
        AssertHasBoth(Read(text, new() { Cumulative = false, Value = "amount", Incurred = "reported" }));
    }

    [Theory]
    [InlineData("measure=outstanding")]
    [InlineData("outstanding")]
    public void From_rows(string name)
    {
        var text = Long(
            "origin,age,measure,amount",
            (i, j) => $"{2018 + i},{j + 1},paid,{Cumulative[i][j]}\n{2018 + i},{j + 1},outstanding,{Reserve(i, j)}");

        AssertHasBoth(Read(text, new() { Where = ["measure=paid"], CaseReserves = name }));
    }

    [Fact]
    public void From_sheets_and_from_tables_with_titles()
    {
        var book = Book(("Paid", Wide()), ("Incurred", IncurredTable), ("Outstanding", ReserveTable));

        AssertHasBoth(Assert.Single(ReadAll(book, new() { Incurred = "Incurred" }).Lines));
        AssertHasBoth(Assert.Single(ReadAll(book, new() { Sheet = "Paid", CaseReserves = "Outstanding" }).Lines));
        AssertHasBoth(Read($"Paid\n{Wide()}\nCase reserves\n{ReserveTable}", new() { CaseReserves = "case reserves" }));
    }

    [Fact]
    public void Each_line_gets_its_own_sheet_and_one_with_none_is_told()
    {
        var book = Book(("Home paid", RoleTests.Unrelated), ("Motor paid", Wide()), ("Motor incurred", IncurredTable),
            ("Marine paid", Wide(amount: (i, j) => $"{(1 + (i * i)) * (3 + (j * (i + 1))) * 1000}")));
        var lines = ReadAll(book, new() { Incurred = "incurred", Cumulative = true }).Lines;

        AssertHasBoth(lines[1]);
        Assert.All([lines[0], lines[2]], line => Assert.Contains(line.Notices, notice => notice.Code == "open-claims-absent"));
    }

    [Fact]
    public void Beside_single_payments_only_movements_are_added_up()
    {
        static double Movement(int i, int j) => Reserve(i, j) - (j == 0 ? 0 : Reserve(i, j - 1));
        string Text(string heading) => Long(
            $"accident_date,payment_date,paid,{heading}",
            (i, j) => $"{2018 + i}-01-15,{2018 + i + j}-12-15,{Increment(i, j)},{Movement(i, j)}");
        var options = new ReadOptions { Date = Day("2023-12-31"), Value = "paid" };

        AssertHasBoth(Read(Text("reserve_movement"), options with { CaseReserves = "reserve_movement" }));
        Assert.Contains("balance", Refusal(Text("reserve"), options with { CaseReserves = "reserve" }));
    }

    [Fact]
    public void Mistaken_options_are_refused_with_the_cause()
    {
        Assert.Contains("not both", Refusal(Columns, new() { Incurred = "incurred", CaseReserves = "outstanding" }));
        Assert.Contains("--incurred \"nothing\"", Refusal(Columns, new() { Value = "paid", Incurred = "nothing" }));
        Assert.Contains("not case reserves", Refusal(Columns, new() { Value = "paid", CaseReserves = "incurred" }));
        Assert.Contains("beside paid", Refusal(Columns, new() { Value = "incurred", CaseReserves = "outstanding" }));
    }

    // The oldest claims are closed, so their case reserves are zero.
    private static double Reserve(int origin, int age) => age >= 4 ? 0 : (900_000 + (20_000 * origin)) / (1 << age);

    private static double Incurred(int origin, int age) => Cumulative[origin][age] + Reserve(origin, age);

    private static void AssertHasBoth(LineReading line)
    {
        var incurred = QuarterEnd.TriangleAt(line.Data, null, Measure.Incurred).OrThrow().Triangle;

        AssertIsExample(line.Data);
        Assert.All(Cells, cell => Assert.Equal(Incurred(cell.Origin, cell.Age), incurred[cell.Origin, cell.Age]));
        Assert.Single(line.Notices, notice => notice.Code == "read-beside");
        Assert.DoesNotContain(line.Notices, notice => notice.Code == "accumulation-doubtful");
    }
}
