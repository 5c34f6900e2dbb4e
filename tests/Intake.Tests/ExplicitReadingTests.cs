using System.Text;
using System.Text.RegularExpressions;
using ReserveRisk.Claims;
using static ReserveRisk.Intake.Tests.Example;

namespace ReserveRisk.Intake.Tests;

/// <summary>Any rectangular table can be read by saying where it is, and every refusal's advice leads on.</summary>
public sealed partial class ExplicitReadingTests
{
    private static readonly string Clutter = "7,8,9,1,2,3\nx,2001,2002,2003\n";

    private static readonly Dictionary<string, (string Text, string Options)> Tables = new()
    {
        ["among other numbers"] = (Clutter + Framed(Wide()) + Clutter, "--range B3:H9"),
        ["by its corner"] = (Clutter + "\n" + Wide() + "\nOther\n" + RoleTests.Unrelated, "--range a4"),
        ["headings that are no labels"] = (
            Framed(Wide("?", i => $"{(char)('p' + i)}{(char)('k' + i)}", j => $"zz{(char)('a' + j)}")),
            "--range $B$1:$H$7 --layout wide"),
        ["transposed, with ages that are no labels"] = (Transposed(Wide("", age: j => $"zz{(char)('a' + j)}")), "--range A1:G7"),
        ["amounts alone"] = (Framed(Wide()), "--range C2:H7 --headings none --layout wide"),
        ["under a header further up"] = (
            RoleTests.Unrelated + Lines(Split(Wide()).Skip(1)), "--range A1:G1,A8:G13 --headings both"),
        ["long, among other numbers"] = (
            Clutter + Framed(Long("u,v,w", (i, j) => $"{Cumulative[i][j]},{2018 + i},{j}")) + Clutter,
            "--range B3:D24 --value u --origin-column C --development-column 4"),
        ["long, with no headings"] = (
            Long("", (i, j) => $"x,{j},{Cumulative[i][j]},{2018 + i},7"),
            "--headings none --layout long --origin-column 4 --development-column 2 --value 3"),
        ["rows on two conditions"] = (
            Long("a,b,origin,dev,paid", (i, j) =>
                $"\"x, y\",1,{2018 + i},{j},{Cumulative[i][j]}\nz,1,{2018 + i},{j},5\n\"x, y\",2,2018,0,5"),
            "--where 'a=x, y' --where b=1"),
        ["rows with either of two values"] = (
            Long("basis,origin,dev,paid", (i, j) =>
                $"net,{2018 + i},{j},{Increment(i, j) - 5}\nceded,{2018 + i},{j},5\ngross,2018,0,9"),
            "--where basis=net --where basis=ceded --incremental"),
        ["wide rows of one measure"] = (
            Wide("measure,origin", i => $"{(i == 0 ? "paid" : "")},{2018 + i}")
            + Lines(Split(RoleTests.Reserves).Skip(1).Select(row => $"case,{row}")),
            "--where measure=paid"),
        ["payments as negatives"] = (Wide(amount: (i, j) => $"({Cumulative[i][j]})"), "--reverse-sign"),
        ["a loss run with an unknown heading"] = (
            Long("k,origin,dev,paid", (i, j) => $"a,{2018 + i},{j},{Cumulative[i][j] - 5}\nb,{2018 + i},{j},5"),
            "--claim-column k"),
    };

    public static TheoryData<string> TableNames => [.. Tables.Keys];

    [Theory]
    [MemberData(nameof(TableNames))]
    public void A_table_is_read_where_the_options_say(string table)
    {
        var (text, options) = Tables[table];

        var line = Read(text, OptionText.Apply(options, new()));

        AssertIsExample(line.Data);
        AssertPastes(text, line);
    }

