namespace ReserveRisk.Pipeline.Jobs;

/// <summary>Explains running out of memory, which the runtime reports with no cause and no remedy.</summary>
internal static class Memory
{
    /// <summary>Null when the exception has another cause.</summary>
    public static string? ShortageBehind(Exception? error) => error switch
    {
        null => null,
        OutOfMemoryException => Shortage(),
        AggregateException all => all.InnerExceptions.Select(ShortageBehind).OfType<string>().FirstOrDefault(),
        _ => ShortageBehind(error.InnerException),
    };

    private static string Shortage()
    {
        var megabytes = GC.GetGCMemoryInfo().TotalAvailableMemoryBytes >> 20;
        return $"This process ran out of memory: it may use {megabytes:N0} MB. A line needs 24 bytes or more for each path, "
            + "year and method. Simulate fewer paths, years or challengers, have a worker take fewer lines at once "
            + "(--lines-at-once 1), or give the process more memory.";
    }
}
