using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Revaluing;

namespace ReserveRisk.Pipeline.Review.Bridges;

/// <summary>
/// A line's way through new experience, as a figure after each stage. The first stage scales the opening figure to the closing
/// best estimate. The others are all at that best estimate, so they differ only in the risk that each unit of reserve carries.
/// </summary>
/// <param name="Stages">One figure for each of <see cref="Order"/>; null for a line that is not there yet.</param>
internal sealed record Experience(IReadOnlyList<LineFigure?> Stages)
{
    /// <summary>
    /// The volume; the whole years since the earlier date, which keep its grouping; the later date's grouping, had the remaining
    /// months gone as expected; and those months as they really went. A bridge of whole years has only the first and the last.
    /// </summary>
    public static IReadOnlyList<ExperienceCause> Order { get; } =
        [ExperienceCause.Volume, ExperienceCause.Volatility, ExperienceCause.Regrouping, ExperienceCause.Volatility];

    public IReadOnlyList<MovingLink> Links { get; init; } = [];

    public IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>The whole change in the first stage, or no change if this is the opening figure.</summary>
    public static Experience AtOnce(LineFigure? figure) => new([.. Order.Select(_ => figure)]);

    /// <summary>Simulates once if the origins are regrouped, and once more if a whole year passed too.</summary>
    /// <param name="before">The figure at the earlier date.</param>
    /// <param name="after">The figure at the later date.</param>
    /// <param name="request">What gives the later figure.</param>
    /// <param name="from">The earlier date.</param>
    /// <param name="revaluer">Simulates.</param>
    public static Experience Revalue(LineFigure before, LineFigure after, LineRequest request, DateOnly from, Revaluer revaluer)
    {
        if (Scaled(before, after) is not { } scaled)
        {
            return new([before, before, before, after])
            {
                Notices = [Unsplit(request.Name, "The model has no best estimate above zero at one of the dates")],
            };
        }

        var months = request.Data.LastDiagonal - Month.Of(from);
        var anniversary = Month.Of(from) + (months / 12 * 12);
        var finder = new MovingLinks(request.Name, after.Result.Scr!.Value);
        var actual = LineFit.Of(request);
        IEnumerable<MovingLink> NewLinks(LineFit? expected) => actual is null ? [] : finder.Since(from, actual, expected);
        Experience Ungrouped() => new([scaled, scaled, scaled, after]) { Links = MovingLinks.Greatest(NewLinks(null)) };
        if (months % 12 == 0)
        {
            return Ungrouped();
        }

        var onAnniversary = request with { Date = anniversary.LastDay };
        var asExpected = request with { Data = ExpectedClaims.After(request.Data, anniversary) };
        var oldGrouping = months < 12 ? scaled : Scaled(revaluer.Value(onAnniversary), after);
        var newGrouping = request.Data.IsValuation(anniversary) ? Scaled(revaluer.Value(asExpected), after) : null;
        if (oldGrouping is null || newGrouping is null)
        {
            return Ungrouped() with
            {
                Notices = [Unsplit(request.Name, "It cannot be valued on both groupings of its origins")],
            };
        }

        var expected = LineFit.Of(asExpected);
        double ScrOf(LineFigure figure) => figure.ScrIn(after.Result.Basis.Unit)!.Value;
        IEnumerable<MovingLink> regrouped = [];
        if (ScrOf(newGrouping) > ScrOf(oldGrouping) && expected is not null && actual is not null)
        {
            regrouped = new MovingLinks(request.Name, ScrOf(newGrouping)).BroughtIn(expected, actual, anniversary.LastDay);
        }
        else if (LineFit.Of(onAnniversary) is { } earlier)
        {
            regrouped = new MovingLinks(request.Name, ScrOf(oldGrouping)).TakenOut(earlier);
        }

        var links = MovingLinks.Greatest([.. NewLinks(expected), .. regrouped]);
        return new([scaled, oldGrouping, newGrouping, after]) { Links = links };
    }

    /// <summary>Adds up the stages of each cause.</summary>
    /// <param name="opening">The figure before new experience.</param>
    /// <param name="stages">One for each of <see cref="Order"/>.</param>
    /// <param name="step">The step from one figure to the next.</param>
    public static IReadOnlyList<ExperiencePart> Parts<T>(T opening, IReadOnlyList<T> stages, Func<T, T, BridgeStep> step)
    {
        var steps = Order.Zip(stages.Prepend(opening).Zip(stages, step)).ToLookup(stage => stage.First, stage => stage.Second);
        return [.. Enum.GetValues<ExperienceCause>().Select(cause => new ExperiencePart(
            cause,
            steps[cause].Sum(each => each.Amount),
            Math.Sqrt(steps[cause].Sum(each => each.StandardError * each.StandardError)),
            steps[cause].Sum(each => each.StandAlone)))];
    }

    /// <summary>
    /// The figure for a book of the same shape with the other's best estimate. Multiplying every amount multiplies every path, so
    /// this is a change of unit, and needs no simulation.
    /// </summary>
    private static LineFigure? Scaled(LineFigure figure, LineFigure to)
    {
        if (VolumeOf(figure.Result) is not (> 0 and double own) || VolumeOf(to.Result) is not (> 0 and double wanted))
        {
            return null;
        }

        var basis = to.Result.Basis;
        return figure.On(basis with { Unit = basis.Unit * (wanted / own) });
    }

    // What additive scaling adds to a reserve carries no risk, so it is no part of the volume.
    private static double? VolumeOf(LineResult line) => line switch
    {
        { Scr: null } => null,
        { Scale: Scaling.Additive } => line.ModelBestEstimate,
        _ => line.BestEstimate,
    };

    private static Notice Unsplit(string line, string cause) => Notice.Info(
        "bridge-part-merged",
        $"New experience of line {line} is not fully split. {cause}, so what cannot be told apart is counted as volatility.");
}
