using System.Globalization;

namespace ReserveRisk.Benchmarks;

/// <summary>Paths a second of the NumPy bootstrap on one core, measured now. It has no tail and no moments by origin.</summary>
/// <param name="Plain">
/// As it stands. The C library may then give each temporary array back to the system and fetch it again, which on some
/// hosts takes two thirds of NumPy's time.
/// </param>
/// <param name="Best">With the C library told to keep its memory.</param>
internal sealed record NumPyBaseline(double Plain, double Best)
{
    public static NumPyBaseline Of(string triangle)
    {
        var plain = Rate(triangle);
        var keepingMemory = Rate(triangle, ("MALLOC_TRIM_THRESHOLD_", "1000000000"), ("MALLOC_MMAP_THRESHOLD_", "30000000"));
        return new NumPyBaseline(plain, Math.Max(plain, keepingMemory));
    }

    public string Against(double rate) => $"{rate / Best:0.0} times NumPy at its best and {rate / Plain:0.0} times untuned";

    private static double Rate(string triangle, params (string Name, string Value)[] environment)
    {
        var python = File.Exists("/usr/bin/python3") ? "/usr/bin/python3" : "python3";
        string[] args = [Measure.Shared("baseline/bootstrap.py"), Measure.Shared($"data/{triangle}.csv")];
        return Enumerable.Range(0, 3).Max(_ =>
        {
            var printed = Measure.Output(python, args, [("OPENBLAS_NUM_THREADS", "1"), .. environment]);
            return double.Parse(printed.Split(' ')[0], CultureInfo.InvariantCulture);
        });
    }
}
