using System.Text;
using ReserveRisk.Claims;
using static ReserveRisk.Intake.Tests.Example;

namespace ReserveRisk.Intake.Tests;

/// <summary>One triangle as people really save it. Each form must give the same cells with no option.</summary>
public sealed class FormTests
{
    private static readonly string Increments = Wide(amount: (i, j) => $"{Increment(i, j)}");
    private static readonly string Ratios = Lines(Cumulative.SkipLast(1).Select((row, i) =>
        $"{2018 + i}," + string.Join(',', row.Skip(1).Select((amount, j) => $"{amount / row[j]:0.000}"))));

    private static readonly string Summary =
        Lines(Cumulative.Select((row, i) => $"{2018 + i},{row[^1]},2600000,{2600000 - row[^1]}"));
    private static readonly string[] Later = ["", "One", "Two", "Three", "Four", "Five"];
    private static readonly string[] Spaeter =
    [
        "Am Ende des Anfalljahres", "Ein Jahr später", "Zwei Jahre später", "Drei Jahre später", "Vier Jahre später",
        "Fünf Jahre später",
    ];

    private static readonly Dictionary<string, string> Dated = new()
    {
        ["clean"] = Wide(),
        ["increments with no word for them"] = Increments,
        ["R write.csv"] = Wide("\"\"", i => $"\"{2018 + i}\"", j => $"\"{j + 1}\"", future: "NA"),
        ["R write.table, no corner"] = Wide("", i => $"\"{2018 + i}\"", j => $"\"{j + 1}\"", future: "NA", separator: " ")
            .TrimStart(),
        ["R write.table with tabs"] = Wide("", future: "NA", separator: "\t").TrimStart(),
        ["R data frame with row numbers"] = Wide(
            "\"\",\"origin\"",
            i => $"\"{i + 1}\",{2018 + i}",
            j => $"\"X{j + 1}\"",
            future: "NA"),
        ["R default column names"] = Wide("V1", age: j => $"V{j + 2}", future: "NA"),
        ["R console"] = "      dev\n" + Wide(future: "NA", separator: "   "),
        ["R long, with the future as NA"] = Lines(
            Enumerable
                .Range(0, 36)
                .Select(n =>
                    $"\"{n + 1}\",{2018 + (n % 6)},{(n / 6) + 1},{((n % 6) + (n / 6) > 5 ? "NA" : Cumulative[n % 6][n / 6])}")
                .Prepend("\"\",\"origin\",\"dev\",\"value\"")),
        ["R long with no heading over row names"] = Lines(
            Cells
                .Select((c, n) => $"{n + 1};{2018 + c.Origin};{c.Age + 1};{Cumulative[c.Origin][c.Age]}")
                .Prepend("origin;dev;value")),
        ["pandas wide"] = Wide("", i => $"{2018 + i}-01-01", j => $"{12 * (j + 1)}", (i, j) => $"{Cumulative[i][j]:0.0}"),
        ["pandas long with ages"] = Long("origin,development,values", (i, j) =>
            $"{2018 + i}-01-01,{12 * (j + 1)},{Cumulative[i][j]}.0"),
        ["pandas long with timestamps"] = Long("Total,origin,valuation,values", (i, j) =>
            $"Total,{2018 + i}-01-01,{2018 + i + j}-12-31 23:59:59.999999999,{Cumulative[i][j]}"),
        ["pandas floats for labels"] = Long("origin,dev,paid", (i, j) => $"{2018 + i}.0,{j}.0,{Cumulative[i][j]}"),
        ["separator hint"] = "sep=;\n" + Wide(separator: ";"),
        ["bars"] = Wide(separator: " | "),
        ["old Mac line ends"] = Wide().Replace('\n', '\r'),
        ["blank rows between"] = Wide().Replace("\n", "\n\n"),
        ["offset table"] = Lines(Split(Wide()).Select(line => ",," + line).Prepend(",,,")),
        ["Swiss apostrophes"] = Wide(amount: (i, j) => $"CHF {Grouped(Cumulative[i][j], "’")}.–", separator: ";"),
        ["narrow spaces"] = Wide(amount: (i, j) => $"{Grouped(Cumulative[i][j], "\u202F")},00 €", separator: ";"),
        ["Indian groups"] = Wide(amount: (i, j) => $"\"{Cumulative[i][j]:##\\,##\\,###}\""),
        ["exponents"] = Wide(amount: (i, j) => $"{Cumulative[i][j]:0.000000E+00}"),
        ["text guards"] = Wide(origin: i => $"=\"{2018 + i}\"", amount: (i, j) => $"'{Cumulative[i][j]}"),
        ["accounting dashes"] = Wide(amount: (i, j) => $"\" $ {Grouped(Cumulative[i][j], ",")} \"", future: " $ -   "),
        ["zero-filled"] = Wide(future: "0"),
        ["zero-filled increments"] = Wide(amount: (i, j) => $"{Increment(i, j)}", future: "0.00"),
        ["error-filled future"] = Wide(future: "#N/A"),
        ["Dev 1"] = Wide("AY", i => $"AY {2018 + i}", j => $"Dev {j + 1}"),
        ["12m"] = Wide(age: j => $"{12 * (j + 1)}m"),
        ["spans of months"] = Wide(age: j => $"{12 * j}-{12 * (j + 1)}", amount: (i, j) => $"{Increment(i, j)}"),
        ["months from 0"] = Wide(age: j => $"{12 * j}"),
        ["Year 0"] = Wide("ANNÉE", age: j => $"Year {j}"),
        ["last age open"] = Wide(age: j => j == 5 ? "5 & +" : $"{j}"),
        ["footnotes on origins"] =
            Wide(origin: i => $"{2018 + i}{(i == 5 ? "*" : i == 2 ? " (a)" : "")}") + "\n* Provisional, 3 claims open\n",
        ["origins as year-ends"] = Wide(origin: i => $"31/12/{2018 + i}"),
        ["origins as serial numbers"] = Wide(origin: i => $"{new DateTime(2018 + i, 1, 1).ToOADate()}"),
        ["ages sorted as text"] = Lines(
            Split(Wide()).Select(line => line.Split(',')).Select(c => string.Join(',', c[0], c[1], c[6], c[2], c[3], c[5], c[4]))
        ),
        ["titles and notes"] =
            "Motor, paid\nAs at 31/12/2023,\nUnit,EUR\n\n" + Wide() + "\nSource: ledger 2024\nChecked,12/01/2024\n",
        ["caption over the ages"] = "Accident year,Development year,,,,,\n" + Wide(""),
        ["two rows of ages"] = "Year,1,2,3,4,5,6\n" + Wide("Months", age: j => $"{12 * (j + 1)}"),
        ["date in the corner"] = Wide("31/12/2023"),
        ["premium and ultimate"] = Lines(Split(Wide("origin,Premium", i => $"{2018 + i},{3_000_000 + (i * 7)}"))
            .Select((line, n) => line + (n == 0 ? ",Ultimate" : ",2600000"))),
        ["factors beneath"] = Wide() + "Weighted average,1.66,1.15,1.05,1.02,1.00\nSelected,1.66,1.15,1.05,1.02,1.00\n",
        ["ratios beneath, with a header"] = Wide() + "\nAge-to-age\norigin,1-2,2-3,3-4,4-5,5-6\n" + Ratios,
        ["ratios beneath, without"] = Wide() + "\nLink ratios\n" + Ratios,
        ["ratios beside"] = Lines(
            Split(Wide()).Zip(Split("origin,1-2,2-3,3-4,4-5,5-6\n" + Ratios).Append(""), (a, b) => $"{a},,{b}")),
        ["counts beneath"] = "Paid\n" + Wide() + "\nNumber of claims\n" + Wide(amount: (i, j) => $"{100 + i + j}"),
        ["prior row"] = Wide().Replace("2018,", "2017 & prior,9,9,9,9,9,9\n2018,"),
        ["template rows still empty"] = Wide() + "2024,,,,,,\n2025,,,,,,\n",
        ["template rows of zeros"] = Wide(future: "0") + "2024,0,0,0,0,0,0\n",
        ["note among future cells"] = Wide().Replace("1275450,,,", "1275450,,,see note"),
        ["newest first, no header"] = Lines(Split(Wide()).Skip(1).Reverse().Select(line => line.TrimEnd(','))),
        ["columns reversed"] = Lines(Split(Wide()).Select(line => string.Join(',', line.Split(',').Reverse()))),
        ["years with a thousands mark"] = Wide(origin: i => $"2 0{18 + i}"),
        ["transposed"] = Transposed(Wide("dev")),
        ["transposed, with a latest row"] =
            Transposed(Wide("", age: j => $"{12 * (j + 1)}")) + "Latest," + string.Join(',', Cumulative.Select(row => row[^1])),
        ["calendar years"] = Calendar(year => $"{year}", "-"),
        ["calendar years, zero-filled"] = Calendar(year => $"{year}", "0"),
        ["calendar dates"] = Calendar(year => $"Dec-{year % 100}", ""),
        ["calendar, as at 1 January"] = Calendar(year => $"01.01.{year + 1}", ""),
        ["calendar transposed"] = Transposed(Calendar(year => $"{year}", "")),
        ["long in French"] = Long("ANNÉE DE SURVENANCE;Année de développement;Règlements cumulés", (i, j) =>
            $"{2018 + i};{j};{Cumulative[i][j]},00"),
        ["long in German"] = Long("Betrag;Abwicklungsjahr;Anfalljahr", (i, j) => $"{Increment(i, j)};{2018 + i + j};{2018 + i}"),
        ["long with no header"] = Long("", (i, j) => $"{2018 + i},{j + 1},{Cumulative[i][j]}"),
        ["long with year and lag"] = Long("year,lag,paid", (i, j) => $"{2018 + i},{j},{Cumulative[i][j]}"),
        ["long by payment year"] = Long("accident_year,payment_year,paid", (i, j) =>
            $"{2018 + i},{2018 + i + j},{Increment(i, j)}"),
        ["long with the extract's date"] = Long("as_of,AY,age,paid,premium", (i, j) =>
            $"2023-12-31,{2018 + i},{j + 1},{Cumulative[i][j]},5000000"),
        ["long with both forms"] = Long("AY,DY,incremental_paid,cumulative_paid", (i, j) =>
            $"{2018 + i},{j},{Increment(i, j)},{Cumulative[i][j]}"),
        ["long with a total"] =
            Long("AY,DY,paid", (i, j) => $"{2018 + i},{j},{Increment(i, j)}") + $"Total,,{Cumulative.Sum(row => row[^1])}\n",
        ["long with American dates"] = Long("Loss Year,Evaluation Date,Paid to date", (i, j) =>
            $"{2018 + i},12/31/{18 + i + j},{Cumulative[i][j]}"),
        ["long with repeated increments"] = Long("AY,DY,incremental", (i, j) =>
            $"{2018 + i},{j},{Increment(i, j) + 5}\n{2018 + i},{j},5-"),
        ["unknown word before each age"] = Wide("Año", age: j => $"Desarrollo {j}"),
        ["unknown word after each age"] = Wide("Vuosi", age: j => $"{j + 1}. kehitysvuosi"),
        ["unknown words on both sides"] = Wide("", i => $"Ejercicio {2018 + i}", j => $"Rok rozwoju {j}"),
        ["unknown word, transposed"] = Transposed(Wide("", age: j => $"Sviluppo {j}")),
        ["unknown word, long"] = Long("origin,dev,paid", (i, j) => $"{2018 + i},Vuosi {j},{Cumulative[i][j]}"),
        ["years later"] = Transposed(Wide("Accident year", age: j => j == 0 ? "At end of year" : $"{Later[j]} years later")),
        ["years later, in figures"] = Wide(age: j => j == 0 ? "End of accident year" : $"- {j} year(s) later"),
        ["years later, in German"] = Transposed(Wide("Anfalljahr", age: j => Spaeter[j])),
        ["months later"] = Wide(age: j => j == 0 ? "At end of underwriting period" : $"{12 * j} months later"),
        ["ordinal years"] = Wide(age: j => $"{"First Second Third Fourth Fifth Sixth".Split(' ')[j]} year"),
        ["unaudited years"] = Calendar(year => year < 2020 ? $"{year} (unaudited)" : $"{year}", ""),
        ["years with an unknown note"] = Calendar(year => year < 2023 ? $"{year} non certificato" : $"{year}", ""),
        ["ultimates headed 9999"] = Lines(
            Split(Wide("", age: j => $"{12 * (j + 1)}")).Select((line, n) => line + (n == 0 ? ",9999" : ",2600000"))),
        ["ultimates headed 99"] = Lines(Split(Wide()).Select((line, n) => line + (n == 0 ? ",99" : ",2600000"))),
        ["ultimates headed 999, transposed"] = Transposed(Wide("")) + "999" + string.Concat(Enumerable.Repeat(",2600000", 6)),
        ["ultimates at age 9999, long"] =
            Long("origin,dev,paid", (i, j) => $"{2018 + i},{j},{Cumulative[i][j]}") + "2023,9999,7\n",
        ["total beside its amount"] = Calendar(year => $"{year}", "") + ",,,,,Summe,12647550\n",
        ["summary beneath"] = Wide() + "\norigin,Latest,Ultimate,IBNR\n" + Summary,
        ["summary beneath, in other words"] = Wide() + "\nanno,a,b,c\n" + Summary,
        ["summary beneath, with a title only"] = Wide() + "\nResultat\n" + Summary,
        ["each origin named once"] = Long("origin,dev,paid", (i, j) => $"{(j == 0 ? 2018 + i : "")},{j},{Cumulative[i][j]}"),
        ["aligned with tabs"] =
            Long("origin\tdev\t\tpaid", (i, j) => $"{2018 + i}\t{(j == 1 ? "\t" : "")}{j}\t{Cumulative[i][j]}"),
        ["wide and aligned with tabs"] = Wide("origin", age: j => $"\t{j + 1}", separator: "\t"),
        ["loss run"] = LossRun("Claim No,accident_year,valuation_year,cumulative_paid"),
        ["loss run with no word for it"] = LossRun("Schadennummer,Anfalljahr,Bewertungsjahr,Zahlungen"),
        ["one line, spaced in two ways"] = Long("line,origin,dev,paid", (i, j) =>
            $"Motor{(i == 2 ? "\u00A0" : i == 3 ? "  " : " ")}fleet,{2018 + i},{j},{Cumulative[i][j]}"),
        ["a title about reserves"] = "Loss reserves 2023\n" + Wide(),
        ["a title that lists other things"] = "Paid claims and development factors\n" + Wide(),
        ["a company's name that sounds like premiums"] = "Prime Insurance Ltd\n" + Wide(),
        ["payments"] = Payments("Claim no,Date of loss,Reported,Payment date,Amount", (a, p) =>
            $"17,{a:yyyy-MM-dd},{a:yyyy-MM-dd},{p:yyyy-MM-ddTHH:mm:ssZ}"),
        ["payments in German"] = Payments("Schadendatum,Buchungsdatum,Zahlung", (a, p) => $"{a:dd.MM.yyyy},{p:dd.MM.yyyy}"),
        ["payments in French"] = Payments("Date de survenance,Date de règlement,Montant", (a, p) =>
            $"{a:dd/MM/yyyy},{p:dd/MM/yyyy}"),
        ["payments with month names"] = Payments("AccidentDate,TransactionDate,Paid", (a, p) =>
            $"{a:dd-MMM-yy},\"{p:MMMM d, yyyy}\""),
        ["payments with serial numbers"] = Payments("loss_date,paid_date,paid", (a, p) =>
            $"{a.ToOADate()},{p.ToOADate() + 0.25}"),
        ["payments with compact dates"] = Payments("AY,accident_date,date,amount", (a, p) =>
            $"{a.Year},{a:yyyyMMdd},{p:yyyyMMdd}"),
        ["payments by accident year"] = Payments("accident_year,payment_date,amount", (a, p) => $"{a.Year},{p:M/d/yyyy h:mm tt}"),
    };

