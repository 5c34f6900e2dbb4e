using ReserveRisk.Claims;
using ReserveRisk.Engine;
using static ReserveRisk.Intake.Tests.Example;

namespace ReserveRisk.Intake.Tests;

/// <summary>Zero, missing and future stay three different things, and several lines stay apart.</summary>
public sealed class AwkwardDataTests
{
    [Theory]
    [InlineData("", null)]
    [InlineData("NA", null)]
    [InlineData("-", null)]
    [InlineData("0", 0.0)]
    public void A_cumulative_cell_is_missing_unless_it_says_zero(string text, double? expected) =>
        Assert.Equal([1_240_800, 1_990_100, expected, 2_431_200, 2_480_900], Rows(Read(Wide().Replace("2330750", text)).Data)[1]);

    [Theory]
    [InlineData("Accident year (€m)", 12)]
    [InlineData("Schadenjahr (T€)", 12)]
    [InlineData("Origin ($m)", 12)]
    [InlineData("AY (EUR m)", 12)]
    [InlineData("Insurer's origins", 12)]
    [InlineData("Origin (Q)", 3)]
    [InlineData("Accident quarter (€m)", 3)]
    public void A_lone_letter_in_the_corner_gives_numbered_origins_their_length_only_if_it_can_mean_nothing_else(
        string corner, int months) =>
        Assert.Equal(months, Read(Wide(corner, origin: index => $"{index + 1}")).Data.OriginMonths);

    [Fact]
    public void A_dash_before_any_payment_is_zero() => Assert.Equal(0, Rows(Read(Wide().Replace("1240800", "-")).Data)[1][0]);

    [Fact]
    public void A_missing_latest_cell_does_not_move_the_diagonal() =>
        Assert.Equal([1_330_100, 2_150_600, null], Rows(Read(Wide().Replace("2490050", "")).Data)[3]);

    [Fact]
    public void A_missing_origin_year_is_a_row_of_missing_cells()
    {
        var data = Read(Lines(Split(Wide()).Where(line => !line.StartsWith("2020", StringComparison.Ordinal)))).Data;

        Assert.Equal([null, null, null, null], Rows(data)[2]);
        Assert.Equal("2020", Triangle(data).Origins[2]);
    }

    [Theory]
    [InlineData(3)]
    [InlineData(5)]
    public void An_age_with_no_payment_at_all_keeps_its_place(int age)
    {
        var line = Read(Long("origin,dev,incremental", (i, j) => j == age ? "" : $"{2018 + i},{j},{Increment(i, j)}"));

        var oldest = Rows(line.Data)[0];
        Assert.Equal(6, oldest.Length);
        Assert.Equal(oldest[age - 1], oldest[age]);
        Assert.Contains(line.Notices, notice => notice.Code == "no-payment");
    }

    [Fact]
    public void A_blank_increment_in_a_wide_table_is_no_payment_with_a_warning()
    {
        var line = Read(Wide(amount: (i, j) => (i, j) == (3, 1) ? "" : $"{Increment(i, j)}"));

        Assert.Equal([1_330_100, 1_330_100, 1_669_550], Rows(line.Data)[3]);
        Assert.Equal(
            ["2021:2"],
            line.Notices.Single(notice => notice is { Code: "no-payment", Severity: Severity.Warning }).Cells);
    }

