using ReserveRisk.Claims;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;
using ReserveRisk.Valuing.Tests.Capital;

namespace ReserveRisk.Valuing.Tests.Views;

/// <summary>Treaties that are held by date, on the paper's triangle dated 2001 to 2009.</summary>
public class TreatyTests
{
    private static readonly ClaimsData Paper = ClaimsData.FromCumulative(new(2001, 1, 1), 12, 12, Book.Paper);

    private static readonly DateRange UpTo2007 = Years(2001, 2007);

    private static readonly CoverSettings Cover =
        new() { Origins = UpTo2007, Start = new(2008, 1, 1), Attachment = 0, Limit = 1e9 };

    private static readonly CompanyAssumptions Discounting = new() { Discount = true, Curves = [Book.Flat(0.03, Book.Date)] };

    [Fact]
    public void A_quota_share_cedes_the_origins_of_its_period_and_shares_a_split_one_by_months()
    {
        QuotaShareSettings treaty = new() { Origins = new(new(2008, 10, 1), Book.Date), Share = 0.4 };
        var line = Value(new(), Request("a", new() { QuotaShares = [treaty] })).Lines[0];

        Assert.Equal(0.4 * (line.Reserves[8].Reserve + (line.Reserves[7].Reserve / 4)), line.Ceded!.BestEstimate, 1e-6);
        Assert.Equal(["2008"], Assert.Single(line.Notices, notice => notice.Code == "treaty-splits-origin").Cells);
    }

    [Theory]
    [InlineData("2008-06-30", false)]
    [InlineData("2009-03-31", false)]
    [InlineData("2009-09-30", true)]
    public void Between_year_ends_a_calendar_years_treaty_cedes_what_its_own_quarters_still_owe(string day, bool isIncurred)
    {
        // A synthetic book with no noise: each quarter costs a tenth more than the last, and is paid in twelve quarters.
        static double Ultimate(int quarter) => 1e6 * Math.Pow(1.1, quarter);
        static double Unpaid(int age) => age >= 12 ? 0 : Math.Pow(0.7, age);
        static ClaimsData Claims(Func<int, double> share) => ClaimsData.FromCumulative(new(2002, 1, 1), 3, 3, Enumerable
            .Range(0, 32).Select(quarter => Enumerable.Range(1, 32 - quarter).Select(age => Ultimate(quarter) * share(age))
                .Cast<double?>()));
        var date = DateOnly.Parse(day, null);
        var quarters = ((date.Year - 2002) * 4) + (date.Month / 3);
        var data = Claims(age => 1 - Unpaid(age)) with { Open = new(Claims(age => 0.6 * Unpaid(age)), AreCaseReserves: true) };
        QuotaShareSettings treaty = new() { Origins = Years(2008, 2008), Share = 0.5 };
        var projected = isIncurred ? Measure.Incurred : Measure.Paid;
        var request = Request("a", new() { QuotaShares = [treaty], Project = projected }) with { Data = data, Date = date };

        var line = Value(new(), request).Lines[0];

        var owed = Enumerable.Range(24, Math.Min(4, quarters - 24)).Sum(each => Ultimate(each) * Unpaid(quarters - each));
        Near.Equal(0.5 * owed, line.Ceded!.BestEstimate, 1e-9);
        Assert.Equal(Engine.Severity.Info, Assert.Single(line.Notices, notice => notice.Code == "treaty-splits-origin").Severity);
    }

    [Theory]
    [InlineData("2008-01-01")]
    [InlineData("2007-12-31")]
    public void A_cover_counts_what_its_origins_have_paid_since_its_start_net_of_quota_shares(string start)
    {
        var paid = Enumerable.Range(0, 7).Sum(origin => Book.Paper[origin][^1] - Book.Paper[origin][6 - origin])!.Value;
        var reserve = Value(new(), Request("a", new())).Lines[0].Reserves.Take(7).Sum(origin => origin.Reserve);
        var cover = Cover with { Start = DateOnly.Parse(start, null), Attachment = (0.75 * (paid + reserve)) - 1000 };

        var line = Value(new(), Request("a", new() { QuotaShares = [new() { Share = 0.25 }], AdverseCovers = [cover] })).Lines[0];

        Assert.Equal((0.75 * line.BestEstimate!.Value) - 1000, line.Net!.BestEstimate, 1e-6);
    }

    // Each quarter's claims pay 100, 50, 25 and so on a quarter, so what was paid since any date is known.
    [Theory]
    [InlineData("2009-03-31", 1)]
    [InlineData("2009-09-30", 3)]
    public void What_was_paid_since_the_start_does_not_depend_on_how_origins_are_regrouped(string date, int quarters)
    {
        static double Paid(int age) => 200 * (1 - Math.Pow(0.5, age));
        var rows = Enumerable.Range(0, 24).Select(origin => Enumerable.Range(1, 24 - origin).Select(age => (double?)Paid(age)));
        var cover = Cover with { Origins = Years(2004, 2008), Start = new(2009, 1, 1), Attachment = 50 };
        var request = Request("a", new() { AdverseCovers = [cover] }) with
        {
            Data = ClaimsData.FromCumulative(new(2004, 1, 1), 3, 3, rows),
            Date = DateOnly.Parse(date, null),
        };

        var applied = Assert.Single(Value(new(), request).Lines[0].Notices, notice => notice.Code == "cover-applied");

        var paid = Enumerable.Range(1, 20).Sum(age => Paid(age + quarters) - Paid(age));
        Assert.Contains($"{paid:N0} paid since 2009-01-01", applied.Message);
    }

