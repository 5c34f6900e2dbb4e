using ReserveRisk.Intake.Tests;
using static ReserveRisk.Intake.Tests.Example;

namespace ReserveRisk.Claims.Tests;

/// <summary>A later import gives the right figures or a refusal: never a double count, never a silent loss.</summary>
public sealed class MergeTests
{
    private static readonly Payment[] Payments = Payment.Synthetic(seed: 2);
    private static readonly DateOnly June = Day("2023-06-30"), September = Day("2023-09-30"), December = Day("2023-12-31");

    [Fact]
    public void The_stored_form_is_pinned_and_reads_back()
    {
        var data = Read("origin,12,24,36\n2021,5.50,,7\n2022,0,2\n2023,1\n", new() { Cumulative = true }).Data;

        Assert.Equal(
            """
            {"format":1,"measure":"paid","dated":true,"completeThrough":"2023-12-31","originMonths":12,"stepMonths":12,
            "ageLabels":{"12":"12","24":"24","36":"36"},"origins":[
            {"label":"2021","start":"2021-01-01","through":"2023-12-31",
            "cumulative":{"2021-12-31":5.5,"2022-12-31":null,"2023-12-31":7}},
            {"label":"2022","start":"2022-01-01","through":"2023-12-31","cumulative":{"2023-12-31":2}},
            {"label":"2023","start":"2023-01-01","through":"2023-12-31","cumulative":{"2023-12-31":1}}]}
            """.ReplaceLineEndings(""),
            System.Text.Encoding.UTF8.GetString(data.ToBytes()));
        Assert.Equal(data.ToBytes(), Stored(data).ToBytes());
    }

    [Fact]
    public void The_same_figures_in_any_form_change_nothing()
    {
        var stored = Stored(Read(Wide()).Data);

        Assert.All(
            [
                Wide(),
                Wide(age: j => $"{12 * (j + 1)}", amount: (i, j) => $"{Increment(i, j)}"),
                Cells(true, n => n == 5),
                Cells(false, n => n == 5),
                Cells(false, n => n < 4),
            ],
            file => Assert.False(stored.Merge(Read(file).Data).IsChanged));
    }

    [Theory]
    [InlineData(true, 0)]
    [InlineData(true, 5)]
    [InlineData(false, 0)]
    [InlineData(false, 4)]
    [InlineData(false, 5)]
    public void A_new_triangle_or_only_its_newest_diagonals_extend_the_line(bool cumulative, int from)
    {
        var merged = Stored(Read(Cells(true, n => n < 5)).Data).Merge(Read(Cells(cumulative, n => n >= from)).Data);

        AssertIsExample(merged.Data);
        Assert.True(merged.IsChanged);
        Assert.Empty(merged.Notices);
    }

