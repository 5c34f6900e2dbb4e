using MathNet.Numerics.Distributions;

namespace ReserveRisk.Claims.Tests.Checks;

internal enum LoadFault
{
    None,

    /// <summary>Each of the newest quarter's payments is lost with a chance of one half.</summary>
    HalfOfRows,

    /// <summary>The load stops in the middle of the newest quarter.</summary>
    HalfOfDays,
    Twice,
    InThousands,
    NewestOriginLost,
}

/// <summary>A payment, with its dates in months from the start of the book.</summary>
internal readonly record struct ClaimPayment(double Accident, double Paid, double Amount);

/// <summary>A recipe for synthetic books, claim by claim. It shares nothing with the model that checks them.</summary>
internal sealed record SyntheticBook
{
    private static readonly Month Start = Month.Of(2010, 1);

    public int Quarters { get; init; } = 40;

    /// <summary>In the newest quarter, before its season.</summary>
    public double ClaimsAQuarter { get; init; } = 300;

    /// <summary>The mean of the gamma delay from an accident to each of its one to three payments.</summary>
    public double DelayMonths { get; init; } = 12;

    public double DelayShape { get; init; } = 1;

    /// <summary>The standard deviation of the logarithm of a claim's size.</summary>
    public double Sigma { get; init; } = 1.2;

    /// <summary>If set, one claim in twenty is larger by a Pareto factor with this index.</summary>
    public double? ParetoIndex { get; init; }

    public double GrowthAYear { get; init; } = 0.03;

    /// <summary>The amplitude of the season of accidents. That of payments is a third of it.</summary>
    public double Season { get; init; }

    /// <summary>The chance that an accident quarter has two and a half times its claims.</summary>
    public double StormChance { get; init; }

    /// <summary>The deviation of a shock to each accident quarter's claims, and of another to each quarter's payments.</summary>
    public double Shocks { get; init; } = 0.04;

    public int OriginMonths { get; init; } = 3;

    public int StepMonths { get; init; } = 3;

    private int Months => 3 * Quarters;

    public List<ClaimPayment> Payments(int seed)
    {
        var random = new Random(seed);
        var phase = random.NextDouble();
        double Wave(double month) => Math.Sin(2 * Math.PI * ((month / 12) + phase));

        var calendar = Enumerable.Range(0, Quarters)
            .Select(quarter => Math.Pow(1.03, quarter / 4.0) * (1 + (Season / 3 * Wave((3 * quarter) + 4)))
                * LogNormal.Sample(random, 0, Shocks)).ToList();
        List<ClaimPayment> payments = [];
        for (var quarter = 0; quarter < Quarters; quarter++)
        {
            var volume = ClaimsAQuarter * Math.Pow(1 + GrowthAYear, (quarter + 1 - Quarters) / 4.0)
                * (1 + (Season * Wave(3 * quarter))) * LogNormal.Sample(random, 0, Shocks)
                * (random.NextDouble() < StormChance ? 2.5 : 1);
            for (var claim = Poisson.Sample(random, volume); claim > 0; claim--)
            {
                var accident = 3 * (quarter + random.NextDouble());
                var size = LogNormal.Sample(random, 8, Sigma)
                    * (ParetoIndex is { } index && random.Next(20) == 0 ? Pareto.Sample(random, 3, index) : 1);
                var parts = random.Next(1, 4);
                for (var part = 0; part < parts; part++)
                {
                    var paid = accident + Gamma.Sample(random, DelayShape, DelayShape / DelayMonths);
                    var isRecovery = random.Next(50) == 0;
                    if (paid < Months)
                    {
                        payments.Add(new(accident, paid, size / parts * calendar[(int)(paid / 3)] * (isRecovery ? -0.5 : 1)));
                    }
                }
            }
        }

        return payments;
    }

    /// <summary>The claims as a faulty load leaves them. In annual figures the fault is of the newest year.</summary>
    public ClaimsData Load(IEnumerable<ClaimPayment> payments, LoadFault fault = LoadFault.None)
    {
        var random = new Random(0);
        var length = Math.Max(3, StepMonths);
        var from = Months - length;
        double Loaded(ClaimPayment payment) => fault switch
        {
            _ when payment.Paid < from => 1,
            LoadFault.HalfOfRows => random.Next(2),
            LoadFault.HalfOfDays when payment.Paid > from + (length / 2.0) => 0,
            LoadFault.Twice => 2,
            LoadFault.InThousands => 0.001,
            LoadFault.NewestOriginLost when payment.Accident >= from => 0,
            _ => 1,
        };

        var paid = new double[(Months + OriginMonths - 1) / OriginMonths, Months / StepMonths];
        foreach (var payment in payments)
        {
            paid[(int)(payment.Accident / OriginMonths), (int)(payment.Paid / StepMonths)] += Loaded(payment) * payment.Amount;
        }

        IEnumerable<double?> Row(int origin)
        {
            var sum = 0.0;
            for (var step = origin * OriginMonths / StepMonths; step < paid.GetLength(1); step++)
            {
                sum += paid[origin, step];
                yield return Math.Round(sum, 2);
            }
        }

        var rows = Enumerable.Range(0, paid.GetLength(0)).Select(Row);
        return ClaimsData.FromCumulative(Start.FirstDay, OriginMonths, StepMonths, rows);
    }

    public ClaimsData Sound(int seed) => Load(Payments(seed));
}
