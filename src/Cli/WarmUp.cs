using System.Text.Json;
using ReserveRisk.Engine;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Cli;

/// <summary>
/// Most of a small command goes on compiling generic code, which cannot be precompiled. While the file is being read or the
/// store opened, a spare core takes the later steps once, on a toy, and throws the results away.
/// </summary>
internal static class WarmUp
{
    public static void ForCalc(bool json) => OnSpareCore(() =>
    {
        _ = Toy(challengers: []).Diagnostics;
        _ = json ? JsonSerializer.Serialize(new RunReport { Lines = [], Total = new() }, ResultJson.Indented) : null;
    });

    public static void ForRun() => OnSpareCore(() =>
    {
        var toy = Toy([Method.Calibrated]);
        var line = new LineResult
        {
            Name = "",
            Status = LineStatus.Valued,
            Reserves = toy.Reserves,
            ClosedForm = toy.ClosedForm,
            Simulation = toy.Simulation,
            Diagnostics = toy.Diagnostics,
        };
        _ = ResultJson.FromBytes<LineResult>(ResultJson.ToBytes(line));
        _ = ResultJson.FromBytes<TotalResult>(ResultJson.ToBytes(new TotalResult()));
    });

    private static void OnSpareCore(Action steps)
    {
        if (Environment.ProcessorCount > 1)
        {
            _ = Task.Run(steps);
        }
    }

    private static Valuation Toy(Method[] challengers)
    {
        var triangle = Triangle.FromCumulative([[10, 20, 25, 27, 28], [11, 23, 27, 30], [12, 22, 28], [13, 27], [14]]);
        return Valuation.Of(triangle, options: new() { Count = 100, Threads = 1, Challengers = challengers }).OrThrow();
    }
}
