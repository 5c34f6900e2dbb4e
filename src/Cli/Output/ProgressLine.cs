using System.Diagnostics;

namespace ReserveRisk.Cli.Output;

/// <summary>
/// Progress on standard error, shown only once the work has proved long. A terminal gets one line that is rewritten,
/// and a log gets a new line every few seconds.
/// </summary>
internal sealed class ProgressLine(string activity) : IProgress<double>, IDisposable
{
    private readonly Lock gate = new();
    private readonly Stopwatch clock = Stopwatch.StartNew();
    private TimeSpan next = TimeSpan.FromSeconds(1);
    private string? shown;
    private int shownLength;

    public void Report(double value)
    {
        lock (gate)
        {
            // Totals, bridges and back-tests follow the lines, and are not counted.
            var text = Terminal.Plain(value < 1 ? $"{activity}: {(int)(100 * value)}%" : $"{activity}: finishing");
            if (clock.Elapsed < next || text == shown)
            {
                return;
            }

            shown = text;
            next = clock.Elapsed + TimeSpan.FromSeconds(Console.IsErrorRedirected ? 5 : 0.2);
            if (Console.IsErrorRedirected)
            {
                Console.Error.WriteLine(text);
            }
            else
            {
                Console.Error.Write($"\r{text.PadRight(shownLength)}");
                shownLength = text.Length;
            }
        }
    }

    public void Dispose()
    {
        if (shownLength > 0)
        {
            Console.Error.Write($"\r{new string(' ', shownLength)}\r");
        }
    }
}
