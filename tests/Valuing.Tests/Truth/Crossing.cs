using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Tests.Truth;

/// <summary>One meeting of the features whose faults lie in their combinations.</summary>
/// <param name="QuartersIntoYear">0 at 31 December 2009, and up to 3 at 30 September 2010.</param>
/// <param name="IsAnnual">Whether origins are years, or quarters that are regrouped.</param>
/// <param name="IsTrapezoid">Whether the data stops at six years of development.</param>
/// <param name="HasPrior">Whether the newest origin is reserved from its true cost, in its first year.</param>
internal sealed record Crossing(int QuartersIntoYear, bool IsAnnual, bool IsTrapezoid, bool HasPrior)
{
    public const double Interest = 0.03;

    private const int TrapezoidQuarters = 24;

    public static IEnumerable<Crossing> All =>
        from quarters in Enumerable.Range(0, 4)
        from isAnnual in new[] { true, false }
        from isTrapezoid in new[] { false, true }
        from hasPrior in new[] { false, true }
        select new Crossing(quarters, isAnnual, isTrapezoid, hasPrior);

    public int Date => 36 + QuartersIntoYear;

    /// <summary>The age of the first column, in quarters.</summary>
    public int FirstAge => IsAnnual && QuartersIntoYear > 0 ? QuartersIntoYear : 4;

    /// <summary>The first quarter of the newest origin year.</summary>
    public int Newest => Date - FirstAge;

    /// <summary>The number of the triangle's ages.</summary>
    public int Ages => IsTrapezoid ? TrapezoidQuarters / 4 : (Newest / 4) + 1;

    /// <summary>The age of the last column, in quarters.</summary>
    public int LastAge => FirstAge + (4 * (Ages - 1));

    /// <summary>The true tail, given by hand and paid evenly over so many years.</summary>
    public TailSettings TrueTail(SyntheticBook noiseFree, int years) => new()
    {
        Mean = noiseFree.Paid(0, 4, SyntheticBook.Life) / noiseFree.Paid(0, 4, LastAge),
        StandardDeviation = 0,
        Years = years,
    };

    public LineRequest Request(SyntheticBook book, TailSettings? tail, int paths)
    {
        var data = book.KnownAt(Date, IsAnnual ? 4 : 1, IsTrapezoid ? TrapezoidQuarters : SyntheticBook.Life);
        var prior = new PriorPeriod
        {
            From = SyntheticBook.DayOf(Newest).AddDays(1),
            To = SyntheticBook.DayOf(Newest + 4),
            Ultimate = 4 * SyntheticBook.CostOfQuarter,
        };
        return new LineRequest("synthetic", data, SyntheticBook.DayOf(Date))
        {
            Assumptions = new()
            {
                Tail = tail,
                BornhuetterFerguson = HasPrior ? new() { ThroughAge = 1, Priors = [prior] } : null,
            },
            Settings = new() { Simulations = paths },
            Threads = 1,
        };
    }

    /// <summary>As <c>calc</c> values it, on a flat curve.</summary>
    public (LineResult Line, TimeValueResult Time) Value(SyntheticBook book, TailSettings? tail, int paths = 0)
    {
        var company = new CompanyAssumptions { Curves = [new() { Rates = [new SpotRate(1, Interest)] }] };
        var report = FileValuation.Value([Request(book, tail, paths)], company, null, TestContext.Current.CancellationToken);
        Assert.True(report.Lines[0].Status == LineStatus.Valued, $"{this}: {string.Join(' ', report.Lines[0].Notices)}");
        return (report.Lines[0], report.Total!.TimeValue!);
    }

    /// <summary>What the claims that have occurred really pay in each future year.</summary>
    public double[] TrueCashFlows(SyntheticBook book) => [.. Enumerable.Range(0, SyntheticBook.Life / 4)
        .Select(year => book.Paid(0, Date, Date + (4 * year) + 4) - book.Paid(0, Date, Date + (4 * year)))];
}
