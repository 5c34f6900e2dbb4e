using System.CommandLine;
using ReserveRisk.Claims;
using ReserveRisk.Cli.Output;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Cli.Commands;

internal static class ConfigureCommand
{
    private const int MostDifferencesShown = 40;

    public static Command Create()
    {
        var file = new Argument<string>("FILE")
        {
            Description = "The whole configuration, as JSON.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var reason = StoreCommands.Reason("Why it changes, for the record. Required with FILE.");
        var dryRun = new Option<bool>("--dry-run")
        {
            Description = "Check the file and show the differences, and store nothing.",
        };
        var show = new Option<int?>("--show")
        {
            HelpName = "VERSION",
            Description = "Print a stored version, by default the newest, to edit or to read.",
            Arity = ArgumentArity.ZeroOrOne,
        };
        var schema = new Option<bool>("--schema") { Description = "Print the JSON Schema of the configuration." };
        var json = CommonOptions.Json();
        var command = new Command("configure", "Store a new version of the assumptions, sources and schedule.")
        {
            file, reason, dryRun, show, schema, json,
        }.WithExamples("configure --show > reserverisk.json", "configure reserverisk.json --reason \"Tail on liability\"");
        command.SetAction(parsed =>
        {
            switch (parsed.GetValue(file), parsed.GetResult(show) is not null, parsed.GetValue(schema))
            {
                case (null, false, true):
                    Terminal.Json(ConfigurationJson.Schema());
                    break;
                case (null, true, false):
                    Terminal.Utf8([.. Stored(parsed, parsed.GetValue(show)), (byte)'\n']);
                    break;
                case ({ } path, false, false):
                    var isPreview = parsed.GetValue(dryRun);
                    Print(Configure(parsed, path, parsed.GetValue(reason), isPreview), isPreview, parsed.GetValue(json));
                    break;
                default:
                    throw new BadInputException("Give one of: a FILE with --reason TEXT, --show, or --schema.");
            }
        });
        return command;
    }

    public static string Outcome(ConfigurationChange change)
    {
        var dates = change.EffectiveFrom is { } first ? $"valuation dates from {first:O} on" : "every valuation date";
        return change.Stored
            ? $"Stored version {change.Version}. It applies to new runs of {dates}."
            : $"This is version {change.Version} already, so nothing changed.";
    }

    private static ConfigurationChange Configure(ParseResult parsed, string path, string? reason, bool isPreview)
    {
        // All that can be checked is checked first, so that a bad file does not leave an empty store behind.
        var settings = ConfigurationJson.ReadFile(path);
        Configurations.Check(settings);
        if (!isPreview && UserText.Optional(reason, "reason") is null)
        {
            throw new BadInputException("Say why the configuration changes, for the record: add --reason TEXT.");
        }

        using var store = isPreview ? StoreCommands.Find(parsed) : StoreCommands.Open(parsed);
        return isPreview
            ? Configurations.Preview(store, settings)
            : Configurations.Save(store!, settings, reason, Actor.OperatingSystemUser);
    }

    private static byte[] Stored(ParseResult parsed, int? number)
    {
        using var store = StoreCommands.Find(parsed);
        return ConfigurationHistory.Text(store, number);
    }

    private static void Print(ConfigurationChange change, bool isPreview, bool json)
    {
        if (json)
        {
            Terminal.Json(change);
            return;
        }

        foreach (var difference in change.Differences.Take(isPreview ? int.MaxValue : MostDifferencesShown))
        {
            Terminal.Line($"  {difference}");
        }

        if (!isPreview && change.Differences.Count > MostDifferencesShown)
        {
            Terminal.Line($"  and {change.Differences.Count - MostDifferencesShown} more, which are in the log.");
        }

        Terminal.Notices(change.Notices);
        Terminal.Line(isPreview ? "This was a dry run: nothing was stored." : Outcome(change));
    }
}
