using ReserveRisk.Engine;
using ReserveRisk.Valuing.Backtests;

namespace ReserveRisk.Benchmarks.Calibration;

/// <summary>How one model did on one cut.</summary>
internal sealed record Trial(Cut Cut, double Scr, bool IsPast95, QuantileScore Score)
{
    public const int Paths = 20_000;

    public bool IsPastScr => -Cut.RealisedCdr > Scr;

    /// <summary>Each cut draws its own random numbers, and the same ones under every choice of constants.</summary>
    public static Trial[] Run(Cut[] cuts, MethodCatalogue catalogue, SimulationOptions options) =>
    [
        .. cuts.AsParallel().AsOrdered().Select(cut =>
        {
            var own = options with { Count = Paths, Line = cut.Name, Threads = 1 };
            var simulation = Simulate(cut.Opening, catalogue, own);
            var isPast95 = -cut.RealisedCdr > QuantileScore.LossAt(simulation.Cdr, 0.95);
            return new Trial(cut, simulation.Scr, isPast95, QuantileScore.Of(simulation.Cdr, cut.RealisedCdr, cut.Error));
        }),
    ];

    public static Simulation Simulate(Valuation opening, MethodCatalogue catalogue, SimulationOptions options) =>
        Simulator.Run(catalogue, opening.Projection, options, null, default).OrThrow().Results[0].Summary;
}
