namespace ReserveRisk.Claims;

/// <summary>
/// A line's second measure, beside its payments. It is kept as it was given, since a file of one quarter's payments cannot turn
/// case reserves into incurred amounts until it has joined the stored payments.
/// </summary>
/// <param name="Amounts">At their own grain, and with their own last diagonal.</param>
/// <param name="AreCaseReserves">Otherwise they are incurred amounts, which include the payments.</param>
internal sealed record OpenClaims(ClaimsData Amounts, bool AreCaseReserves)
{
    /// <summary>Both kinds have one measure, however they were read, so that any two versions can be joined.</summary>
    public ClaimsData Amounts { get; init; } = Amounts with { Measure = Measure.Incurred };

    public string Name => NameOf(AreCaseReserves);

    public static string NameOf(bool areCaseReserves) => areCaseReserves ? "case reserves" : "incurred amounts";

    public OpenClaims With(Func<ClaimsData, ClaimsData> change) => this with { Amounts = change(Amounts) };
}
