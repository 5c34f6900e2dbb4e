using ClosedXML.Excel;
using ReserveRisk.Claims;
using ReserveRisk.Intake.Roles;
using static ReserveRisk.Intake.Tests.Example;
using static ReserveRisk.Intake.Tests.WorkbookTests;

namespace ReserveRisk.Intake.Tests;

/// <summary>Nothing is taken for paid claims that is something else, and only different lines are added.</summary>
public sealed class RoleTests
{
    public static readonly string Reserves = Wide(amount: (i, j) => $"{Reserve(i, j)}");
    public static readonly string Incurred = Wide(amount: (i, j) => $"{Cumulative[i][j] + Reserve(i, j)}");
    public static readonly string Share =
        Wide(amount: (i, j) => $"{Math.Round(Cumulative[i][j] * (0.7 + (0.004 * ((i + j) % 3))))}");
    public static readonly string Unrelated = Wide(amount: (i, j) => $"{(300 + (170 * (i % 3))) * (j + 2) * 1000}");
    private static readonly string Fractions = Wide(amount: (i, j) => $"{Cumulative[i][j] / 3e6:0.000}");

    [Theory]
    [InlineData("Outstanding case reserves")]
    [InlineData("O/S")]
    [InlineData("Unpaid losses")]
    [InlineData("Provisions dossier/dossier")]
    [InlineData("Schadenrückstellungen")]
    [InlineData("Reservas de siniestros")]
    [InlineData("Riserve sinistri")]
    [InlineData("Reported but not settled")]
    public void Case_reserves_are_refused_alone_and_left_out_beside_the_claims(string title)
    {
        Assert.Contains("case reserves", Refusal($"{title}\n{Reserves}"));

        var text = $"{title}\n{Reserves}\nMotor\n{Wide()}";
        var line = Read(text);

        AssertIsExample(line.Data);
        Assert.Contains($"Left out: \"{title}\" (case reserves, by", line.Notices[0].Message);
        AssertPastes(text, line);
    }

    [Theory]
    [InlineData("Motor after XoL")]
    [InlineData("Motor après réassurance")]
    [InlineData("Motor nach Rückversicherung")]
    public void A_line_after_reinsurance_is_not_added_to_itself(string title) =>
        Assert.Contains("cannot be added", Refusal($"Motor\n{Wide()}\n{title}\n{Unrelated}", new() { By = ["title"] }));

    [Theory]
    [InlineData(1, null)]
    [InlineData(1, true)]
    [InlineData(12, null)]
    public void A_group_of_balances_under_a_meaningless_code_is_never_added_unnoticed(int paidGroups, bool? cumulative)
    {
        var rows =
            from code in Enumerable.Range(0, paidGroups + 1)
            from origin in Enumerable.Range(0, 9)
            from age in Enumerable.Range(0, 9 - origin)
            let size = 1000.0 * (7 + ((origin * (code + 2)) % 5))
            let amount = code == 0 ? size * Math.Pow(0.45, age) : size * (2 - Math.Pow(0.5, age))
            select $"{2017 + origin},{age + 1},K{code},{amount:0}";
        var text = string.Join('\n', rows.Prepend("ay,dev,kind,amount"));
        var options = new ReadOptions { By = ["kind"], Cumulative = cumulative };

        if (cumulative is null)
        {
            Assert.Contains("--cumulative or --incremental", Refusal(text, options));
        }
        else
        {
            Assert.Contains(ReadAll(text, options).Lines[0].Notices, notice => notice.Code == "accumulation-doubtful");
        }

        Assert.True(Read(text, new() { Where = ["kind=K1"] }).Reading.Cumulative);
    }

    [Theory]
    [InlineData("Paid loss ratios")]
    [InlineData("S/P cumulés")]
    [InlineData("Paid as % of premium")]
    public void Ratios_are_refused_but_small_amounts_with_no_such_word_are_not(string title)
    {
        Assert.Contains("ratios", Refusal($"{title}\n{Fractions}"));
        Assert.Equal(0.367, Rows(Read($"Paid, in billions\n{Fractions}").Data)[0][0]);
    }

    [Fact]
    public void Cells_formatted_as_percentages_are_ratios()
    {
        using var book = new XLWorkbook(new MemoryStream(Book(("Motor", Fractions))));
        book.Worksheet(1).Range("C3:H8").Style.NumberFormat.Format = "0.0%";
        using var saved = new MemoryStream();
        book.SaveAs(saved);

        Assert.Contains("percentages", Refused(saved.ToArray()));
    }

    [Fact]
    public void The_user_has_the_last_word_with_a_warning() => Assert.Contains(
        Read("Number of claims\n" + Wide(), new() { Measure = Measure.Paid }).Notices, notice =>
            notice.Code == "measure-doubtful");

    [Theory]
    [InlineData("reported_losses.csv", true)]
    [InlineData("Schadenaufwand 2023.csv", true)]
    [InlineData("paid_and_reported.csv", false)]
    [InlineData("reserves.csv", false)]
    public void The_name_of_a_lone_tables_file_may_say_incurred(string name, bool isIncurred) =>
        Assert.Equal(isIncurred, Read(Wide(), new() { FileName = name }).Data.Measure == Measure.Incurred);

    [Fact]
    public void Amounts_give_away_a_sheet_whose_name_says_nothing()
    {
        var sum = Wide(amount: (i, j) => $"{Cumulative[i][j] + ((300 + (170 * (i % 3))) * (j + 2) * 1000)}");

        Assert.Contains("converge", Refused(Book(("Motor", Wide()), ("X", Incurred))));
        Assert.Contains("fixed proportion", Refused(Book(("Alpha", Wide()), ("Beta", Share))));
        Assert.Contains("falls away", Refused(Book(("Alpha", Wide()), ("Beta", Reserves))));
        Assert.Contains("the sum", Refused(Book(("Motor", Wide()), ("Home", Unrelated), ("Acme", sum))));
    }