    [Fact]
    public void A_start_that_the_data_cannot_see_withholds_the_net_figures_and_keeps_the_rest()
    {
        var report = Value(Discounting, Request("a", new() { AdverseCovers = [Cover with { Start = new(2008, 7, 1) }] }));

        Assert.Contains(report.Lines[0].Notices, notice => notice.Code == "cover-payments-unknown");
        Assert.Equal(["a"], report.Total!.Notice("total-view-lacking").Cells);
        Assert.Equal((null, null, null), (report.Lines[0].Net, report.Total!.Net, report.Total.SupervisorTable));
        Assert.Equal(report.Total.TimeValue!.DiscountedBestEstimate, report.Total.Discounted!.BestEstimate, 1e-6);
    }

    [Fact]
    public void Before_its_start_a_cover_recovers_nothing()
    {
        var line = Value(new(), Request("a", new() { AdverseCovers = [Cover with { Start = new(2010, 4, 1) }] })).Lines[0];

        Assert.Equal(line.Simulation!.Digest, line.Net!.Digest);
        Assert.Contains(line.Notices, notice => notice.Code == "cover-not-started");
    }

    [Fact]
    public void A_shared_cover_is_in_the_companys_money_and_moves_nothing_but_the_net_figures()
    {
        var start = Book.Date.AddDays(1);
        var shared = new SharedCoverSettings
        {
            Lines = ["a", "b"],
            Origins = Years(2001, 2009),
            Start = start,
            Attachment = (11 * Book.Reserve) - 5000,
            Limit = 105_000,
        };
        LineRequest[] lines = [Request("a", new()), Request("b", new()) with { Basis = new() { Unit = 10 } }];

        var (plain, covered) = (Value(new(), lines).Total!, Value(Discounting with { AdverseCovers = [shared] }, lines).Total!);

        Assert.Equal((plain.Scr, plain.Digest), (covered.Scr, covered.Digest));
        Assert.Equal(5000, covered.Ceded!.BestEstimate, 0.1);
        Assert.Equal(plain.Scr!.Value - 100_000, covered.Net!.Scr!.Value, 0.1);
        Assert.Equal(covered.NetDiscounted!.Scr, covered.SupervisorTable!.Total.Net.Scr);
    }

    [Fact]
    public void Data_that_is_already_net_has_no_gross_rows()
    {
        var net = Request("a", new()) with { Basis = new() { Reinsurance = Reinsurance.Net } };
        var total = Value(Discounting, net).Total!;

        Assert.Null(total.SupervisorTable!.Total.Gross);
        Assert.Equal(total.Discounted!.Scr, total.SupervisorTable.Total.Net.Scr);
    }

    [Fact]
    public void Treaties_that_could_recover_twice_are_faults()
    {
        static string[] Faults(LineAssumptions assumptions, Reinsurance basis = Reinsurance.Gross) => [.. Treaty.Faults(
            new Dictionary<string, (LineBasis, LineAssumptions)> { ["a"] = (new() { Reinsurance = basis }, assumptions) }, [])];

        var lower = Cover with { Limit = 100 };
        Assert.Empty(Faults(new() { AdverseCovers = [lower, Cover with { Attachment = 100 }] }));
        Assert.Empty(Faults(new() { AdverseCovers = [Cover with { OnNetAmounts = true }] }, Reinsurance.Net));
        Assert.Contains("already net", Assert.Single(Faults(new() { AdverseCovers = [Cover] }, Reinsurance.Net)));
        Assert.Contains("same loss", Assert.Single(Faults(new() { AdverseCovers = [lower, Cover with { Attachment = 99 }] })));
        Assert.Contains("its start", Assert.Single(Faults(new() { AdverseCovers = [Cover with { Start = null }] })));
        Assert.Contains("same origins", Assert.Single(Faults(new()
        {
            QuotaShares = [new() { Share = 0.1 }, new() { Share = 0.1, Origins = UpTo2007 }],
        })));
    }

    private static DateRange Years(int first, int last) => new(new(first, 1, 1), new(last, 12, 31));

    private static LineRequest Request(string name, LineAssumptions assumptions) =>
        new(name, Paper, Book.Date) { Assumptions = assumptions, Settings = Book.Settings };

    private static RunReport Value(CompanyAssumptions company, params LineRequest[] requests) =>
        FileValuation.Value(requests, company, null, TestContext.Current.CancellationToken);
}