    private static readonly Dictionary<string, string> Undated = new()
    {
        ["numbered"] = Wide(origin: i => $"{i + 1}"),
        ["numbered from 0"] = Wide("", i => $"{i}", j => $"{j}"),
        ["relative"] = Wide(origin: i => i == 5 ? "N" : $"N-{5 - i}"),
        ["split years"] = Wide(origin: i => $"{2018 + i}/{19 + i}"),
        ["split years that look like months"] = Wide(origin: i => $"{2001 + i}-{2 + i:00}"),
        ["financial years"] = Wide(origin: i => $"FY{2018 + i}"),
        ["two digits over the century"] = Wide(origin: i => $"{(97 + i) % 100:00}"),
        ["bare numbers"] = Lines(Cumulative.Select(row => string.Join(',', row))),
        ["ages but no origins"] = Lines(Cumulative.Select(row => string.Join(',', row)).Prepend("12,24,36,48,60,72")),
        ["bare numbers above a summary"] = Lines(Cumulative.Select(row => string.Join(',', row))) + "\n\nYear,A,B,C\n" + Summary,
        ["numbered, no header"] = Lines(Split(Wide(origin: i => $"{i + 1}")).Skip(1)),
        ["numbered, transposed"] = Transposed(Wide("dev \\ origin", i => $"{i + 1}")),
        ["numbered, long"] = Long("origin,dev,value", (i, j) => $"{i + 1},{j + 1},{Cumulative[i][j]}"),
    };

