namespace ReserveRisk.Valuing.Tests.Truth;

/// <summary>How long after its accident a claim is paid. Accidents fall evenly over time.</summary>
/// <param name="PaidBy">The share that is paid within so many years.</param>
/// <param name="DelayAt">Its inverse: the years within which this share is paid.</param>
internal sealed record PaymentPattern(Func<double, double> PaidBy, Func<double, double> DelayAt)
{
    /// <summary>Sherman's slow decay: 1 − (1 + t/3)^−1.5.</summary>
    public static PaymentPattern Power { get; } =
        new(years => 1 - Math.Pow(1 + (years / 3), -1.5), share => 3 * (Math.Pow(1 - share, -1 / 1.5) - 1));

    public static PaymentPattern Exponential(double meanYears) =>
        new(years => 1 - Math.Exp(-years / meanYears), share => -meanYears * Math.Log(1 - share));

    /// <summary>The same amount in each year, as a tail that is given by hand is paid.</summary>
    public static PaymentPattern Even(double years) => new(delay => Math.Min(1, delay / years), share => share * years);

    /// <summary>The share of one quarter's claims that is paid within so many quarters of its start.</summary>
    public double OfQuarter(int quarters)
    {
        const int Days = 30;
        return Enumerable.Range(0, Days).Average(day => PaidBy(Math.Max(0, quarters - ((day + 0.5) / Days)) / 4));
    }
}
