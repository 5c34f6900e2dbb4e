using ReserveRisk.Engine;
using static ReserveRisk.Intake.Tests.Example;

namespace ReserveRisk.Intake.Tests;

/// <summary>Files that could be read in two ways: what settles each, and the refusal where nothing does.</summary>
public sealed class TwoReadingsTests
{
    private static readonly ReadOptions Increments = new() { Cumulative = false };

    [Theory]
    [InlineData("Jahr \\ Abwicklungsjahr")]
    [InlineData("Année / Délai")]
    [InlineData("origin/dev")]
    [InlineData("dev")]
    public void Numbered_origins_run_down_under_any_usual_corner(string corner) =>
        AssertIsExample(Read(Wide(corner, Number)).Data);

    [Theory]
    [InlineData("dev")]
    [InlineData("Development \\ Year")]
    public void Numbered_origins_run_across_where_the_corner_and_the_amounts_agree(string corner) =>
        AssertIsExample(Read(Transposed(Wide(corner, Number))).Data);

    [Theory]
    [InlineData("Accident year")]
    [InlineData("Paid development")]
    public void A_caption_beneath_the_corner_does_not_turn_the_table(string caption)
    {
        var lines = Split(Wide("Development year", Number));

        AssertIsExample(Read(Lines([lines[0], caption, .. lines[1..]])).Data);
    }

    [Fact]
    public void A_corner_against_the_amounts_needs_the_layout()
    {
        Assert.Contains("--layout", Refusal(Wide("dev \\ origin", Number)));
        Assert.Contains("--layout", Refusal(Transposed(Wide("origin \\ dev", Number))));
    }

    [Fact]
    public void Increments_that_rise_and_then_fall_show_which_way_the_ages_run()
    {
        int[] pattern = [100, 400, 700, 500, 200, 50];
        string Table(Func<int, string>? age = null) => Wide("", Number, age, (i, j) => $"{pattern[j] + (7 * i * (i % 2))}");
        double?[] oldest = [100, 500, 1200, 1700, 1900, 1950];

        Assert.Equal(oldest, Rows(Read(Table(), Increments).Data)[0]);
        Assert.Contains("--layout", Refusal(Transposed(Table()), Increments));
        Assert.Equal(oldest, Rows(Read(Transposed(Table(j => $"Dev {j + 1}")), Increments).Data)[0]);
    }

    [Theory]
    [InlineData("2021,302,964,1788\n2022,310,574\n2023,284")]
    [InlineData("2019,109,295,352,250,406\n2020,112,210,375,379\n2021,101,275,280\n2022,116,242\n2023,100")]
    public void A_small_table_whose_growth_does_not_level_off_needs_the_option(string rows) =>
        Assert.Contains("--incremental", Refusal($"origin,1,2,3,4,5\n{rows}\n"));

    [Fact]
    public void A_small_table_whose_growth_levels_off_is_cumulative_with_a_warning()
    {
        var line = Read("origin,1,2,3\n2021,100,150,175\n2022,110,168\n2023,115\n");

        Assert.Equal([100, 150, 175], Rows(line.Data)[0]);
        Assert.Contains(line.Notices, notice => notice.Code == "accumulation-doubtful");
    }

    [Fact]
    public void A_book_in_run_off_that_paid_nothing_last_year_keeps_its_last_diagonal()
    {
        var text = Lines(Split(Wide(amount: NothingPaidLastYear)).SkipLast(2));

        Assert.Equal(Day("2023-12-31"), Read(text, Increments).Data.CompleteThrough);
    }

    [Theory]
    [InlineData(0, Severity.Info)]
    [InlineData(2, Severity.Warning)]
    public void Zero_filled_increments_are_a_warning_where_no_new_origin_dates_them(int originsLacking, Severity severity)
    {
        var line = Read(Lines(Split(Wide(amount: (i, j) => $"{Increment(i, j)}", future: "0")).SkipLast(originsLacking)));

        Assert.Equal(Day("2023-12-31"), line.Data.CompleteThrough);
        Assert.Equal(severity, line.Notices.Single(notice => notice.Code == "zeros-as-future").Severity);
    }

    [Theory]
    [InlineData("2022-12-31")]
    [InlineData("2023-12-31")]
    public void Zeros_that_may_be_the_future_or_a_year_with_no_payment_need_the_date(string date)
    {
        var square = Wide(amount: NothingPaidLastYear, future: "0");
        var runOff = Long("origin,calendar_year,paid", (i, j) =>
            i > 3 ? "" : $"{2018 + i},{2018 + i + j},{NothingPaidLastYear(i, j)}");

        Assert.All([square, runOff], text =>
        {
            Assert.Contains("--date", Refusal(text, Increments));
            Assert.Equal(Day(date), Read(text, Increments with { Date = Day(date) }).Data.CompleteThrough);
        });
    }

    [Theory]
    [InlineData("03-01", "11-15")]
    [InlineData("02-28", "12-31")]
    [InlineData("01-01", "10-01")]
    [InlineData("01-15", "10-01")]
    public void Payments_that_fall_on_one_day_of_every_year_keep_their_dates(string accident, string payment) =>
        AssertIsExample(Read(Payments((i, j) => $"{2018 + i}-{accident},{2018 + i + j}-{payment}")).Data);

    [Fact]
    public void A_lone_payment_years_after_the_rest_does_not_move_the_valuation_date()
    {
        var text = Payments((i, j) => $"{2018 + i}-01-15,{2018 + i + j}-11-20") + "2020-01-15,2028-11-20,5\n";

        Assert.Contains("--date", Refusal(text));
        AssertIsExample(Read(text, new() { Date = Day("2023-12-31") }).Data);
    }

    [Theory]
    [InlineData("Schadensjahr,Abwicklungsjahr,Zahlung")]
    [InlineData("Schadeneintrittsjahr,Verzögerung,Betrag")]
    [InlineData("Année de sinistre,Décalage,Valeur")]
    [InlineData("Report Year,Age,Paid")]
    public void Less_common_headings_need_no_option(string header) =>
        AssertIsExample(Read(Long(header, (i, j) => $"{2018 + i},{j + 1},{Cumulative[i][j]}")).Data);

    private static string Number(int origin) => $"{origin + 1}";

    private static string NothingPaidLastYear(int origin, int age) => origin + age == 5 ? "0" : $"{Increment(origin, age)}";

    private static string Payments(Func<int, int, string> dates) =>
        Long("accident_date,payment_date,amount", (i, j) => $"{dates(i, j)},{Increment(i, j)}");
}