    [Theory]
    [InlineData("cumulative")]
    [InlineData("incremental")]
    public void A_lone_diagonal_may_be_given_by_its_date(string kind)
    {
        var file = Long($"origin,valuation_date,{kind}", (i, j) =>
            i + j < 5 ? "" : $"{2018 + i},2023-12-31,{(kind == "cumulative" ? Cumulative[i][j] : Increment(i, j))}");

        AssertIsExample(Stored(Read(Cells(true, n => n < 5)).Data).Merge(Read(file).Data).Data);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void A_rolling_triangle_keeps_the_origin_that_it_drops(bool cumulative)
    {
        var rolled = Lines(Split(Cells(cumulative, _ => true)).Where(row => !row.StartsWith("2018", StringComparison.Ordinal)));

        var merged = Stored(Read(Cells(true, n => n < 5)).Data).Merge(Read(rolled).Data);

        Assert.Equal(Nullable(Cumulative.Select(row => row.Take(5).ToArray())), Rows(merged.Data));
        Assert.Empty(merged.Restated);
    }

    [Fact]
    public void A_corrected_old_file_restates_its_cell_and_keeps_later_diagonals()
    {
        var stored = Stored(Read(Wide()).Data);

        var merged = stored.Merge(Read(Cells(true, n => n < 4).Replace("1990100", "1990000")).Data);

        Assert.Equal([1_240_800, 1_990_000, 2_330_750, 2_431_200, 2_480_900], Rows(merged.Data)[1]);
        Assert.Equal("2019:2 from 1990100 to 1990000", merged.Restated.Single().ToString());
        Assert.Equal(["2019:2"], merged.Notices.Single().Cells);
        Assert.Equal(merged.Restated, Stored(merged.Data).RestatedSince(stored));
    }

    [Fact]
    public void Skipping_a_diagonal_is_a_warning_for_cumulative_amounts_and_a_refusal_for_increments()
    {
        var stored = Stored(Read(Cells(true, n => n < 4)).Data);

        var merged = stored.Merge(Read(Cells(true, n => n == 5)).Data);

        Assert.Equal(["2022-12-31"], merged.Notices.Single().Cells);
        AssertIsExample(merged.Data.Merge(Read(Cells(true, n => n == 4)).Data).Data);
        Assert.Contains(
            "--since",
            Assert.Throws<BadInputException>(() => stored.Merge(Read(Cells(false, n => n == 5)).Data)).Message);
    }

    [Fact]
    public void Quarters_of_payments_add_up_to_the_whole_and_none_counts_twice()
    {
        var third = Stored(Paid(default, June)).Merge(Paid(June, September));
        var fourth = Stored(third.Data).Merge(Paid(September, December));

        Assert.Equal(Paid(default, December).ToBytes(), fourth.Data.ToBytes());
        Assert.Empty(fourth.Notices);
        Assert.All(
            [
                Paid(June, September),
                Paid(September, December),
                Paid(June, December),
                Paid(default, June),
                Paid(default, December),
            ],
            again => Assert.False(Stored(fourth.Data).Merge(again).IsChanged));
    }

    [Fact]
    public void A_late_booked_payment_cannot_wipe_out_the_quarters_since()
    {
        Payment late = new(Day("2022-02-03"), Day("2023-01-20"), 77);
        var file = Payment.File(Payments.Where(payment => payment.Paid > September).Append(late));

        var refusal = Assert.Throws<BadInputException>(() =>
            Stored(Paid(default, September)).Merge(Read(file, new() { Date = December }).Data));

        Assert.Contains("--since 2023-01-01", refusal.Message);
    }

    [Fact]
    public void A_further_batch_for_a_stored_quarter_is_not_taken_for_its_correction()
    {
        var batch = Payments.Where(payment => payment.Paid > September).Select(payment => payment with { Amount = 1 }).ToList();
        var stored = Stored(Paid(default, December));

        Assert.Throws<BadInputException>(() => stored.Merge(Read(Payment.File(batch), new() { Date = December }).Data));
    }

    [Fact]
    public void A_corrected_quarter_replaces_the_stored_one_when_the_user_says_so()
    {
        var wrong = Payments.First(payment => payment.Paid > June && payment.Paid <= September);
        var file = Payment.File(Payments.Where(payment => payment != wrong && payment.Paid > June && payment.Paid <= September));

        var merged = Stored(Paid(default, December)).Merge(Read(file, new() { Since = June.AddDays(1), Date = September }).Data);

        Assert.Equal(Read(Payment.File(Payments.Except([wrong]))).Data.ToBytes(), merged.Data.ToBytes());
        Assert.All(merged.Restated, cell => Assert.Equal(wrong.Amount, (double)(cell.Before - cell.After!)));
        Assert.StartsWith($"{wrong.Accident:yyyy-MM}:{wrong.Paid:yyyy-MM}", merged.Restated[0].Name);
    }

    [Fact]
    public void A_new_extract_of_all_payments_replaces_the_old_even_if_it_lost_the_oldest_claims()
    {
        var extract = Read(Payment.File(Payments.Where(payment => payment.Accident >= Day("2018-02-01")))).Data;

        var merged = Stored(Paid(default, September)).Merge(extract);

        Assert.Equal(Rows(extract), Rows(merged.Data));
        Assert.All(merged.Restated, cell => Assert.Equal("2018-01", cell.Origin));
    }

    [Fact]
    public void Origins_of_another_length_replace_the_line_only_as_a_whole_history()
    {
        var stored = Stored(Read(Wide()).Data);

        Assert.Throws<BadInputException>(() => stored.Merge(Paid(September, December)));
        var merged = stored.Merge(Paid(default, December));
        Assert.Equal(21, merged.Restated.Count);
        Assert.Contains(merged.Notices, notice => notice.Code == "data-replaced");
    }

    [Fact]
    public void An_annual_summary_of_the_stored_payments_changes_nothing()
    {
        var stored = Stored(Paid(default, December));
        var rows = Rows(stored);

        Assert.False(stored.Merge(Read(Wide(amount: (i, j) => $"{rows[i][j]}")).Data).IsChanged);
    }

    private static ClaimsData Stored(ClaimsData data) => ClaimsData.FromBytes(data.ToBytes());

    private static string Cells(bool cumulative, Func<int, bool> diagonal) => Long(
        $"origin,dev,{(cumulative ? "cumulative" : "incremental")}",
        (i, j) => diagonal(i + j) ? $"{2018 + i},{j + 1},{(cumulative ? Cumulative[i][j] : Increment(i, j))}" : "");

    private static ClaimsData Paid(DateOnly after, DateOnly through) =>
        Read(
            Payment.File(Payments.Where(payment => payment.Paid > after && payment.Paid <= through)),
            new() { Date = through }
        ).Data;
}
