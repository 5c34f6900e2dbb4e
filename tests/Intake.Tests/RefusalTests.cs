using ReserveRisk.Claims;
using ReserveRisk.Engine;
using static ReserveRisk.Intake.Tests.Example;

namespace ReserveRisk.Intake.Tests;

/// <summary>
/// Files that could be misread. Each is refused with its cause, and is read once the option that it names is given.
/// </summary>
public sealed class RefusalTests
{
    private static readonly string Clean = Long("origin,age,cumulative", (i, j) => $"{2018 + i},{j + 1},{Cumulative[i][j]}");

    private static readonly Dictionary<string, (string Text, string[] Says)> Faulty = new()
    {
        ["empty"] = ("", ["no data rows"]),
        ["header only"] = ("origin,1,2,3\n", ["no data rows"]),
        ["long header only"] = ("origin,age,paid\n", ["no data rows"]),
        ["prose"] = ("Dear Ann,\nthe 2023 figures follow.\n", ["No triangle"]),
        ["web page"] = ("<html><table><tr><td>1</td></tr></table></html>", ["HTML"]),
        ["every fault at once"] = (
            Wide().Replace("2105900", "#REF!").Replace("1760950", "tbc").Replace("2022,", "2021,"),
            ["row 2, column 4", "row 4, column 3", "origin 2021 appears twice"]),
        ["typo in a number"] = (Wide().Replace("1275450", "1275450,2O00"), ["row 7, column 3"]),
        ["infinity"] = (Wide().Replace("2105900", "Infinity"), ["row 2, column 4"]),
        ["huge amount"] = (Wide().Replace("2105900", "1e300"), ["row 2, column 4", "limit"]),
        ["percentage"] = (Wide().Replace("2105900", "95%"), ["row 2, column 4"]),
        ["typo in an origin"] = (Wide().Replace("2020,", "2O20,"), ["row 4, column 1"]),
        ["typo in the newest origin"] = (Wide().Replace("2023,", "2O23,"), ["row 7, column 1"]),
        ["typo in the oldest origin"] = (Wide().Replace("2018,", "2O18,"), ["row 2, column 1"]),
        ["origin left blank"] = (Wide().Replace("2023,", ","), ["row 7, column 1"]),
        ["absurd year"] = (Wide().Replace("2023,", "9999,"), ["row 7, column 1"]),
        ["distant year"] = (Wide().Replace("2023,", "2203,"), ["row 7, column 1"]),
        ["origin a few years out"] = (Wide().Replace("2023,", "2032,"), ["row 7"]),
        ["typo in an age"] = (Wide(age: j => j == 2 ? "three" : $"{j + 1}"), ["row 1, column 4"]),
        ["first age mistyped"] = (Wide(age: j => j == 0 ? "first" : $"{j + 1}"), ["row 1, column 2"]),
        ["first origin mistyped, no header"] = (Lines(Split(Wide()).Skip(1)).Replace("2018", "n/a"), ["row 1, column 1"]),
        ["last origin mistyped, newest first"] = (
            Lines(Split(Wide()).Skip(1).Reverse()).Replace("2018", "n/a"),
            ["row 6, column 1"]),
        ["reserves far down a list of payments"] = (
            Lines(Enumerable.Repeat("payment,2020-02-10,2020-05-05,9", 500).Prepend("type,loss_date,date,amount"))
            + "case reserve,2020-02-10,2020-05-05,9",
            ["row 502, column 1", "--by"]),
        ["age twice"] = (Wide(age: j => j == 3 ? "3" : $"{j + 1}"), ["row 1, column 5", "twice"]),
        ["last age unnamed"] = (Wide(age: j => j == 5 ? "" : $"{j + 1}"), ["row 1, column 7"]),
        ["unquoted thousands"] = (Wide(amount: (i, j) => Grouped(Cumulative[i][j], ",")), ["row 1, column 8"]),
        ["unquoted thousands, long"] = (Clean.Replace("2105900", "2,105,900"), ["row 4, column 4"]),
        ["two decimal marks"] = (
            Wide(separator: ";").Replace("2105900", "2105900,5").Replace("1760950", "1760950.5"),
            ["row 4, column 3"]),
        ["two currencies"] = (Wide().Replace("2105900", "$2105900").Replace("1760950", "€1760950"), ["row 4, column 3"]),
        ["cell beyond the diagonal"] = (Wide().Replace("2490050,", "2490050,2600000"), ["row 5, column 5", "beyond"]),
        ["increment beyond the diagonal"] = (
            Wide(amount: (i, j) => $"{Increment(i, j)}").Replace("339450,", "339450,7"),
            ["row 5, column 5"]),
        ["origin a few years out, in increments"] = (
            Wide(amount: (i, j) => $"{Increment(i, j)}").Replace("2023,", "2032,"),
            ["row 7"]),
        ["unknown increment"] = (Wide(amount: (i, j) => (i, j) == (1, 2) ? "n/a" : $"{Increment(i, j)}"), ["row 3, column 4"]),
        ["two amounts for a cell"] = (Clean + "2019,2,1990101\n", ["2019:2", "row 23", "row 9"]),
        ["unclosed quotation"] = (Wide().Replace("2021,", "\"2021,"), ["Row 5", "quotation"]),
        ["link ratios"] = ("origin,1,2,3\n2020,1.71,1.15,1.04\n2021,1.62,1.16\n2022,1.69\n", ["link ratios"]),
        ["payment before its accident"] = (Paid("2020-03-15,2019-03-20,5"), ["row 5", "before its origin"]),
        ["payment with no amount"] = (Paid("2020-03-15,2021-03-20,"), ["row 5, column 3"]),
        ["payment on no such day"] = (Paid("2020-03-15,2021-02-30,5"), ["row 5, column 2"]),
        ["payment at a stand-in date"] = (Paid("2020-03-15,2099-12-31,5"), ["row 5, column 2"]),
        ["accident at a stand-in date"] = (Paid("1900-01-01,2021-12-30,5"), ["row 5, column 1"]),
        ["dates both ways"] = (Paid("15/03/2020,03/20/2021,5"), ["row 5, column 2", "day first"]),
    };

