using System.CommandLine;
using ReserveRisk.Claims;
using ReserveRisk.Intake;

namespace ReserveRisk.Cli;

/// <summary>The options that say how to read a claims file, shared by the commands that take one.</summary>
internal sealed class ReadingOptions
{
    private readonly Option<bool> cumulative = SettingOption.Flag(ReadOptions.Definition[nameof(ReadOptions.Cumulative)]);
    private readonly Option<bool> incremental = new("--incremental") { Description = "The amounts are increments." };
    private readonly Option<string[]> where = SettingOption.Of<string[]>(
        ReadOptions.Definition[nameof(ReadOptions.Where)], "May be repeated; several values of one column are all kept.");

    private readonly SettingOptions options;

    public ReadingOptions() => options = new(ReadOptions.Definition, [cumulative, where]);

    public void AddTo(Command command) =>
        Array.ForEach([cumulative, incremental, .. options.All.Except([cumulative])], command.Options.Add);

    /// <exception cref="BadInputException">The options contradict each other.</exception>
    public ReadOptions Bind(ParseResult parsed) => options.Apply(new ReadOptions(), parsed) with
    {
        Where = parsed.GetValue(where) ?? [],
        Cumulative = (parsed.GetValue(cumulative), parsed.GetValue(incremental)) switch
        {
            (true, true) => throw new BadInputException("Give --cumulative or --incremental, not both."),
            (false, false) => null,
            var (isCumulative, _) => isCumulative,
        },
    };
}
