namespace ReserveRisk.Cli.Tests.Stores;

/// <summary>In a class of its own, so that its half minute of waiting passes beside the other tests.</summary>
public sealed class FrozenWorkerTests(PostgreSqlServer server)
{
    [Fact]
    public void The_lines_of_a_frozen_worker_pass_to_the_other_and_it_does_no_harm_on_waking()
    {
        using var book = new Book(lines: 40, paths: 50_000, server.NewDatabase()).Imported();
        using Background frozen = new(book.Tool, "worker"), other = new(book.Tool, "worker", "--lines-at-once", "1");
        frozen.WaitFor("Working on");
        other.WaitFor("Working on");
        using var run = new Background(book.Tool, book.Run);

        frozen.WaitFor("line job");
        frozen.Signal("STOP");

        var undisturbed = book.Undisturbed();
        Assert.True(run.ExitCode() == 0, string.Join('\n', run.Messages));
        frozen.Signal("CONT");
        Assert.Equal(0, frozen.Terminate());
        book.AssertWhole(undisturbed);
    }
}