    private static readonly Dictionary<string, (string Text, string Option, ReadOptions Remedy)> Ambiguous = new()
    {
        ["paid and incurred"] = (
            Long("origin,dev,incurred,paid", (i, j) => $"{2018 + i},{j},3000000,{Cumulative[i][j]}"),
            "--value",
            new() { Value = "PAID" }),
        ["two tables"] = (
            "Incurred claims\n" + Wide(amount: (_, _) => "3000000") + "\nPaid claims\n" + Wide(),
            "--value",
            new() { Value = "paid" }),
        ["two tables side by side"] = (
            "Gross,,,,,,,,Net\n" + Lines(Split(Wide(amount: (_, _) => "3000000")).Zip(Split(Wide()), (a, b) => $"{a},,{b}")),
            "--value",
            new() { Value = "net" }),
        ["title against the amounts"] = ("Incremental paid\n" + Wide(), "--cumulative", new() { Cumulative = true }),
        ["completed square"] = (Wide(future: "2600000"), "--date", new() { Date = Day("2023-12-31") }),
        ["numbered both ways"] = (Transposed(Wide("", i => $"{i + 1}")), "--layout", new() { Layout = Layout.Transposed }),
        ["two kinds of origin"] = (
            Long("accident_year,underwriting_year,dev,paid", (i, j) => $"{2018 + i},2017,{j},{Cumulative[i][j]}"),
            "--origin-column",
            new() { OriginColumn = "accident year" }),
        ["unknown headings"] = (
            Long("importe,siniestro,desarrollo,otro", (i, j) => $"{Cumulative[i][j]},{2018 + i},{j},7"),
            "--origin-column",
            new() { OriginColumn = "siniestro", DevelopmentColumn = "desarrollo", Value = "importe" }),
        ["day or month"] = (
            Long("loss_date,payment_date,amount", (i, j) => $"02/03/{2018 + i},05/11/{2018 + i + j},{Increment(i, j)}"),
            "--date-order",
            new() { DateOrder = DateOrder.Dmy }),
        ["lines in a list of increments"] = (
            Long("LOB,AY,lag,incremental", (i, j) => $"a,{2018 + i},{j},{Increment(i, j) - 1}\nb,{2018 + i},{j},1"),
            "--by",
            new() { Combine = true }),
    };