    [Theory]
    [InlineData("--range 5B", "such as B5:K14")]
    [InlineData("--range G7:A1", "top left")]
    [InlineData("--range M20:P30", "no table in --range")]
    [InlineData("--where kind", "a column and a value")]
    [InlineData("--where sort=PAID", "names no column")]
    [InlineData("--where kind=PAYED", "\"PAID\", \"CASE\"")]
    public void A_mistaken_option_is_named(string options, string says) =>
        Assert.Contains(says, Refusal(RoleTests.Mixed("kind", "PAID", "CASE"), OptionText.Apply(options, new())));

    [Fact]
    public void A_range_still_heeds_the_title_above_it() =>
        Assert.Contains("case reserves", Refusal("Case reserves\n" + Wide(), new() { Range = "A2:G8" }));

    [Fact]
    public void A_range_that_stops_short_of_the_table_is_a_warning() =>
        Assert.Contains(Read(Wide(), new() { Range = "A1:G6" }).Notices, notice => notice.Message.Contains("row 7"));

    [Theory]
    [InlineData("Motor fleet")]
    [InlineData("O'Neil")]
    [InlineData("$(x) `y` \"z\" it's")]
    public void Any_name_survives_being_written_as_an_option(string name) =>
        Assert.Equal(name, OptionText.Apply(OptionText.Write(new() { Sheet = name }), new()).Sheet);

    [Fact]
    public void Following_any_advice_reads_the_file_or_gives_other_advice()
    {
        string[] texts =
        [
            .. RefusalTests.AllTexts,
            .. Tables.Values.Select(table => table.Text),
            "Case reserves\n" + RoleTests.Reserves,
            "Gross\n" + Wide() + "Net\n" + RoleTests.Share,
            "Paid\n" + Wide() + "Incurred\n" + RoleTests.Incurred,
            RoleTests.Mixed("kind", "PAID", "CASE"),
        ];
        byte[][] files =
        [
            .. texts.Select(Encoding.UTF8.GetBytes),
            WorkbookTests.Book(("Alpha", Wide()), ("Beta", RoleTests.Share)),
            WorkbookTests.Book(("Paid", Wide()), ("rpt", RoleTests.Incurred)),
            WorkbookTests.Book(("Gross", Wide()), ("Net", RoleTests.Share)),
            WorkbookTests.Book(("Sheet1", Wide()), ("Sheet2", RoleTests.Unrelated)),
        ];

        var followed = files.Sum(file => Follow(file, new(), []));

        Assert.True(followed > 40, $"Only {followed} pieces of advice were followed, so the test reaches too little.");
    }

    /// <summary>Tries each option that the refusal spells out, and so on, and returns how many were tried.</summary>
    private static int Follow(byte[] file, ReadOptions options, List<string> earlier)
    {
        if (Record.Exception(() => ReadAll(file, options)) is not { } failure)
        {
            return 0;
        }

        var message = Assert.IsType<BadInputException>(failure).Message;
        Assert.False(earlier.Contains(message), $"With {OptionText.Write(options)} the advice is the same again: {message}");
        var advice = Advice().Matches(message).Select(match => match.Value).Distinct().ToList();
        return earlier.Count > 2 ? 0 : advice.Sum(option =>
        {
            var typed = option == "--date" ? "--date 2023-12-31" : option;
            return 1 + Follow(file, OptionText.Apply(typed, options), [.. earlier, message]);
        });
    }

    private static string Framed(string table) => Lines(Split(table).Select((row, n) => $"{91 + (7 * n)},{row},{5 * n}"));

    [GeneratedRegex(
        @"(--sheet \w+ )?--range [A-Z]\d+(:[A-Z]\d+)?|--where \w+=\w+|--by (title|sheet)"
        + @"|--(measure paid|decimal \w+|date-order [dm]\w+)"
        + @"|--layout (wide|transposed|long)"
        + @"|(?<=[Gg]ive |or )--(cumulative|incremental|combine|reverse-sign)|(?<=with )--date\b(?!-)")]
    private static partial Regex Advice();
}
