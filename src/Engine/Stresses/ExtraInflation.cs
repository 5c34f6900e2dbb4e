namespace ReserveRisk.Engine;

/// <summary>
/// Claims inflation above what the factors already carry. It starts at the valuation date, and prices stay at the level that they
/// have reached when it stops.
/// </summary>
/// <param name="Rate">A year, compounded annually: 0.02 for 2%.</param>
/// <param name="Years">How long it lasts; null for as long as claims are paid.</param>
public sealed record ExtraInflation(double Rate, int? Years = null)
{
    private const double LowestRate = -0.5, HighestRate = 1;

    // More than a triangle's ages and its tail's years can come to.
    private const int Horizon = 1000;

    /// <summary>The lowest rate that adds an amount to some payments; null if none up to 100% a year does.</summary>
    /// <param name="amount">Such as the SCR. It must be above zero.</param>
    /// <param name="cashFlows">By future year, starting with the next.</param>
    /// <param name="years">How long the inflation lasts; null for as long as claims are paid.</param>
    public static ExtraInflation? Costing(double amount, IReadOnlyList<double> cashFlows, int? years = null)
    {
        const int Steps = 100, Halvings = 60;
        bool IsEnough(double rate) => new ExtraInflation(rate, years).CostOf(cashFlows) >= amount;

        // Late recoveries can make the cost fall again as the rate rises, so the first crossing is bracketed first.
        var step = Enumerable.Range(1, Steps).FirstOrDefault(each => IsEnough(HighestRate * each / Steps));
        if (!(amount > 0) || step == 0)
        {
            return null;
        }

        var (tooLow, enough) = (HighestRate * (step - 1) / Steps, HighestRate * step / Steps);
        for (var halving = 0; halving < Halvings; halving++)
        {
            var middle = (tooLow + enough) / 2;
            (tooLow, enough) = IsEnough(middle) ? (tooLow, middle) : (middle, enough);
        }

        return new ExtraInflation(enough, years);
    }

    /// <summary>What is wrong with it, each with its remedy.</summary>
    public IEnumerable<string> Faults()
    {
        if (Rate is not (>= LowestRate and <= HighestRate))
        {
            yield return "Extra inflation must be from -0.5 to 1 a year. Write 2% as 0.02.";
        }

        if (Years is < 1 or > Tail.MaxYears)
        {
            yield return $"Extra inflation must last from 1 to {Tail.MaxYears} years.";
        }
    }

    /// <summary>What it adds to yearly cash flows, each paid in the middle of its year, starting with the next.</summary>
    public double CostOf(IEnumerable<double> cashFlows) =>
        cashFlows.Select((amount, year) => amount * (PortableMath.Exp(LogIndex(year + 0.5)) - 1)).Sum();

    /// <summary>The curve on which a mid-year payment is worth what the inflated payment is worth on the given one.</summary>
    /// <param name="curve">Null for no discounting.</param>
    public SpotCurve Against(SpotCurve? curve)
    {
        double[] times = [.. Enumerable.Range(0, Horizon).Select(year => year + 0.5)];
        return new SpotCurve(times, Array.ConvertAll(times, time => LogIndex(time) + (curve?.LogDiscount(time) ?? 0)));
    }

    private double LogIndex(double time) => Math.Min(time, Years ?? time) * PortableMath.LogOnePlus(Rate);
}
