using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Tests.Truth;

/// <summary>On a book with no noise, every crossing must give the true reserve and its true cash flows.</summary>
public sealed class NoiseFreeBookTests
{
    [Fact]
    public void A_short_tail_gives_the_true_reserve_with_no_tail_factor()
    {
        var book = SyntheticBook.NoiseFree(PaymentPattern.Exponential(1 / 3.0));

        Assert.All(Crossing.All, crossing => AssertTrue(crossing, book, tail: null, reserve: 1e-4, timing: 0.001));
    }

    // A given tail is paid over whole years, and the true one ends between 13 and 15.
    [Fact]
    public void A_given_tail_gives_the_true_reserve()
    {
        var book = SyntheticBook.NoiseFree(PaymentPattern.Even(14));

        Assert.All(Crossing.All, crossing =>
        {
            var tail = crossing.TrueTail(book, years: (int)Math.Round(14.5 - (crossing.LastAge / 4.0)));
            AssertTrue(crossing, book, tail, reserve: 0.01, timing: 0.03);
        });
    }

    // Neither curve is the pattern's own, so each misses by a little, and by more on the few points of a trapezoid.
    [Theory]
    [InlineData(TailCurve.InversePower)]
    [InlineData(TailCurve.Exponential)]
    public void A_fitted_tail_gives_the_same_share_of_the_true_reserve_all_year(TailCurve curve)
    {
        var pattern = curve == TailCurve.InversePower ? PaymentPattern.Power : PaymentPattern.Exponential(2);
        var book = SyntheticBook.NoiseFree(pattern);
        var tail = new TailSettings { UltimateAge = 40, Curve = curve, FitFrom = curve == TailCurve.Exponential ? 2 : null };
        double OverTruth(Crossing crossing) =>
            crossing.Value(book, tail).Line.BestEstimate!.Value / crossing.TrueCashFlows(book).Sum();

        Assert.All(Crossing.All, crossing =>
        {
            AssertTrue(crossing, book, tail, reserve: crossing.IsTrapezoid ? 0.12 : 0.06, timing: 0.065);
            var inDecember = OverTruth(crossing with { QuartersIntoYear = 0 });
            Near.Equal(inDecember, OverTruth(crossing), 0, crossing is { IsTrapezoid: true, IsAnnual: true } ? 0.075 : 0.03);
        });
    }

    /// <param name="crossing">What meets.</param>
    /// <param name="book">The truth.</param>
    /// <param name="tail">The tail to assume.</param>
    /// <param name="reserve">The relative error allowed in the reserve.</param>
    /// <param name="timing">The share of the reserve that may be paid in the wrong year.</param>
    private static void AssertTrue(Crossing crossing, SyntheticBook book, TailSettings? tail, double reserve, double timing)
    {
        var (line, time) = crossing.Value(book, tail);
        var truth = crossing.TrueCashFlows(book);
        var (stated, real) = (line.BestEstimate!.Value, truth.Sum());
        var misplaced = truth
            .Select((paid, year) => Math.Abs((paid / real) - (time.CashFlows.ElementAtOrDefault(year) / stated)));
        var worth = truth.Select((paid, year) => paid * Math.Pow(1 + Crossing.Interest, -year - 0.5)).Sum();

        Near.Equal(real, stated, reserve);
        Near.Equal(stated, time.CashFlows.Sum(), 1e-9);

        // A part year is paid on the whole year's pattern, which is a few months late. The manual states this figure.
        Assert.InRange(misplaced.Sum() / 2, 0, Math.Max(timing, crossing.FirstAge < 4 ? 0.06 : 0));
        Near.Equal(worth / real, time.DiscountedBestEstimate / stated, 0.02);
    }
}
