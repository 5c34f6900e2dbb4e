using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Intake.Tests;
using static ReserveRisk.Intake.Tests.Example;

namespace ReserveRisk.Claims.Tests;

public sealed class QuarterEndTests
{
    private static readonly Payment[] Payments = Payment.Synthetic(seed: 1);

    [Theory]
    [InlineData("2023-12-31")]
    [InlineData("2023-09-30")]
    [InlineData("2022-06-30")]
    [InlineData("2022-03-31")]
    public void Short_origins_are_regrouped_into_years_that_end_on_the_date(string day)
    {
        var date = Day(day);
        var years = Enumerable.Range(0, date.Year - 2018 + (date.Month == 12 ? 1 : 0)).Reverse()
            .Select(back => date.AddDays(1).AddYears(-back - 1)).ToList();
        var expected = years.Select(
            (start, i) =>
                Enumerable
                    .Range(1, years.Count - i)
                    .Select(age =>
                        (double?)
                            Payments
                                .Where(p => p.Accident >= start && p.Accident < start.AddYears(1) && p.Paid < start.AddYears(age))
                                .Sum(p => p.Amount)));
        var prior = Payments.Where(p => p.Accident < years[0] && p.Paid <= date).Sum(p => p.Amount);

        string[] files =
        [
            Payment.File(Payments),
            Periods(3, a => $"{a.Year}Q{(a.Month + 2) / 3}", (_, v) => $"{v:yyyy-MM-dd}"),
            Periods(3, a => $"Q{(a.Month + 2) / 3} {a.Year}", (age, _) => $"{age}"),
            Periods(3, a => $"{a.Year}-{(a.Month + 2) / 3}", (age, _) => $"{3 * age}"),
            Periods(3, a => $"{a:dd/MM/yyyy}", (_, v) => $"{v.Month / 3}T{v:yy}"),
            Periods(3, a => $"{a.Year},{(a.Month + 2) / 3}", (age, _) => $"{age - 1}", "accident_year,accident_quarter"),
            Periods(1, a => $"{a:yyyyMM}", (age, _) => $"{age - 1}"),
            Periods(1, a => $"{a:MMM-yy}", (_, v) => $"{v:yyyy-MM}"),
        ];
        Assert.All(files, file =>
        {
            var dated = QuarterEnd.TriangleAt(Read(file).Data, date).OrThrow();
            Assert.Equal(expected, dated.Triangle.Origins.Select((_, i) => dated.Triangle.Row(i).AsEnumerable()));
            Assert.Equal(date.Month == 12 ? null : prior, dated.Triangle.Prior?.Paid);
            Assert.Equal(years, dated.OriginPeriods!.Select(period => period.From));
            Assert.Equal((12, date), (dated.NewestOriginMonths, dated.DateOf(years.Count - 1, 0)));
        });
    }

    [Theory]
    [InlineData("2023-03-31", 3)]
    [InlineData("2022-09-30", 9)]
    [InlineData("2023-12-31", 12)]
    public void Annual_origins_are_read_at_the_date_and_its_anniversaries(string day, int months)
    {
        var date = Day(day);
        var expected = Enumerable
            .Range(2018, date.Year - 2017)
            .Select(year =>
                Enumerable
                    .Range(year, date.Year - year + 1)
                    .Select(at =>
                        (double?)
                            Payments
                                .Where(p => p.Accident.Year == year && p.Paid <= date.AddYears(at - date.Year))
                                .Sum(p => p.Amount))
                    .ToArray());

        string[] files =
        [
            Periods(3, a => $"{a.Year}", (age, _) => $"{age}", originMonths: 12),
            Periods(3, a => $"{a.Year}", (_, v) => $"{v.AddDays(1).AddMonths(-3):yyyy-MM}", originMonths: 12),
            Periods(1, a => $"{a.Year}", (age, _) => $"{age}", originMonths: 12),
        ];
        Assert.All(files.Select(file => Read(file).Data), data =>
        {
            Assert.Equal(expected, Rows(data, date));
            Assert.Equal(months, QuarterEnd.TriangleAt(data, date).OrThrow().NewestOriginMonths);
        });
    }