    public static TheoryData<string> DatedForms => [.. Dated.Keys];

    public static TheoryData<string> UndatedForms => [.. Undated.Keys];

    public static IEnumerable<string> AllTexts => Dated.Values.Concat(Undated.Values);

    [Theory]
    [MemberData(nameof(DatedForms))]
    public void A_dated_form_gives_the_triangle_and_its_date(string form)
    {
        var line = Read(Dated[form]);

        AssertIsExample(line.Data);
        Assert.Equal(Day("2023-12-31"), line.Data.CompleteThrough);
        Assert.Equal(Measure.Paid, line.Data.Measure);
        Assert.Equal(LineReading.ReadAsCode, line.Notices[0].Code);
        AssertPastes(Dated[form], line);
    }

    [Theory]
    [MemberData(nameof(UndatedForms))]
    public void An_undated_form_gives_the_triangle_but_cannot_be_stored(string form)
    {
        var line = Read(Undated[form]);

        AssertIsExample(line.Data);
        Assert.Null(line.Data.CompleteThrough);
        Assert.Contains("--date", line.ObstacleToStoring);
        AssertPastes(Undated[form], line);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("utf-32", true)]
    [InlineData("windows-1252", false)]
    public void The_usual_encodings_need_no_option(string name, bool withMark)
    {
        var encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        var text = Long("branche;survenance;délai;réglé", (i, j) =>
            $"Dégâts €;{2018 + i};{j};{Grouped(Cumulative[i][j], "\u00A0")}");

        var line = Assert.Single(
            ReadAll([.. withMark ? encoding.GetPreamble() : [], .. encoding.GetBytes(text)], new() { By = ["Branche"] }).Lines);

        Assert.Equal("Dégâts €", line.Name);
        AssertIsExample(line.Data);
    }

