using Dapper;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Cli.Tests.Stores;

public sealed class StoreCommandTests
{
    private static readonly string[] ImportMotor = ["import", Tool.PaperExample, "--line", "motor", "--date", Book.Date];

    [Fact]
    public void Import_run_and_history_work_in_an_empty_folder()
    {
        using var tool = new Tool();

        tool.Run(ImportMotor).Expect(0);
        var run = tool.Run("run", "--date", Book.Date, "--json").Expect(0).Json;

        var calc = tool.Run("calc", Tool.PaperExample, "--line", "motor", "--json").Expect(0).Json;
        Assert.Equal((1, Book.Date, "completed"), (run.Number("id"), run.Text("valuationDate"), run.Text("status")));
        Assert.Equal(calc.Text("lines.0.simulation.digest"), run.Text("lines.0.simulation.digest"));
        Assert.Equal(run.ToString(), tool.Run("show", "1", "--json").Expect(0).Json.ToString());
        var history = Assert.Single(tool.Run("history", "--json").Expect(0).Json.EnumerateArray());
        Assert.Equal(
            (1, Book.Date, "completed", run.Number("total.scr")),
            (history.Number("id"), history.Text("valuationDate"), history.Text("status"), history.Number("scr")));
        Assert.Matches("2009-12-31 +1 +completed +draft", tool.Run("history").Expect(0).Output);
        Assert.Contains("identical bits", tool.Run("replay", "1").Expect(0).Output);
        Assert.Equal("waiting", tool.Run("run", "--date", "2010-12-31", "--json").Expect(3).Json.Text("lines.0.status"));
        Assert.Contains("no run 9", tool.Run("show", "9").Expect(2).Error);
        Assert.Contains("no run 9", tool.Run("log", "--run", "9").Expect(2).Error);

        tool.Folder.Write("tiny.csv", "origin,1,2\n2008,1,2\n2009,3,\n");
        tool.Run("import", "tiny.csv", "--cumulative").Expect(0);
        Assert.Contains("added or restated since", tool.Run("show", "1", "--json").Expect(0).Error);
        Assert.Contains("Part of the company", tool.Run("run", "--date", Book.Date, "--simulations", "0").Expect(3).Output);
        Assert.Contains("run 3 has no SCR, but run 1 has", tool.Run("history").Expect(0).Error);
    }

    [Fact]
    public void Bad_input_and_previews_leave_no_store_behind()
    {
        using var tool = new Tool();
        tool.Folder.Write("bad.csv", "origin,1,2\n2001,ten,20\n2002,11,\n");
        tool.Folder.Write("bad.json", """{ "run": { "sead": 2 } }""");
        tool.Folder.Write("good.json", """{ "run": { "seed": 2 } }""");

        tool.Run("import", "bad.csv").Expect(2);
        Assert.Contains("--date", tool.Run("import", Tool.PaperExample).Expect(2).Error);
        Assert.Contains("Did you mean seed?", tool.Run("configure", "bad.json", "--reason", "Try").Expect(2).Error);
        Assert.Contains("--reason", tool.Run("configure", "good.json").Expect(2).Error);
        Assert.Contains("no store", tool.Run("run", "--date", Book.Date).Expect(2).Error);
        tool.Run("verify").Expect(2);
        tool.Run([.. ImportMotor, "--db", "no/such/folder.db"]).Expect(2);
        Assert.Equal("new", tool.Run([.. ImportMotor, "--dry-run", "--json"]).Expect(0).Json.Text("lines.0.change"));
        Assert.Contains("run.seed: 1 -> 2", tool.Run("configure", "good.json", "--dry-run").Expect(0).Output);
        Assert.Equal(0, tool.Run("history", "--json").Expect(0).Json.GetArrayLength());

        Assert.Equal(3, Directory.GetFileSystemEntries(tool.Folder.Path).Length);
    }

    [Fact]
    public void A_run_is_reviewed_approved_backed_up_and_found_changed()
    {
        using var tool = new Tool();
        tool.Run(ImportMotor).Expect(0);
        using var store = Pipeline.StoredData.Stores.OpenExisting(tool.Folder.File("reserverisk.db"));
        RunStart.Start(store, new(2009, 12, 31), Actor.Unverified("a colleague"), run => run with { Simulations = 1000 });
        Assert.Contains("Taking up run 1", tool.Run("run", "--date", Book.Date, "--simulations", "1000").Expect(0).Error);

        tool.Run("comment", "1", "Seen \u001b[2J").Expect(0);
        Assert.Contains("[no-tail]", tool.Run("approve", "1").Expect(2).Error);
        Assert.Contains("CODE=TEXT", tool.Run("approve", "1", "--answer", "Immaterial").Expect(2).Error);
        var head = tool.Run("approve", "1", "--answer", "no-tail:motor=Tail = 1", "--reason", "Immaterial", "--json")
            .Expect(0).Json.Text("head")!;
        var shown = tool.Run("show", "1").Expect(0).Output;
        Assert.Contains($"Approved by {Environment.UserName} (unverified)", shown);
        Assert.All([shown, tool.Run("history").Expect(0).Output], text => Assert.Contains("Answer: Tail = 1", text));
        Assert.DoesNotContain('\u001b', shown + tool.Run("log").Expect(0).Output);

        tool.Run("backup", "copy.db").Expect(0);
        using (var db = store.Database.Connect())
        {
            db.Execute("DROP TRIGGER line_results_no_update; UPDATE line_results SET scr = 1");
        }

        Assert.Contains("run 1, result of line motor: scr is 1", tool.Run("verify").Expect(1).Output);
        Assert.Equal("differs", tool.Run("replay", "1", "--json").Expect(1).Json.Text("outcome"));
        tool.Run("--db", "copy.db", "verify", "--head", head).Expect(0);
        tool.Run("verify", "--db", "copy.db", "--head", new string('a', 64)).Expect(1);
    }

    [Fact]
    public void The_configuration_that_is_shown_can_be_stored_again_unchanged()
    {
        using var tool = new Tool();
        tool.Folder.Write("first.json", """{ "lines": { "motor": { "basis": { "currency": "EUR" } } } }""");
        Assert.True(tool.Run("configure", "first.json", "--reason", "Begin", "--json").Expect(0).Json.At("stored").GetBoolean());

        tool.Folder.Write("shown.json", tool.Run("configure", "--show").Expect(0).Output);

        Assert.Contains("version 1 already", tool.Run("configure", "shown.json", "--reason", "Again").Expect(0).Output);
        Assert.Equal(
            "string", tool.Run("configure", "--schema").Expect(0).Json.Text("properties.schedule.properties.timeZone.type"));
    }

    [Fact]
    public void Cancelling_a_run_ends_the_command_that_waits_for_it()
    {
        using var tool = new Tool();
        tool.Run(ImportMotor).Expect(0);
        using var noWorker = Persistence.Databases.FileLock.TryTake(tool.Folder.File("reserverisk.db.worker-lock"));
        using var run = new Background(tool, "run", "--date", Book.Date);
        run.WaitFor("Started run 1");

        tool.Run("cancel", "1", "--reason", "Wrong extract").Expect(0);

        Assert.Equal(1, run.ExitCode());
        Assert.Contains(run.Messages, message => message.Contains("Wrong extract"));
        Assert.Equal("cancelled", tool.Run("history", "--json").Expect(0).Json.Text("0.status"));
    }
}
