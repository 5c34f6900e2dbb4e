using ReserveRisk.Engine;

namespace ReserveRisk.Pipeline.Review.Bridges;

/// <summary>
/// A discounted, ceded or net view from one end of a bridge to the other, in the later run's unit. At an end with no treaties the
/// net figures are the gross ones, and at one that does not discount the discounted figures are the undiscounted ones. An end
/// that asked for the view and could not have it is null.
/// </summary>
internal sealed record ViewMovement(
    ViewKind View, double? OpeningBestEstimate, double? ClosingBestEstimate, double? OpeningScr, double? ClosingScr)
{
    /// <summary>Null unless both ends have the view.</summary>
    public ViewSteps? BestEstimateSteps { get; init; }

    /// <summary>Null unless both ends have the view.</summary>
    public ViewSteps? ScrSteps { get; init; }
}

/// <summary>Why a view's figure moved, in the order in which the changes are made. They add up to its change.</summary>
/// <param name="Gross">The movement undiscounted and before the treaties. It is 0 in the ceded view.</param>
/// <param name="Rest">What the earlier curve and treaties make of that movement.</param>
/// <param name="Curve">The later curve in place of the earlier; null if that could not be told from the rest.</param>
/// <param name="Treaties">The later treaties in place of the earlier; null if that could not be told from the rest.</param>
internal sealed record ViewSteps(double Gross, double Rest, double? Curve, double? Treaties);
