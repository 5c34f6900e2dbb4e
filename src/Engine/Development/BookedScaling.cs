namespace ReserveRisk.Engine;

/// <summary>How a distribution is brought to the booked reserve B.</summary>
public enum Scaling
{
    /// <summary>Every future amount and error is multiplied by B/BE(I), which keeps the coefficient of variation.</summary>
    Multiplicative,

    /// <summary>BE(I) and BE(I+1) move by B − BE(I), which keeps the payments and the CDR.</summary>
    Additive,
}

/// <summary>Makes the booked reserve the best estimate, and brings the model's distribution to it.</summary>
/// <param name="Reserve">B: undiscounted, for the triangle's claims, in its money and at its date.</param>
/// <param name="Scaling">How.</param>
public sealed record BookedScaling(double Reserve, Scaling Scaling)
{
    /// <summary>What is wrong with it whatever the triangle, each with its remedy.</summary>
    public IEnumerable<string> Faults()
    {
        if (Reserve is not (>= 0 and <= Triangle.MaxAmount))
        {
            yield return "A booked reserve must be an amount from 0 to 1e18.";
        }

        if (!Enum.IsDefined(Scaling))
        {
            yield return "The scaling must be multiplicative or additive.";
        }
    }
}
