using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Capital;

/// <summary>The standard formula for reserve risk, with the regulation's σ and with the undertaking's own.</summary>
internal sealed record StandardFormulaResult
{
    /// <summary>Non-life plus health. Null while any line lacks a segment or a figure.</summary>
    public double? Charge { get; init; }

    /// <summary>Set in place of <see cref="Charge"/>. It covers the other lines, as do the figures below.</summary>
    public double? PartialCharge { get; init; }

    public double NonLife { get; init; }

    public double Health { get; init; }

    /// <summary>With the USP in each segment that has one; null if none has.</summary>
    public double? ChargeWithUsp { get; init; }

    /// <summary>For premium and reserve risk together; null unless a premium volume is given.</summary>
    public double? ChargeWithPremium { get; init; }

    /// <summary>Whether the volumes are discounted, as the regulation wants.</summary>
    public bool IsDiscounted { get; init; }

    /// <summary>The sum of the segments' volumes.</summary>
    public double Volume { get; init; }

    /// <summary>The charge over three times the volume.</summary>
    public double? Sigma { get; init; }

    /// <summary>The standard deviation of the company's CDR over the best estimate of the modelled lines.</summary>
    public double? ModelSigma { get; init; }

    public IReadOnlyList<SegmentResult> Segments { get; init; } = [];
}

internal sealed record SegmentResult
{
    public required Segment Segment { get; init; }

    public required string Name { get; init; }

    public IReadOnlyList<string> Lines { get; init; } = [];

    /// <summary>The best estimate, discounted if there is a curve, not below zero, and before DIV.</summary>
    public double Volume { get; init; }

    public double Div { get; init; } = 1;

    public double StandardSigma { get; init; }

    public double Charge { get; init; }

    public double? ChargeWithPremium { get; init; }

    public required UspEstimate Method1 { get; init; }

    public HistorySource Method1Source { get; init; }

    /// <summary>Oldest first.</summary>
    public IReadOnlyList<ReserveYear> Method1History { get; init; } = [];

    public required UspEstimate Method2 { get; init; }

    /// <summary>The method behind <see cref="UspSigma"/>; null if there is none.</summary>
    public UspMethod? UspMethod { get; init; }

    public double? UspSigma { get; init; }

    public double? ChargeWithUsp { get; init; }

    public required Qis5Sigmas Qis5 { get; init; }

    /// <summary>False if, for some line, the best estimate stands in for a booked reserve that was not given.</summary>
    public bool IsQis5OnBookedReserve { get; init; }

    /// <summary>The standard deviation of the segment's CDR over its undiscounted best estimate.</summary>
    public double? ModelSigma { get; init; }

    /// <summary>The segment's lines together, apart from the rest of the company.</summary>
    public double? ModelScr { get; init; }
}

/// <summary>Where USP method 1 took its history from.</summary>
internal enum HistorySource
{
    ReReserved,
    Given,
}
