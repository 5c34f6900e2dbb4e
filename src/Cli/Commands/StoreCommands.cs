using System.CommandLine;
using ReserveRisk.Cli.Output;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Cli.Commands;

/// <summary>The commands that work on a store, and what they share.</summary>
internal static class StoreCommands
{
    /// <summary>Belongs to the root command, so that it may stand before or after a command's name.</summary>
    public static Option<string> Db { get; } = new("--db")
    {
        HelpName = "PATH|CONNECTION",
        Description = "The store: a SQLite path or a PostgreSQL connection string. Default: RESERVERISK_DB, or reserverisk.db.",
        Recursive = true,
    };

    /// <summary>For the commands that read archived vectors.</summary>
    public static Option<string[]> Archive { get; } = new("--archive")
    {
        HelpName = "FOLDER",
        Description = "Where archived vectors are now, if their folder has moved. Repeat it for several.",
    };

    public static IEnumerable<Command> All() =>
    [
        ImportCommand.Create(), ConfigureCommand.Create(), RunCommand.Create(), CancelCommand.Create(), WorkerCommand.Create(),
        HistoryCommand.Create(), ShowCommand.Create(), CompareCommand.Create(), SensitivityCommand.Create(),
        ExportCommand.Create(), CommentCommand.Create(), ApproveCommand.Create(), WithdrawCommand.Create(), LogCommand.Create(),
        VerifyCommand.Create(), ReplayCommand.Create(), BackupCommand.Create(), ArchiveCommand.Create(), MigrateCommand.Create(),
        SourceCommand.Create(), RenameCommand.Create(), RetireCommand.Create(), BookedCommand.Create(),
    ];

    /// <summary>The store that the user named, which is made if there is none.</summary>
    public static Store Open(ParseResult parsed, bool upgradeServer = false) =>
        Announced(Stores.Open(Location(parsed), upgradeServer: upgradeServer, onWaiting: Terminal.Message));

    /// <summary>The store that the user named, or null if there is none.</summary>
    public static Store? Find(ParseResult parsed) =>
        Stores.Find(Location(parsed), Terminal.Message) is { } store ? Announced(store) : null;

    public static Argument<long> RunArgument(string name = "RUN") => new(name)
    {
        Description = "A run's number, as history lists it.",
        CustomParser = result =>
        {
            if (!long.TryParse(result.Tokens[0].Value, out var id))
            {
                result.AddError($"{name} is a run's number, as history lists it, not '{result.Tokens[0].Value}'.");
            }

            return id;
        },
    };

    public static Option<string> Reason(string description) => new("--reason") { HelpName = "TEXT", Description = description };

    /// <summary>Gives the command an action on a store that must exist. The action returns the exit code.</summary>
    public static Command OnStore(this Command command, Func<Store, ParseResult, CancellationToken, int> action)
    {
        command.SetAction((parsed, cancellation) =>
        {
            using var store = Announced(Stores.OpenExisting(Location(parsed), Terminal.Message));
            RunArchive.LookIn(store, parsed.GetValue(Archive) ?? []);
            return Task.FromResult(action(store, parsed, cancellation));
        });
        return command;
    }

    private static string Location(ParseResult parsed) =>
        parsed.GetValue(Db)
            ?? (Environment.GetEnvironmentVariable("RESERVERISK_DB") is { Length: > 0 } named ? named : "reserverisk.db");

    // Any command may be the first to open an older store.
    private static Store Announced(Store store)
    {
        if (store.UpgradeNote is { } upgrade)
        {
            Terminal.Message(upgrade);
        }

        return store;
    }
}