    [Fact]
    public void Financial_years_may_end_in_any_month()
    {
        var date = Day("2024-06-30");
        LineReading[] lines =
        [
            Read(Wide(origin: i => $"{2019 + i}"), new() { YearEnd = 6 }),
            Read(Wide(origin: i => $"{2018 + i}/{19 + i}"), new() { YearEnd = 6 }),
            Read(Wide(origin: i => $"{2018 + i}/{19 + i}"), new() { Date = date }),
            Read(Wide(origin: i => $"FY{2019 + i}"), new() { Date = date }),
            Read(Wide(origin: i => $"{i + 1}"), new() { Date = date }),
            Read(Wide(origin: i => $"{2018 + i}-07-01")),
            Read(Wide(origin: i => $"30/06/{2019 + i}")),
            Read(Long("origin,valuation,paid", (i, j) => $"{2018 + i}/{2019 + i},{2019 + i + j}-06-30,{Cumulative[i][j]}")),
            Read(
                Long("origin,valuation,paid", (i, j) => $"{2018 + i},{2019 + i + j}-06-30,{Cumulative[i][j]}"),
                new() { YearEnd = 6 }),
        ];

        Assert.All(lines, line =>
        {
            AssertIsExample(line.Data);
            Assert.Equal(new(Day("2023-07-01"), date), QuarterEnd.TriangleAt(line.Data, date).OrThrow().OriginPeriods![^1]);
        });
    }

    [Theory]
    [InlineData("2024-03-31")]
    [InlineData("2024-12-31")]
    [InlineData("2023-06-30")]
    public void An_older_diagonal_is_never_passed_off_as_the_dates(string day)
    {
        foreach (var data in new[] { Read(Wide()).Data, Read(Wide(), new() { Date = Day(day) }).Data })
        {
            var outcome = QuarterEnd.TriangleAt(data, Day(day));
            Assert.True(outcome.IsRefused);
            Assert.Equal(QuarterEnd.WaitingCode, outcome.Notices.Single().Code);
        }
    }

    [Fact]
    public void A_past_date_sees_no_later_payment()
    {
        var date = Day("2021-09-30");

        var cut = Read(Payment.File(Payments)).Data.AsOf(date);
        var then = Read(Payment.File(Payments.Where(payment => payment.Paid <= date)), new() { Date = date }).Data;

        Assert.Equal(Rows(then), Rows(cut));
        Assert.Equal(then.ToBytes(), cut.ToBytes());
    }

    [Fact]
    public void Payments_cannot_say_when_they_are_complete()
    {
        var file = Payment.File(Payments.Where(payment => payment.Paid < Day("2023-08-15")));

        var (assumed, told) = (Read(file), Read(file, new() { Date = Day("2023-12-31") }));

        Assert.Equal(Day("2023-09-30"), assumed.Data.CompleteThrough);
        Assert.Contains(assumed.Notices, notice => notice is { Code: "date-assumed", Severity: Severity.Warning });
        Assert.Contains("--date", assumed.ObstacleToStoring);
        Assert.Equal((Day("2023-12-31"), null), (told.Data.CompleteThrough, told.ObstacleToStoring));
        Assert.Contains(told.Notices, notice => notice.Code == "no-recent-payments");
    }

    [Fact]
    public void A_missing_quarter_makes_its_year_missing_and_is_named()
    {
        var file = Periods(3, a => $"{a.Year}Q{(a.Month + 2) / 3}", (age, _) => $"{age}");
        var data = Read(Lines(Split(file).Where(row => !row.StartsWith("2021Q2", StringComparison.Ordinal)))).Data;

        Assert.Equal([null, null, null], Rows(data)[3]);
        Assert.Equal(["2021Q2"], QuarterEnd.TriangleAt(data, null).Notices.Single(n => n.Code == "origin-period-missing").Cells);
    }

    /// <summary>The payments as cumulative amounts, one row for each origin period and valuation.</summary>
    private static string Periods(
        int step,
        Func<DateOnly, string> origin,
        Func<int, DateOnly, string> development,
        string heading = "origin",
        int originMonths = 0)
    {
        var (first, length) = (Day("2018-01-01"), Math.Max(step, originMonths));
        return Lines(Enumerable.Range(0, 72 / length).SelectMany(i =>
        {
            var start = first.AddMonths(i * length);
            var own = Array.FindAll(Payments, p => p.Accident >= start && p.Accident < start.AddMonths(length));
            return Enumerable
                .Range(1, (72 - (i * length)) / step)
                .Select(age => start.AddMonths(age * step).AddDays(-1))
                .Select(
                    (date, j) =>
                        $"{origin(start)},{development(j + 1, date)},"
                        + $"{own.Where(p => p.Paid <= date).Sum(p => p.Amount)}");
        }).Prepend($"{heading},development,cumulative_paid"));
    }
}
