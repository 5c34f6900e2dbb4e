using System.CommandLine;
using ReserveRisk.Claims;
using ReserveRisk.Pipeline.Jobs;

namespace ReserveRisk.Cli.Commands;

/// <summary>The options of every command that hosts a worker.</summary>
internal sealed class WorkerOptionSet
{
    private const int MostLinesAtOnce = 64;

    private readonly Option<int?> linesAtOnce = new("--lines-at-once")
    {
        HelpName = "N",
        Description = "How many lines this process values at once, which bounds its memory. Default: 2 to 4, by its processors.",
    };

    private readonly Option<int?> threads = new("--threads")
    {
        HelpName = "N",
        Description = "The most threads for one line. It changes no result.",
    };

    public void AddTo(Command command)
    {
        command.Options.Add(linesAtOnce);
        command.Options.Add(threads);
    }

    public WorkerOptions Bind(ParseResult parsed)
    {
        var options = new WorkerOptions { Threads = parsed.GetValue(threads) };
        options = options with { LinesAtOnce = parsed.GetValue(linesAtOnce) ?? options.LinesAtOnce };
        return options.LinesAtOnce is < 1 or > MostLinesAtOnce
                ? throw new BadInputException($"--lines-at-once must be from 1 to {MostLinesAtOnce}.")
            : options.Threads < 1 ? throw new BadInputException("--threads must be at least 1.")
            : options;
    }
}
