namespace ReserveRisk.Pipeline.Review.Bridges;

/// <summary>The way from one best estimate to another. Each figure has its sign, so that the others add up to the last.</summary>
internal sealed record RollForward
{
    public double Opening { get; init; }

    /// <summary>The opening best estimate at the new rates, less at the old. It is zero for a line, in its own money.</summary>
    public double ExchangeRates { get; init; }

    public double RestatedData { get; init; }

    /// <summary>Minus all that was paid between the dates, on old and new origins.</summary>
    public double Paid { get; init; }

    /// <summary>The ultimate cost, paid or not, of the claims that occurred between the dates.</summary>
    public double NewOrigins { get; init; }

    /// <summary>The change in the ultimate cost of the earlier claims, on the old assumptions. A release is negative.</summary>
    public double ReEstimation { get; init; }

    /// <summary>Changed assumptions, and any correction to the calculation.</summary>
    public double Assumptions { get; init; }

    /// <summary>The best estimates of the lines added, less those of the lines removed.</summary>
    public double Lines { get; init; }

    public double Closing { get; init; }

    /// <summary>The company's.</summary>
    /// <param name="lines">Each line's, with what converted it to the company's money at the earlier and the later date.</param>
    public static RollForward Sum(IReadOnlyList<(RollForward Own, double Earlier, double Later)> lines)
    {
        double Converted(Func<RollForward, double> figure) => lines.Sum(line => figure(line.Own) * line.Later);
        return new()
        {
            Opening = lines.Sum(line => line.Own.Opening * line.Earlier),
            ExchangeRates = lines.Sum(line => line.Own.Opening * (line.Later - line.Earlier)),
            RestatedData = Converted(line => line.RestatedData),
            Paid = Converted(line => line.Paid),
            NewOrigins = Converted(line => line.NewOrigins),
            ReEstimation = Converted(line => line.ReEstimation),
            Assumptions = Converted(line => line.Assumptions),
            Lines = Converted(line => line.Lines),
            Closing = Converted(line => line.Closing),
        };
    }
}
