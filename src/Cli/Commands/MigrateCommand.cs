using System.CommandLine;
using ReserveRisk.Cli.Output;
using ReserveRisk.Pipeline.Jobs;

namespace ReserveRisk.Cli.Commands;

internal static class MigrateCommand
{
    public static Command Create()
    {
        var json = CommonOptions.Json();
        var command = new Command("migrate", "Make the store's tables, or upgrade them to this release.") { json }
            .WithExamples("migrate", "migrate --db \"Host=db.example.com;Database=reserverisk;Username=owner\"");
        command.SetAction(parsed =>
        {
            using var store = StoreCommands.Open(parsed, upgradeServer: true);
            StoreUpgrade.InstallQueue(store);

            Answer.Print(parsed.GetValue(json), store.Opening, [
                .. store.Opening.Applied.Select(migration => $"Applied {migration}."),
                $"The store is up to date: {store.Name}"]);
        });
        return command;
    }
}
