using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;

namespace ReserveRisk.Valuing.Backtests;

/// <summary>What one method said of next year's CDR, for a line or a company.</summary>
/// <param name="Method">Its name.</param>
/// <param name="Scr">Its SCR, without any line on the standard formula.</param>
/// <param name="Summary">Of the CDRs.</param>
/// <param name="Cdrs">Path by path.</param>
internal sealed record Forecast(string Method, double Scr, Distribution Summary, ReadOnlyMemory<double> Cdrs)
{
    /// <summary>The name of an official total whose lines are on different methods.</summary>
    public const string Mixed = "mixed";

    public static Forecast Of(Simulation simulation, ReadOnlyMemory<double> cdrs) =>
        new(simulation.Method, simulation.Scr, simulation.Cdr, cdrs);

    /// <summary>The official total, and then each challenger's that differs from it. Each is added up when asked for.</summary>
    /// <param name="request">The lines.</param>
    /// <param name="official">Their total, which has an SCR and vectors.</param>
    /// <param name="loadCdrs">Gives that total's CDRs.</param>
    /// <param name="challengers">The other methods.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static IEnumerable<Forecast> OfCompany(
        ClosingRequest request,
        TotalResult official,
        Func<ReadOnlyMemory<double>> loadCdrs,
        IEnumerable<Method> challengers,
        CancellationToken cancellation)
    {
        var methods = request.Lines.Select(line => line.Result.Simulation?.Method).OfType<string>().Distinct().ToList();
        var officialName = methods is [var only] ? only : Mixed;
        yield return Of(officialName, official, loadCdrs());
        foreach (var method in challengers.Distinct().Where(each => each.Name() != officialName))
        {
            if (ChallengerTotal.Of(request, method, cancellation) is { Total.Scr: not null, Paths: { } paths } closed)
            {
                yield return Of(method.Name(), closed.Total, paths.Cdr);
            }
        }
    }

    private static Forecast Of(string method, TotalResult total, ReadOnlyMemory<double> cdrs) =>
        new(method, total.Scr!.Value - (total.FallbackScr ?? 0), total.Cdr!, cdrs);
}
