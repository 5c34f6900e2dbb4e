namespace ReserveRisk.Reports.Tables;

/// <summary>The words that several tables share, so that one figure has one name.</summary>
internal static class Headings
{
    public const string Company = "Company";
    public const string MonteCarloError = "± error";
    public const string ShareOfBestEstimate = "SCR / best estimate";
    public const string RelativeChange = "Relative";

    /// <summary>The undertaking's own estimate, before it is blended with the standard parameter.</summary>
    public const string OwnSigma = "Own σ";

    /// <summary>The blend of the own and the standard σ, by the credibility.</summary>
    public const string UspSigma = "USP σ";

    public const string CalibratedScr = "Calibrated SCR";
}
