namespace ReserveRisk.Engine;

/// <summary>The purposes for which a block draws, each from streams of its own. Stored runs depend on these numbers.</summary>
internal static class Streams
{
    public const int Tail = 0, Residuals = 1, Process = 2, GlmResiduals = 3, GlmProcess = 4, Posterior = 5, BayesianRatios = 6;
    public const int CalibratedAmounts = 7, Volatility = 8, CalendarShock = 9;

    /// <summary>Markov chains belong to no block, so they take the place of one that cannot exist.</summary>
    public const int Chains = -1;
}
