using System.IO.Compression;

namespace ReserveRisk.Benchmarks;

/// <summary>How fast the tool starts once packed and installed, beside the precompiled build.</summary>
internal static class InstallBenchmark
{
    public static void Run()
    {
        var folder = Directory.CreateTempSubdirectory("reserverisk-");
        try
        {
            string Inside(string name) => Path.Combine(folder.FullName, name);

            // Built apart, because packing in place would replace the precompiled build.
            var project = Path.Combine(Measure.Checkout, "src/Cli");
            Measure.Output(
                "dotnet",
                ["pack", project, "--artifacts-path", Inside("build"), "-o", Inside("packages"), "--disable-build-servers"],
                ("RunAnalyzers", "false"));
            Measure.Output(
                "dotnet", ["tool", "install", "ReserveRisk", "--tool-path", Inside("tool"), "--source", Inside("packages")]);
            ZipFile.ExtractToDirectory(Directory.GetFiles(Inside("packages"), "ReserveRisk.any.*").Single(), Inside("any"));
            var portable = Directory.GetFiles(Inside("any"), "reserverisk.dll", SearchOption.AllDirectories).Single();

            string[] calc = ["calc", Measure.PaperExample, "--tail-years", "2"];
            var seconds = Measure.SecondsInTurn(
                15,
                () => Measure.Output(Measure.Tool, calc),
                () => Measure.Output(Inside("tool/reserverisk"), calc),
                () => Measure.Output("dotnet", [portable, .. calc]));
            var (built, installed, fallback) = (seconds[0], seconds[1], seconds[2]);
            Console.WriteLine(
                $"calc, the paper's example: {built:0.00} s as built; installed, {installed / built:0.00} times that; "
                + $"from the portable package, {fallback / built:0.00} times");
        }
        finally
        {
            folder.Delete(recursive: true);
        }
    }
}
