using ReserveRisk.Claims.Checks;
using ReserveRisk.Claims.Merging;
using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Intake.Tests;

namespace ReserveRisk.Claims.Tests.Checks;

public class CheckTests
{
    private static readonly SyntheticBook Book = new();
    private static readonly List<ClaimPayment> Motor = Book.Payments(seed: 1);
    private static readonly List<ClaimPayment> Home = (Book with { DelayMonths = 5, ClaimsAQuarter = 120 }).Payments(seed: 2);
    private static readonly List<ClaimPayment> Marine = (Book with { ClaimsAQuarter = 60 }).Payments(seed: 3);

    [Fact]
    public void A_quarter_in_thousands_is_named_as_a_change_of_unit_for_as_long_as_it_stays_in_the_data()
    {
        var newest = DataChecks.Of(Book.Load(Motor, LoadFault.InThousands));
        var earlier = DataChecks.Of(Book.Load(Scaled(Motor, payment => payment.Paid is >= 90 and < 93 ? 0.001 : 1)));

        Assert.Equal(["latest-period-unusual", "unit-changed"], newest.Select(notice => notice.Code));
        Assert.Contains("1,000 times smaller", newest[1].Message);
        Assert.Equal("unit-changed", earlier.Single().Code);
    }

    [Fact]
    public void One_mistyped_payment_and_a_file_cut_short_show_in_the_total()
    {
        var mistyped = Book.Load([.. Motor, new(Accident: 100, Paid: 119, Amount: 2e7)]);
        var cutShort = Book.Load(Motor.Where(payment => payment.Paid < 117 || payment.Accident > 112));

        Assert.Equal("latest-period-unusual", DataChecks.Of(mistyped).Single().Code);
        Assert.Equal("latest-period-unusual", DataChecks.Of(cutShort).Single().Code);
    }

    [Fact]
    public void A_book_in_run_off_raises_nothing_after_its_first_quarter_and_a_short_one_says_that_it_is_unchecked()
    {
        var runOff = DataChecks.Of(Book.Load(Motor.Where(payment => payment.Accident < 111)));
        var young = DataChecks.Of((Book with { Quarters = 3 }).Sound(seed: 1));

        Assert.DoesNotContain(runOff, notice => notice.Severity == Severity.Warning);
        Assert.Equal(("latest-period-unchecked", Severity.Info), (young.Single().Code, young.Single().Severity));
    }

    [Theory]
    [InlineData(1.0002, "data-restated Info")]
    [InlineData(2, "data-restated Warning")]
    [InlineData(0.001, "data-restated Warning, unit-changed Warning")]
    public void A_restatement_is_a_warning_only_when_it_is_large(double factor, string expected)
    {
        var (earlier, later) = (Book.Load(Motor), Book.Load(Scaled(Motor, _ => factor)));

        var notices = Restatement.Notices(later.RestatedSince(earlier), earlier);

        Assert.Equal(expected, string.Join(", ", notices.Select(notice => $"{notice.Code} {notice.Severity}")));
    }

    [Fact]
    public void Rows_loaded_twice_are_a_warning_and_equal_fees_are_not()
    {
        var payments = Payment.Synthetic(seed: 1);
        var fees = payments.Where((_, index) => index % 10 == 0).Select(payment => payment with { Amount = 900 }).ToList();
        var again = payments.Where(payment => payment.Paid >= new DateOnly(2023, 10, 1)).ToList();

        Assert.Null(Repeats(payments));
        Assert.Equal(Severity.Info, Repeats([.. payments, .. fees, .. fees])!.Severity);
        Assert.Equal(Severity.Warning, Repeats([.. payments, .. payments])!.Severity);
        var twice = Repeats([.. payments, .. again])!;
        Assert.Equal(["2023Q4"], twice.Cells);
        Assert.Contains($"{again.Count} repeat an earlier row", twice.Message);
        Assert.Contains($"for {again.Sum(row => row.Amount):N0} in all", twice.Message);
    }

    [Fact]
    public void Lines_that_hold_the_same_claims_are_named_together()
    {
        var annual = Book with { OriginMonths = 12, StepMonths = 12 };

        Assert.Empty(Duplicates(Book.Load(Motor), Book.Load(Home), Book.Load(Marine)));
        Assert.Equal(["a,c"], Duplicates(Book.Load(Motor), Book.Load(Home), annual.Load(Scaled(Motor, _ => 0.001))));
        Assert.Equal(["a,b"], Duplicates(Book.Load(Motor), Book.Load(Motor).AsOf(new(2019, 9, 30))));
        Assert.Equal(
            ["a,b,d"], Duplicates(Book.Load(Motor), Book.Load(Home), Book.Load(Marine), Book.Load([.. Motor, .. Home])));
        Assert.Equal(["a,b"], Duplicates(Book.Load(Motor), Book.Load([.. Motor, .. Marine])));
    }

    [Fact]
    public void A_control_total_may_be_of_the_quarter_or_to_date()
    {
        var quarter = (decimal)Motor.Where(payment => payment.Paid >= 117).Sum(payment => payment.Amount);
        var toDate = (decimal)Motor.Sum(payment => payment.Amount);
        (string, Severity) Verdict(decimal ledger, LoadFault fault = LoadFault.None)
        {
            var notice = ControlTotal.Reconcile(decimal.Round(ledger), [Book.Load(Motor, fault)]);
            return (notice.Code, notice.Severity);
        }

        Assert.Equal(("control-total-agrees", Severity.Info), Verdict(quarter));
        Assert.Equal(("control-total-agrees", Severity.Info), Verdict(toDate));
        Assert.Equal(("control-total-differs", Severity.Info), Verdict(toDate + 50));
        Assert.Equal(("control-total-differs", Severity.Warning), Verdict(quarter, LoadFault.Twice));
        Assert.Equal(("control-total-differs", Severity.Warning), Verdict(toDate, LoadFault.NewestOriginLost));
    }

    private static IEnumerable<ClaimPayment> Scaled(List<ClaimPayment> payments, Func<ClaimPayment, double> factor) =>
        payments.Select(payment => payment with { Amount = payment.Amount * factor(payment) });

    private static Notice? Repeats(IEnumerable<Payment> payments)
    {
        using var folder = new ScratchFolder();
        var path = Path.Combine(folder.Path, "payments.csv");
        File.WriteAllText(path, Payment.File(payments));
        var line = ClaimsFile.Read(path, new() { Date = new(2023, 12, 31) }, TestContext.Current.CancellationToken).Lines[0];
        return line.Notices.SingleOrDefault(notice => notice.Code == "repeated-rows");
    }

    /// <summary>The lines are named a, b, c and so on.</summary>
    private static IEnumerable<string> Duplicates(params ClaimsData[] lines) => DuplicateLines
        .Among(lines.Select((data, index) => new YearlyPayments($"{(char)('a' + index)}", data, lines[0].LastDiagonal)))
        .Select(notice => string.Join(',', notice.Cells));
}