    [Theory]
    [InlineData("")]
    [InlineData("0")]
    public void A_book_in_run_off_ends_on_its_own_diagonal(string future)
    {
        var data = Read(Lines(Split(Wide(future: future)).SkipLast(2))).Data;

        Assert.Equal(Nullable(Cumulative[..4]), Rows(data));
        Assert.Contains(QuarterEnd.TriangleAt(data, Day("2023-12-31")).Notices, notice => notice.Code == "no-new-origins");
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_trapezoid_stops_at_its_last_age(bool cumulative)
    {
        var text = Long("origin,dev,paid", (i, j) =>
            j > 3 ? "" : $"{2018 + i},{j},{(cumulative ? Cumulative[i][j] : Increment(i, j))}");

        Assert.Equal(Nullable(Cumulative.Select(row => row.Take(4).ToArray())), Rows(Read(text).Data));
    }

    [Fact]
    public void Zero_filled_increments_with_nothing_paid_last_year_keep_their_date()
    {
        var text = Wide(amount: (i, j) => i > 2 || i + j == 5 ? "0" : $"{Increment(i, j)}", future: "0");

        Assert.Equal(Day("2023-12-31"), Read(text, new() { Cumulative = false }).Data.CompleteThrough);
    }

    [Fact]
    public void Small_amounts_with_no_header_are_not_taken_for_ages()
    {
        const string text = "1,2,9,16,22,28,29\n2,1,5,6,7,8\n3,1,2,4,5\n4,1,2,3\n5,1,2\n6,3\n";

        Assert.Equal([6, 5, 4, 3, 2, 1], Rows(Read(text).Data).Select(row => row.Length));
    }

    [Fact]
    public void Ten_or_more_ages_sort_as_numbers()
    {
        var rows = Enumerable.Range(1, 12).SelectMany(i => Enumerable.Range(1, 13 - i).Select(j => $"{i},{j},{(100 * j) + i}"));

        var data = Read(Lines(rows.Order(StringComparer.Ordinal).Prepend("origin,dev,cumulative"))).Data;

        Assert.Equal(Enumerable.Range(1, 12).Select(j => (double?)((100 * j) + 1)), Rows(data)[0]);
        Assert.Equal(Enumerable.Range(1, 12).Select(n => $"{n}"), Triangle(data).Origins);
    }

    [Fact]
    public void A_line_is_the_same_alone_or_in_a_batch()
    {
        string Row(string line, int i, int j, double amount) => $"7,{line},{2018 + i},{j + 1},{amount}";
        const string header = "company,lob,origin,dev,cumulative";
        var options = new ReadOptions { By = ["company", "lob"] };

        var batch = ReadAll(
            Long(header, (i, j) => $"{Row("home", i, j, 0)}\n{Row("motor", i, j, Cumulative[i][j])}"),
            options
        ).Lines;
        var alone = Read(Long(header, (i, j) => Row("motor", i, j, Cumulative[i][j])), options);

        Assert.Equal(["7/home", "7/motor"], batch.Select(line => line.Name));
        Assert.Equal(alone.Data.ToBytes(), batch[1].Data.ToBytes());
        Assert.All(Rows(batch[0].Data).SelectMany(row => row), amount => Assert.Equal(0, amount));
    }

    [Fact]
    public void A_line_that_is_out_of_date_waits_while_the_others_do_not()
    {
        var text = Long("line,origin,dev,incremental", (i, j) =>
            $"new,{2018 + i},{j},{Increment(i, j)}" + (i + j < 5 ? $"\nold,{2018 + i},{j},{Increment(i, j)}" : ""));

        var lines = ReadAll(text, new() { By = ["line"] }).Lines;

        Assert.Equal([Day("2023-12-31"), Day("2022-12-31")], lines.Select(line => line.Data.CompleteThrough));
    }

    [Fact]
    public void Wide_lines_are_told_apart_by_a_column_or_by_their_titles()
    {
        var merged = Wide("line,origin", i => $"{(i == 0 ? "motor" : "")},{2018 + i}")
            + Lines(Split(Wide(origin: i => $"home,{2018 + i}")).Skip(1));

        var byColumn = ReadAll(merged, new() { By = ["line"] }).Lines;
        var byTitle = ReadAll("motor\n" + Wide() + "home\n" + Wide(), new() { By = ["title"] }).Lines;

        Assert.Contains("--by", Refusal(merged));
        Assert.Equal(["motor", "home", "motor", "home"], byColumn.Concat(byTitle).Select(line => line.Name));
        Assert.All(byColumn.Concat(byTitle), line => AssertIsExample(line.Data));
    }

    [Theory]
    [InlineData("")]
    [InlineData("NA")]
    public void Blank_increments_that_end_on_one_diagonal_are_missing(string blank)
    {
        var line = Read(Wide(amount: (i, j) => i + j < 2 ? blank : $"{(i + j == 2 ? Cumulative[i][j] : Increment(i, j))}"));

        Assert.Equal(
            Cumulative.Select((row, i) => row.Select((amount, j) => i + j < 2 ? null : (double?)amount).ToArray()),
            Rows(line.Data));
        Assert.Equal(["2018:1", "2018:2", "2019:1"], line.Notices.Single(notice => notice.Code == "early-cells-missing").Cells);
    }

    [Fact]
    public void Two_new_diagonals_of_increments_still_extend_stored_data()
    {
        var stored = Read(Wide(), new() { Date = Day("2021-12-31") }).Data;
        var later = Long("origin,dev,incremental", (i, j) => i + j < 4 ? "" : $"{2018 + i},{j + 1},{Increment(i, j)}");

        AssertIsExample(stored.Merge(Read(later).Data).Data);
    }

    [Theory]
    [InlineData(3, "0.##", false)]
    [InlineData(3, "0.00", true)]
    [InlineData(6, "0.0", false)]
    [InlineData(1, "0.000", true)]
    public void Origins_may_be_years_with_decimals(int months, string format, bool isLong)
    {
        string Origin(int i) =>
            (2015 + ((i + 1) * months / 12.0)).ToString(format, System.Globalization.CultureInfo.InvariantCulture);
        var text = isLong ? Long("origin,dev,paid", (i, j) => $"{Origin(i)},{j + 1},{Cumulative[i][j]}") : Wide(origin: Origin);

        var line = Read(text);

        Assert.Equal((months, Month.Of(2015, 1) + months), (line.Data.OriginMonths, line.Data.Origins[0].Start));
        Assert.Equal(Month.Of(2015, 1) + ((7 * months) - 1), line.Data.LastDiagonal);
        AssertPastes(text, line);
    }

    [Fact]
    public void A_date_in_mid_month_is_moved_to_a_months_end_with_a_warning()
    {
        var (options, payments) = (new ReadOptions { Date = Day("2023-12-15") }, Payment.Synthetic(1));
        var valuedEarly = Long("origin,valuation,paid", (i, j) => $"{2018 + i},{2018 + i + j}-12-20,{Cumulative[i][j]}");
        LineReading[] lines = [Read(Wide(), options), Read(valuedEarly), Read(Payment.File(payments), options)];

        Assert.Equal([Day("2023-12-31"), Day("2023-12-31"), Day("2023-11-30")], lines.Select(line => line.Data.CompleteThrough));
        Assert.All(lines, line => Assert.Contains(line.Notices, notice => notice.Code == "date-mid-month"));
        Assert.Equal(
            payments.Where(payment => payment.Paid <= Day("2023-11-30")).Sum(payment => payment.Amount),
            (double)lines[2].Data.Origins.Sum(origin => origin.At(origin.Through) ?? 0));
    }

    [Fact]
    public void Each_line_may_label_its_origins_and_ages_in_its_own_way()
    {
        var text = Long("line,origin,dev,paid", (i, j) =>
            $"a,{2018 + i},{j + 1},{Cumulative[i][j]}\nb,{i + 1},{j + 1},{Cumulative[i][j]}\n"
            + $"c,{2018 + i},{12 * (j + 1)},{Cumulative[i][j]}");

        var lines = ReadAll(text, new() { By = ["line"] }).Lines;

        Assert.Equal([true, false, true], lines.Select(line => line.Data.IsDated));
        Assert.All(lines, line => AssertIsExample(line.Data));
    }

    [Fact]
    public void A_claim_that_drops_out_of_a_loss_run_keeps_its_last_amount()
    {
        var line = Read(Long("claim_id,origin,dev,cumulative", (i, j) =>
            $"A{i},{2018 + i},{j},{Cumulative[i][j] - 500}" + (j < 2 ? $"\nB{i},{2018 + i},{j},500" : "")));

        AssertIsExample(line.Data);
        Assert.Contains(line.Notices, notice => notice.Code == "claims-carried-forward");
    }

    [Fact]
    public void Incurred_amounts_are_recognised()
    {
        Assert.Equal(Measure.Incurred, Read("Schadenaufwand\n" + Wide()).Data.Measure);
        Assert.Equal(Measure.Paid, Read("Schadenaufwand\n" + Wide(), new() { Measure = Measure.Paid }).Data.Measure);
    }

    [Theory]
    [InlineData("Paid as at 30 June 2023", true)]
    [InlineData("Zahlungen, Stand: 30.09.2023", true)]
    [InlineData("Paid as at 31/12/2023", false)]
    public void A_title_with_another_date_than_the_last_diagonal_is_a_warning(string title, bool warns) =>
        Assert.Equal(warns, Read($"{title}\n{Wide()}").Notices.Any(notice => notice.Code == "title-date-differs"));

    [Fact]
    public void Recoveries_with_no_minus_sign_are_a_warning() => Assert.Contains(
        Read("type,loss_date,date,amount\npayment,2020-02-10,2020-05-05,9\nrecovery,2020-02-10,2020-06-05,2\n").Notices,
        notice => notice.Code == "recoveries-positive");

    [Theory]
    [InlineData("AY,payment_year,payment_quarter,incremental", 2)]
    [InlineData("AY,calendar_year,dev_quarter,incremental", 6)]
    public void A_year_beside_its_quarters_does_not_hide_that_it_is_unfinished(string header, int last)
    {
        var rows = Enumerable.Range(0, 6).Select(n => $"2022,{2022 + (n / 4)},{(last == 2 ? n % 4 : n) + 1},5");

        var data = Read(Lines([header, .. rows, "2023,2023,1,5", "2023,2023,2,5"])).Data;

        Assert.Equal(Day("2023-06-30"), data.CompleteThrough);
    }

    [Fact]
    public void A_total_row_that_does_not_add_up_is_a_warning()
    {
        string Totals(int error) =>
            Wide()
            + "Total,"
            + string.Join(',', Enumerable.Range(0, 6).Select(j => Cumulative.Sum(row => row.ElementAtOrDefault(j)) + error));

        Assert.DoesNotContain(Read(Totals(0)).Notices, notice => notice.Code == "total-differs");
        Assert.Contains(Read(Totals(100)).Notices, notice => notice.Code == "total-differs");
    }
}