    public static IEnumerable<string> AllTexts =>
        Faulty.Values.Select(file => file.Text).Concat(Ambiguous.Values.Select(file => file.Text));

    public static TheoryData<string> FaultyFiles => [.. Faulty.Keys];

    public static TheoryData<string> AmbiguousFiles => [.. Ambiguous.Keys];

    [Theory]
    [MemberData(nameof(FaultyFiles))]
    public void A_fault_is_named_with_its_place(string file)
    {
        var message = Refusal(Faulty[file].Text);

        Assert.All(Faulty[file].Says, words => Assert.Contains(words, message, StringComparison.OrdinalIgnoreCase));
    }

    [Theory]
    [MemberData(nameof(AmbiguousFiles))]
    public void An_ambiguity_names_the_option_that_settles_it(string file)
    {
        var (text, option, remedy) = Ambiguous[file];

        Assert.Contains(option, Refusal(text));
        AssertIsExample(Read(text, remedy).Data);
    }

    [Fact]
    public void A_mark_before_three_digits_is_settled_by_any_other_number_or_by_the_option()
    {
        const string text = "origin;1;2;3\n2021;1.100;1.500;1.600\n2022;1.200;1.700\n2023;1.300\n";
        var options = new ReadOptions { Cumulative = true };

        Assert.Contains("--decimal", Refusal(text, options));
        Assert.Equal(1100, Rows(Read(text, options with { DecimalMark = DecimalMark.Comma }).Data)[0][0]);
        Assert.Equal(1100, Rows(Read(text.Replace("1.300", "1.300,5"), options).Data)[0][0]);
        Assert.Equal(1.1, Rows(Read(text.Replace("1.300", "1.3"), options).Data)[0][0]);
        Assert.Equal(1.1, Rows(Read(text.Replace(';', ','), options).Data)[0][0]);
    }

    [Fact]
    public void Amounts_that_neither_grow_nor_fall_away_need_the_option() =>
        Assert.Contains("--incremental", Refusal(Wide(amount: (i, j) => $"{(j % 2 == 0 ? 900 : 650) + i}")));

    [Fact]
    public void An_option_against_the_look_of_the_amounts_is_obeyed_with_a_warning() =>
        Assert.Contains(Read(Wide(), new() { Cumulative = false }).Notices, n =>
            n is { Code: "accumulation-doubtful", Severity: Severity.Warning });

    [Fact]
    public void Text_from_the_file_reaches_a_message_without_control_characters() =>
        Assert.DoesNotContain('\u001B', Refusal(Wide().Replace("2105900", "\u001B[2Jgone")));

    [Fact]
    public void A_missing_file_and_an_absurd_date_are_bad_input()
    {
        Assert.Throws<BadInputException>(() => ClaimsFile.Read("no-such-file.csv", new(), TestContext.Current.CancellationToken));
        Assert.Contains("--date", Refusal(Wide(), new() { Date = Day("1023-12-31") }));
    }

    private static string Paid(string row) =>
        Lines(
            "accident_date,payment_date,amount",
            "2020-02-10,2020-05-05,9",
            "2020-02-10,2021-05-05,9",
            "2021-02-10,2021-11-05,9",
            row);
}