    [Theory]
    [InlineData("Gross paid", "Net paid")]
    [InlineData("Motor brutto", "Motor netto")]
    [InlineData("Motor", "Motor RI")]
    [InlineData("Motor gross", "Home net")]
    [InlineData("Paid", "Zzz")]
    [InlineData("Motor paid", "Motor xyz")]
    [InlineData("Sheet1", "Sheet2")]
    public void Sheets_that_are_not_plainly_different_lines_need_a_choice(string first, string second) =>
        Assert.Contains("--sheet", Refused(Book((first, Wide()), (second, Unrelated))));

    [Theory]
    [InlineData("Motor", "Property")]
    [InlineData("Motor net paid", "Home net paid")]
    [InlineData("Motor paid", "Legal expenses")]
    [InlineData("BI", "PD")]
    public void Sheets_named_for_lines_stay_lines_even_in_a_fixed_proportion(string first, string second) =>
        Assert.Equal(2, ReadAll(Book((first, Wide()), (second, Share))).Lines.Count);

    [Fact]
    public void The_user_may_say_that_each_sheet_is_a_line()
    {
        var lines = ReadAll(Book(("Alpha", Wide()), ("Beta", Share)), new() { By = ["sheet"] }).Lines;

        Assert.Equal(["Alpha", "Beta"], lines.Select(line => line.Name));
        Assert.Contains(lines[0].Notices, notice => notice.Code == "lines-related");
    }

    [Fact]
    public void Words_choose_one_measure_and_basis_for_every_line()
    {
        var book = Book(
            ("Motor paid net", Wide()), ("Motor paid gross", Unrelated), ("Motor rpt net", Incurred),
            ("Home net Zahlungen", Share));

        var lines = ReadAll(book, new() { Value = "net paid" }).Lines;

        Assert.Equal(["Motor paid net", "Home net Zahlungen"], lines.Select(line => line.Name));
        Assert.All(lines, line => AssertPastes(book, line));
    }

    [Theory]
    [InlineData("record_kind", "PAID", "CASE")]
    [InlineData("col4", "Zahlung", "Reserve")]
    [InlineData("x", "Gross", "Net")]
    [InlineData("type", "P", "O")]
    [InlineData("flag", "PD", "OS")]
    [InlineData("series", "Paid", "Zork")]
    [InlineData("record_type", "A", "B")]
    [InlineData("tipo", "Pagado", "Otro")]
    [InlineData("name", "Motor paid", "Motor incurred")]
    public void Rows_of_another_measure_or_basis_are_neither_added_nor_lines(string heading, string wanted, string other)
    {
        var text = Mixed(heading, wanted, other);

        Assert.All<ReadOptions>(
            [new(), new() { By = [heading] }], options => Assert.Contains($"{heading}={wanted}", Refusal(text, options)));
        var line = Read(text, new() { Where = [$"{heading}={wanted.ToUpperInvariant()}"] });
        AssertIsExample(line.Data);
        Assert.Contains($"\"{other}\" (by --where)", line.Notices[0].Message);
        AssertPastes(text, line);
    }

    [Fact]
    public void Kinds_of_payment_are_added_up()
    {
        var text =
            Long("type,origin,dev,amount", (i, j) => $"Payment,{2018 + i},{j},{Increment(i, j) - 9}\nFees,{2018 + i},{j},9");

        AssertIsExample(Read(text).Data);
    }

    [Fact]
    public void The_rows_that_are_kept_give_the_role() =>
        Assert.Contains("case reserves", Refusal(Mixed("kind", "PAID", "CASE"), new() { Where = ["kind=CASE"] }));

    [Fact]
    public void Case_reserves_are_read_as_balances_from_a_sheet_a_column_or_rows_when_they_are_wanted()
    {
        var wanted = new ReadOptions { Wanted = Role.CaseReserves };
        var columns = Long("origin,dev,paid,os", (i, j) => $"{2018 + i},{j},{Cumulative[i][j]},{Reserve(i, j)}");
        LineReading[] lines =
        [
            ReadAll(Book(("Paid", Wide()), ("OS", Reserves)), wanted).Lines[0],
            Read(columns, wanted),
            Read(Mixed("kind", "PAID", "CASE"), wanted with { Where = ["kind=CASE"] }),
        ];

        Assert.All(lines, line => Assert.Equal(Enumerable.Range(0, 5).Select(j => (decimal?)Reserve(1, j)),
            Enumerable.Range(0, 5).Select(j => line.Data.Origins[1].At(Month.Of(2019 + j, 12)))));
    }

    [Fact]
    public void A_survey_lists_every_table_with_its_place_and_role()
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.File("a.xlsx"), Book(("Net paid", Wide()), ("rpt", Incurred)));

        var tables = ClaimsFile.Survey(folder.File("a.xlsx"), new(), TestContext.Current.CancellationToken);

        Assert.Equal(
            ["Net paid B2:H8 net paid claims", "rpt B2:H8 incurred claims"],
            tables.Select(table => $"{table.Sheet} {table.Range} {table.Meaning}"));
    }

    public static string Mixed(string heading, string wanted, string other) => Long($"origin,dev,{heading},amount", (i, j) =>
        $"{2018 + i},{j},{wanted},{Increment(i, j)}\n{2018 + i},{j},{other},{Reserve(i, j)}");

    private static int Reserve(int origin, int age) => (900_000 + (40_000 * (origin % 3))) >> (age + (age / 2));

    private static string Refused(byte[] book) => Assert.Throws<BadInputException>(() => ReadAll(book)).Message;
}
