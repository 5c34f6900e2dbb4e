namespace ReserveRisk.Engine;

/// <summary>
/// A segment's row in Annex II or XIV of Delegated Regulation (EU) 2015/35. Override any of it with <c>with</c>.
/// </summary>
/// <param name="Segment">The segment.</param>
/// <param name="Name">Its name, for people.</param>
/// <param name="PremiumSigma">The σ for premium risk, after the factor for non-proportional reinsurance.</param>
/// <param name="ReserveSigma">The σ for reserve risk.</param>
/// <param name="AllowsGeographicalDiversification">False where DIV is always 1.</param>
public sealed record SegmentParameters(
    Segment Segment, string Name, double PremiumSigma, double ReserveSigma, bool AllowsGeographicalDiversification)
{
    // Delegated Regulations (EU) 2019/981 and 2026/269.
    private static readonly DateOnly Recalibration = new(2020, 1, 1);
    private static readonly DateOnly Review = new(2027, 1, 30);

    // In the order of the segments: σ for premium and reserve risk as of 2015 and as of 2019, and the reinsurance factor.
    private static readonly Row[] Rows =
    [
        new("Motor vehicle liability", 0.10, 0.09, 0.10, 0.09, 0.8),
        new("Other motor", 0.08, 0.08, 0.08, 0.08),
        new("Marine, aviation and transport", 0.15, 0.11, 0.15, 0.11),
        new("Fire and other damage to property", 0.08, 0.10, 0.08, 0.10, 0.8),
        new("General liability", 0.14, 0.11, 0.14, 0.11, 0.8),
        new("Credit and suretyship", 0.12, 0.19, 0.19, 0.172),
        new("Legal expenses", 0.07, 0.12, 0.083, 0.055),
        new("Assistance", 0.09, 0.20, 0.064, 0.22),
        new("Miscellaneous financial loss", 0.13, 0.20, 0.13, 0.20),
        new("Non-proportional casualty reinsurance", 0.17, 0.20, 0.17, 0.20),
        new("Non-proportional marine, aviation and transport reinsurance", 0.17, 0.20, 0.17, 0.20),
        new("Non-proportional property reinsurance", 0.17, 0.20, 0.17, 0.20),
        new("Medical expense", 0.05, 0.05, 0.05, 0.057),
        new("Income protection", 0.085, 0.14, 0.085, 0.14),
        new("Workers' compensation", 0.08, 0.11, 0.096, 0.11),
        new("Non-proportional health reinsurance", 0.17, 0.20, 0.17, 0.17),
    ];

    /// <summary>Whether the segment belongs to the health module rather than the non-life one.</summary>
    public bool IsHealth => IsInHealth(Segment);

    /// <summary>The parameters in force at a date, for a segment with no non-proportional cover.</summary>
    /// <param name="segment">The segment.</param>
    /// <param name="date">The valuation date. With none, the parameters in force from 2020-01-01 to 2027-01-29.</param>
    public static SegmentParameters At(Segment segment, DateOnly? date) => At(segment, date, hasNonProportionalCover: false);

    /// <summary>
    /// The parameters in force at a date. What changes on 2027-01-30 was read in transcriptions of Regulation 2026/269, and not
    /// in its text.
    /// </summary>
    /// <param name="segment">The segment.</param>
    /// <param name="date">The valuation date. With none, the parameters in force from 2020-01-01 to 2027-01-29.</param>
    /// <param name="hasNonProportionalCover">From 2027-01-30, the 80% factor on the premium σ applies only if it has.</param>
    public static SegmentParameters At(Segment segment, DateOnly? date, bool hasNonProportionalCover)
    {
        var row = Enum.IsDefined(segment) ? Rows[(int)segment - 1] : throw new ArgumentOutOfRangeException(nameof(segment));
        var (premium, reserve) = date < Recalibration ? (row.Premium2015, row.Reserve2015) : (row.Premium2019, row.Reserve2019);
        var isReviewed = date >= Review;
        var allowsDiv = segment switch
        {
            Segment.CreditAndSuretyship or Segment.NonProportionalCasualty or Segment.NonProportionalMarine => false,
            Segment.NonProportionalHealth => false,
            Segment.NonProportionalProperty => isReviewed,
            _ => true,
        };
        var reinsurance = isReviewed && !hasNonProportionalCover ? 1 : row.Reinsurance;
        return new SegmentParameters(segment, row.Name, premium * reinsurance, reserve, allowsDiv);
    }

    internal static bool IsInHealth(Segment segment) => segment >= Segment.MedicalExpense;

    private sealed record Row(
        string Name, double Premium2015, double Reserve2015, double Premium2019, double Reserve2019, double Reinsurance = 1);
}