    [Fact]
    public void Labels_stay_as_in_the_file()
    {
        var months = Triangle(Read(Dated["Dev 1"]).Data);
        var lags = Triangle(
            Read(Long("AY,calendar_year,lag,paid", (i, j) => $"{2018 + i},{2018 + i + j},{j},{Cumulative[i][j]}")).Data);

        Assert.Equal(("AY 2019", "Dev 2"), (months.Origins[1], months.Ages[1]));
        Assert.Equal(["0", "1", "2", "3", "4", "5"], lags.Ages);
    }

    [Fact]
    public void The_reading_is_described() =>
        Assert.Equal(
            "Read as a transposed table, origins across (utf-8 text with commas; rows 2 to 7). 6 annual origins, 2018 to 2023; "
            + "annual development; last diagonal 2023-12-31. The amounts are paid and cumulative (since they grow with age), and "
            + "total 12,647,550 to date. As options: --cumulative --range A1:G7 --headings both --layout transposed "
            + "--measure paid --ages years --first-age 1",
            Read(Dated["transposed"]).Notices[0].Message);

    [Fact]
    public void Template_S19_is_checked_against_its_last_two_columns()
    {
        string Template(double error) =>
            Lines(
                Split(Wide("Year", i => i == 5 ? "N" : $"N-{5 - i}", j => $"{j}", (i, j) => $"{Increment(i, j)}"))
                    .Select(
                        (line, n) =>
                            line
                            + (
                                n == 0
                                    ? ",In Current year,Sum of years (cumulative)"
                                    : $",{Increment(n - 1, 6 - n)},{Cumulative[n - 1][^1] + error}"))
                    .Prepend("Gross Claims Paid (non-cumulative)"));

        var placed = Read(Template(0), new() { Date = Day("2023-12-31") });

        AssertIsExample(placed.Data);
        Assert.Equal("2018", Triangle(placed.Data).Origins[0]);
        Assert.Contains("row 3, column 9", Refusal(Template(50)));
    }

    private static string Calendar(Func<int, string> heading, string before) =>
        Lines(
            Enumerable
                .Range(0, 6)
                .Select(i =>
                    $"{2018 + i},"
                    + string.Join(',', Enumerable.Repeat(before, i).Concat(Cumulative[i].Select(amount => $"{amount}"))))
                .Prepend("Accident year," + string.Join(',', Enumerable.Range(2018, 6).Select(heading))));

    private static string LossRun(string header) => Long(header, (i, j) =>
        $"A{i},{2018 + i},{2018 + i + j},{Cumulative[i][j] - 500}\nB{i},{2018 + i},{2018 + i + j},500");

    private static string Payments(string header, Func<DateTime, DateTime, string> dates) =>
        Long(header, (i, j) =>
            $"{dates(new(2018 + i, 2, 3), new(2018 + i + j, 4, 5))},{Increment(i, j) + 40}\n"
            + $"{dates(new(2018 + i, 8, 20), new(2018 + i + j, 11, 28))},(40)");
}
