using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Pipeline.Review.Bridges;

/// <summary>A line by its closed forms alone, which is quick enough to do again for each of its cells.</summary>
internal sealed record LineFit(DatedTriangle Dated, Assumptions Assumptions, Valuation Valuation)
{
    public Triangle Triangle => Dated.Triangle;

    /// <summary>The one-year error over the best estimate; null unless both are above zero.</summary>
    public double? Volatility => Valuation is { BestEstimate: > 0, ClosedForm.Total.Prediction: > 0 and var error }
        ? error / Valuation.BestEstimate
        : null;

    /// <summary>Not scaled to any booked reserve, which would hide what a cell does. Null if the line is refused.</summary>
    public static LineFit? Of(LineRequest request) =>
        request.Triangle().Value is { } dated
        && LineValuation.AssumptionsFor(request, dated).Value is { } assumptions
            ? Of(dated, assumptions with { Booked = null })
            : null;

    public LineFit? Without(int origin, int age) => Of(Dated, Assumptions.Excluding(Triangle, [Link.At(Triangle, origin, age)]));

    /// <summary>With another amount in one origin's latest cell.</summary>
    public LineFit? WithLatest(int origin, double amount)
    {
        if (!(Math.Abs(amount) <= Triangle.MaxAmount))
        {
            return null;
        }

        var rows = Triangle.Origins.Select((_, row) =>
            row == origin ? Triangle.Row(row).SkipLast(1).Append(amount) : Triangle.Row(row));
        var changed = Triangle.FromCells(rows, Triangle.Origins, Triangle.Ages, Triangle.Prior)
            .WithFirstAge(Dated.FirstAgeMonths);
        return Of(Dated with { Triangle = changed }, Assumptions);
    }

    private static LineFit? Of(DatedTriangle dated, Assumptions assumptions) =>
        Valuation.Of(dated.Triangle, assumptions, new SimulationOptions { Count = 0 }).Value is { } valuation
            ? new(dated, assumptions, valuation)
            : null;
}
