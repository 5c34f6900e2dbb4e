using System.CommandLine;
using ReserveRisk.Claims;
using ReserveRisk.Intake;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;
using static ReserveRisk.Cli.CommonOptions;

namespace ReserveRisk.Cli;

/// <summary>The options that say how to value the lines of a file.</summary>
internal sealed class ModelOptions
{
    private readonly Option<double?> newestShare =
        SettingOption.Of<double?>(LineAssumptions.Definition[nameof(LineAssumptions.NewestOriginShare)]);

    private readonly Option<int?> threads = Of<int?>("--threads", "N", "The most threads to use. It changes no result.");

    private readonly MethodOptions methods = new();
    private readonly RuleOptions rules = new();
    private readonly FactorOptions factors = new();
    private readonly SettingOptions runOptions = new(RunSettings.Definition, []);
    private readonly SettingOptions lineOptions;

    public ModelOptions() =>
        lineOptions = new(LineAssumptions.Definition, [newestShare, .. rules.All, .. factors.All, .. methods.All]);

    public void AddTo(Command command) => Array.ForEach([.. runOptions.All, threads, .. lineOptions.All], command.Options.Add);

    /// <summary>Checks the options before any file is read, and returns what makes the request for each line.</summary>
    /// <exception cref="BadInputException">With every fault in the options.</exception>
    public Func<LineReading, DateOnly?, LineRequest> Bind(ParseResult parsed)
    {
        var settings = runOptions.Apply(new RunSettings(), parsed);
        var given = lineOptions.Apply(new LineAssumptions { Rules = new() }, parsed);
        var assumptions = methods.AddTo(given, parsed) with
        {
            Tail = Checked(given.Tail),
            NewestOriginShare =
                parsed.GetValue(newestShare) is { } share ? Enumerable.Range(1, 12).ToDictionary(m => m, _ => share) : [],
        };
        var priors = rules.Priors(parsed);
        var selected = factors.Bind(parsed);
        string[] faults = [.. settings.For("", assumptions, parsed.GetValue(threads)).Faults()
            .Union(assumptions.Faults(isStored: false)).Union(priors?.Faults() ?? [])];
        if (faults.Length > 0)
        {
            throw new BadInputException(faults);
        }

        return (line, date) => rules.AddExclusions(new LineRequest(line.Name, line.Data, date), parsed) with
        {
            Assumptions = assumptions,
            Settings = settings,
            Notices = line.Notices,
            Priors = priors,
            Factors = selected,
            Threads = parsed.GetValue(threads),
        };
    }

    private static TailSettings? Checked(TailSettings? tail)
    {
        if (tail is null || tail == new TailSettings())
        {
            return null;
        }

        return tail.Years is null ? throw new BadInputException("A tail needs its length in years: add --tail-years N.") : tail;
    }
}
