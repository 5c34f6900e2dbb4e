namespace ReserveRisk.Engine;

/// <summary>One origin at the valuation date, projected to its ultimate (step 1.c).</summary>
/// <param name="Label">The origin's label.</param>
/// <param name="Row">Its row in the triangle; null for the claims older than the triangle.</param>
/// <param name="Age">The index of its present age, or of the last age if it is past that.</param>
/// <param name="Paid">Its latest amount in the triangle that is projected, which may be of incurred claims.</param>
/// <param name="Ultimate">U, tail included.</param>
/// <param name="Scale">
/// What its reserve and its expected payments are multiplied by: 1, less for a part year or a tail that has partly elapsed, and
/// 0 if it carries no risk.
/// </param>
internal sealed record ProjectedOrigin(string Label, int? Row, int Age, double Paid, double Ultimate, double Scale)
{
    /// <summary>Its prior ultimate, if it is reserved by Bornhuetter-Ferguson.</summary>
    public double? PriorUltimate { get; private init; }

    /// <summary>
    /// The amount that the simulation develops. It is the amount paid, except for a Bornhuetter-Ferguson origin that has paid
    /// nothing: the chain ladder would never pay its reserve, so it develops what its prior expects to have been paid.
    /// </summary>
    public double Base { get; private init; } = Paid;

    /// <summary>How many years it is past the triangle's last age.</summary>
    public int YearsPastLastAge { get; init; }

    /// <summary>What its CDR, and its payments' deviation from their mean, are multiplied by.</summary>
    public double RiskScale => PartYearRiskScale ?? Scale;

    /// <summary>What it has paid, where the triangle is of incurred claims.</summary>
    public double? PaidBesideIncurred { get; init; }

    /// <summary>What it has paid, whichever triangle is projected.</summary>
    public double Cash => PaidBesideIncurred ?? Paid;

    public double CaseReserves => Paid - Cash;

    /// <summary>How far its amount in the triangle is still expected to move.</summary>
    public double ToDevelop => Scale * (Ultimate - Paid);

    /// <summary>
    /// All that is still to be paid. The claims older than the triangle are past its last age, but unlike the other such
    /// origins' their case reserves are today's, so none of them has elapsed.
    /// </summary>
    public double Reserve => Row is null && CaseReserves != 0 ? ToDevelop + CaseReserves : Scale * (Ultimate - Cash);

    /// <summary>The U of the closed forms, which know the chain ladder alone.</summary>
    public double UltimateAtRisk => RiskScale * ChainLadderUltimate;

    private double? PartYearRiskScale { get; init; }

    private double ChainLadderUltimate { get; init; } = Paid > 0 ? Ultimate : 0;

    public OriginReserve Holding(double reserve) => new(Label, Cash, reserve, Cash + reserve)
    {
        YearsPastLastAge = YearsPastLastAge,
        Incurred = PaidBesideIncurred is null ? null : Paid,
    };

    public ProjectedOrigin WithPriorUltimate(double priorUltimate, double toUltimate)
    {
        var expectedPaid = priorUltimate / toUltimate;
        var reserve = priorUltimate - expectedPaid;
        return this with
        {
            PriorUltimate = priorUltimate,
            Base = Paid > 0 ? Paid : expectedPaid,
            Ultimate = Paid + reserve,
            Scale = 1,
        };
    }

    /// <summary>
    /// Takes the claims that are yet to occur out of the reserve. Under Bornhuetter-Ferguson they are a share of the prior, so
    /// that the reserve still does not depend on the amount paid. On incurred claims the floor is what has been paid, and not
    /// what has been incurred, since case reserves may be more than is needed.
    /// </summary>
    /// <param name="share">The share of the whole year's claims that has occurred.</param>
    /// <param name="next">The column through which it passes next year; null at the last age.</param>
    public ProjectedOrigin PartYear(double share, Column? next)
    {
        var wholeYear = PriorUltimate ?? Ultimate;
        var paid = PriorUltimate is null ? Cash : wholeYear - (Ultimate - Cash);
        var occurredReserve = Math.Max(0, (share * wholeYear) - paid);
        var scale = wholeYear > paid ? occurredReserve / (wholeYear - paid) : 0;
        if (PriorUltimate is not null || next is null)
        {
            return this with { Scale = scale };
        }

        var riskScale = CaseReserves > 0
            ? PartYearRisk.OnIncurred(share, scale, this, next)
            : PartYearRisk.Scale(share, scale, Paid, next);
        return this with { Scale = scale, PartYearRiskScale = riskScale };
    }
}
