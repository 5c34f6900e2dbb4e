using System.Text.Json;
using ReserveRisk.Engine;
using ReserveRisk.Valuing;

namespace ReserveRisk.Cli;

/// <summary>
/// Most of a small <c>calc</c> goes on compiling generic code, which cannot be precompiled. While the file is being read, a
/// spare core takes the later steps once, on a toy, and throws the results away.
/// </summary>
internal static class WarmUp
{
    public static void Start(bool json)
    {
        if (Environment.ProcessorCount == 1)
        {
            return;
        }

        _ = Task.Run(() =>
        {
            var toy = Triangle.FromCumulative([[10, 20, 25, 27, 28], [11, 23, 27, 30], [12, 22, 28], [13, 27], [14]]);
            _ = Valuation.Of(toy, options: new SimulationOptions { Count = 100, Threads = 1 }).OrThrow().Diagnostics;
            _ = json ? JsonSerializer.Serialize(new RunReport { Lines = [], Total = new() }, ResultJson.Indented) : null;
        });
    }
}
