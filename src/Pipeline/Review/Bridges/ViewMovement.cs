using ReserveRisk.Engine;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Pipeline.Review.Bridges;

/// <summary>
/// A discounted, ceded or net view at both ends of a bridge, in the later run's unit. An end that lacks the view is null. The
/// steps between them are worked out for the gross, undiscounted SCR alone.
/// </summary>
internal sealed record ViewMovement(
    ViewKind View, double? OpeningBestEstimate, double? ClosingBestEstimate, double? OpeningScr, double? ClosingScr)
{
    /// <summary>The movement with each view that either end has.</summary>
    public static Movement AddTo(Movement movement, BridgeEnd earlier, BridgeEnd later)
    {
        (IViewed? Result, double Unit) At(BridgeEnd end)
        {
            if (movement.Name is null)
            {
                return (end.Figure.Total, end.Figure.Total.Unit);
            }

            var line = end.Figure.Lines.GetValueOrDefault(movement.Name)?.Result;
            return (line, line?.Basis.Unit ?? movement.Unit);
        }

        var rescale = At(earlier).Unit / movement.Unit;
        var views = (
            from view in Enum.GetValues<ViewKind>()
            let opening = At(earlier).Result?.In(view)
            let closing = At(later).Result?.In(view)
            where (opening ?? closing) is not null
            select new ViewMovement(
                view, rescale * opening?.BestEstimate, closing?.BestEstimate, rescale * opening?.Scr, closing?.Scr)).ToList();
        return views.Count == 0 ? movement : movement with { Views = views };
    }
}
