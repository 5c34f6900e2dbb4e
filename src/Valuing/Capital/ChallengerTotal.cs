using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Capital;

/// <summary>The company's total with every line on one method, joined as the official lines are.</summary>
internal static class ChallengerTotal
{
    /// <summary>Has no value, and no notice, where the calibrated method was not asked for on every line.</summary>
    public static Outcome<TotalResult> OfCalibrated(ClosingRequest request, TotalResult official, CancellationToken cancellation)
    {
        var simulated = request.Lines.Select(line => line.Result).Where(line => line.Simulation is not null).ToList();
        if (simulated.Count == 0 || simulated.Any(line => line.Calibrated is null))
        {
            return Outcome.Refused<TotalResult>();
        }

        if (simulated.All(line => line.Simulation!.Method == Method.Calibrated.Name()))
        {
            return Outcome.Of(official);
        }

        if (By(request, Method.Calibrated) is { } calibrated)
        {
            return Outcome.Of(CompanyValuation.CloseScr(calibrated, cancellation));
        }

        var notice = Notice.Warning(
            "calibrated-incomplete", "The company has no calibrated SCR, since that method refused these lines.");
        var refused = simulated.Where(line => line.CalibratedScr is null).Select(line => line.Name);
        return Outcome.Refused<TotalResult>(notice.At(refused));
    }

    /// <summary>Null if some simulated line has no result by the method.</summary>
    public static ClosedTotal? Of(ClosingRequest request, Method method, CancellationToken cancellation) =>
        By(request, method) is { } changed ? CompanyValuation.Close(changed with { ScrOnly = true }, cancellation) : null;

    private static ClosingRequest? By(ClosingRequest request, Method method)
    {
        List<ClosingLine> lines = [];
        foreach (var line in request.Lines)
        {
            if (line.Result.Simulation is not { } official || official.Method == method.Name())
            {
                lines.Add(line);
            }
            else if (line.Result.ChallengerOf(method)?.Simulation is { } simulation)
            {
                lines.Add(line with
                {
                    Result = line.Result with { Simulation = simulation },
                    LoadPaths = () => line.LoadPathsOf(method),
                    LoadCdr = () => request.Kept?.Take(simulation) ?? line.LoadPathsOf(method).Cdr,
                });
            }
            else
            {
                return null;
            }
        }

        return request with { Lines = lines };
    }
}
