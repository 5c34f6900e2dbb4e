namespace ReserveRisk.Reports.Exports;

/// <summary>What the reader of an SCR must know that it does not cover. Every report carries these.</summary>
internal static class ModelLimits
{
    public static IReadOnlyList<string> All { get; } =
    [
        "The SCR here is reserve risk alone: the loss over one year, on claims that have already occurred, that is exceeded once "
            + "in 200 years. It is undiscounted, and leaves out premium, catastrophe, counterparty, market and operational risk. "
            + "Discounted figures beside it hold today's curve fixed, and net ones take the reinsurers to pay in full.",
        "The paper's method understates real tails. In 1,446 one-year tests on positive paid triangles of US insurers (the CAS "
            + "loss reserve database), 4.7% lost more than its SCR, where a sound model gives 0.5%. The calibrated method was "
            + "breached in 0.5% out of sample, and in 2.0% on triangles with zeros. On incurred claims, in 1,510 tests, "
            + "the two were breached in 3.6% and 0.5%. No other country or decade has been tested.",
        "It knows only the variability that is in the triangle. A change in inflation, the law, claims handling or reinsurance "
            + "that the past does not show is not in the SCR.",
        "Next year's reserves are set again by formula. Judgement that an actuary would then add is not simulated.",
        "A selected factor, or a booked reserve to which a line is scaled, is taken to be right on average. The SCR allows "
            + "nothing for its being too low, and takes no credit for a margin in it.",
        "The tail factor is an extrapolation or a judgement, and the correlations between lines are assumptions. Neither can be "
            + "confirmed from the data.",
        "The Monte Carlo error measures the noise of the simulation alone, and says nothing of whether the model is right.",
    ];
}
