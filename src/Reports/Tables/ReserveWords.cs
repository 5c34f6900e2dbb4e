using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Tables;

/// <summary>What a result's amounts are called. On incurred claims alone they are neither payments nor a best estimate.</summary>
internal sealed record ReserveWords(string Latest, string Reserve, string BestEstimate, string Payments, string NextBestEstimate)
{
    public static ReserveWords OfPaid { get; } =
        new("Paid", "Reserve", "Best estimate", DistributionTables.Payments, DistributionTables.NextBestEstimate);

    private static ReserveWords OfIncurred { get; } = new("Incurred", "IBNR", "IBNR", "Change in incurred", "Next IBNR");

    public static ReserveWords Of(LineResult line) => line.LacksCaseReserves ? OfIncurred : OfPaid;

    /// <summary>What heads the best estimates of several lines, some of which may be on incurred claims alone.</summary>
    public static string BestEstimates(bool lackCaseReserves) =>
        lackCaseReserves ? "Reserve, without case reserves" : OfPaid.BestEstimate;

    /// <summary>A heading as it is written inside a sentence.</summary>
    public static string InSentence(string heading) =>
        heading == OfIncurred.Reserve ? heading : char.ToLowerInvariant(heading[0]) + heading[1..];
}
