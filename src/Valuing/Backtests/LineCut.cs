using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Valuing.Backtests;

/// <summary>One line of a file, valued without its last years and set against the first of them.</summary>
/// <param name="Year">The test.</param>
/// <param name="IsPositive">Whether every amount up to the end of the tested year is above zero.</param>
/// <param name="Closing">The prediction as a total needs it; null if the line was not valued.</param>
internal sealed record LineCut(TestedYear Year, bool IsPositive = false, ClosingLine? Closing = null)
{
    /// <param name="request">The line with all its data.</param>
    /// <param name="company">Whether to discount, and on which curves.</param>
    /// <param name="cut">The years to cut off, from 1.</param>
    /// <param name="progress">Told the share that is done.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static LineCut Of(
        LineRequest request, CompanyAssumptions company, int cut, IProgress<double>? progress, CancellationToken cancellation)
    {
        var tested = Test(request, company, cut, progress, cancellation);
        return tested with { Year = tested.Year with { Cut = cut } };
    }

    private static LineCut Test(
        LineRequest request, CompanyAssumptions company, int cut, IProgress<double>? progress, CancellationToken cancellation)
    {
        LineCut Untested(IEnumerable<Notice> causes) => new(YearTest.Untested(
            LineValuation.Unvalued(request.Name, request.Basis, request.Date, []), [.. request.Notices, .. causes]));

        var latest = request.Triangle();
        if (latest.IsRefused)
        {
            return Untested(latest.Notices);
        }

        var end = latest.Value.ValuationDate is { } date ? Month.Of(date) : request.Data.LastDiagonal;
        var closing = cut == 1
            ? latest
            : (request with { Data = Until(request.Data, end - (12 * (cut - 1))), Date = null }).Triangle();
        if (closing.IsRefused)
        {
            return Untested(closing.Notices);
        }

        var earlier = request with
        {
            Data = Until(request.Data, end - (12 * cut)),
            Date = null,
            Settings = request.Settings with { Years = 1 },
            OfficialOnly = request.Assumptions.Challengers.Count == 0,
        };
        var line = LineValuation.Value(earlier, progress, cancellation);
        if (line.Valuation is not { } valuation)
        {
            return new(YearTest.Untested(line.Result, line.Result.Notices) with { YearEnd = closing.Value.ValuationDate });
        }

        var opening = earlier.Triangle().OrThrow();
        var year = YearTest.Of(line.Result, valuation, Forecasts(valuation), opening, closing.Value);
        SimulatedPaths Draw(Method method) => LineValuation.PathsOf(earlier, method, cancellation);
        SimulatedPaths Official() => Draw(earlier.Assumptions.Method);
        var predicted = new ClosingLine(line.Result, earlier.Assumptions, Official, () => earlier.Data)
        {
            LoadPathsOf = Draw,
            LoadValuation = () => LineValuation.Again(earlier, cancellation),
        };
        if (company.Discount || earlier.Assumptions.HasTreaties())
        {
            var alone = new ClosingRequest([predicted], company, earlier.Settings, line.Result.ValuationDate);
            year = WithViews(year, alone, valuation, cancellation);
        }

        var triangle = closing.Value.Triangle;
        return new(
            year with { YearEnd = closing.Value.ValuationDate, Notices = [.. line.Result.Notices, .. year.Notices] },
            Enumerable.Range(0, triangle.Origins.Count).SelectMany(triangle.Row).All(amount => amount > 0),
            predicted);
    }

    // Apart from the closures that the cut keeps, which would otherwise hold the valuation's vectors.
    private static TestedYear WithViews(
        TestedYear year, ClosingRequest alone, Valuation valuation, CancellationToken cancellation)
    {
        var inHand = alone with { Lines = [alone.Lines[0] with { LoadValuation = () => valuation }] };
        return ViewTest.OfLine(year, new ViewDrawing(inHand, cancellation), stored: null);
    }

    private static IEnumerable<Forecast> Forecasts(Valuation valuation)
    {
        if (valuation.Simulation is { } official)
        {
            yield return Forecast.Of(official, valuation.Paths!.Cdr);
        }

        foreach (var challenger in valuation.Challengers.Where(each => each.Simulation is not null))
        {
            yield return Forecast.Of(challenger.Simulation!, valuation.PathsByYear(challenger.Method)[0].Cdr);
        }
    }

    // Undated data has months too, which are never shown, so it is cut as if it were dated.
    private static ClaimsData Until(ClaimsData data, Month end)
    {
        static ClaimsData Copy(ClaimsData data, bool isDated) =>
            data with { IsDated = isDated, Open = data.Open?.With(amounts => Copy(amounts, isDated)) };

        return Copy(Copy(data, isDated: true).AsOf(end.LastDay), data.IsDated);
    }
}
