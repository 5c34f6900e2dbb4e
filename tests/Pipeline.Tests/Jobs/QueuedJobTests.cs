using Hangfire;
using Hangfire.States;
using Hangfire.Storage;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Jobs;
using ReserveRisk.Pipeline.Tests.Harness;

namespace ReserveRisk.Pipeline.Tests.Jobs;

/// <summary>Hangfire stores a job as names, so a job that one release queued runs only if the next still has them.</summary>
public sealed class QueuedJobTests(PostgreSqlServer server)
{
    // As release 1.0.0 wrote them.
    private const string Runner = "ReserveRisk.Pipeline.Jobs.JobRunner, ReserveRisk.Pipeline";
    private const string Token = "\"System.Threading.CancellationToken, mscorlib\"";

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public void A_job_that_the_first_release_queued_is_done(Dbms dbms)
    {
        using var test = new TestStore(server, dbms);
        test.Import("motor", TestClaims.Example());
        var run = test.Start();
        var stored = new InvocationData(
            Runner, "Perform", $"""["System.String","System.Int64","System.String",{Token}]""",
            $"""["\"line\"","{run}","\"motor\"",null]""");
        string id;
        using (var queue = JobQueue.Of(test.Store.Database, TestPipeline.Options.Poll))
        {
            Assert.True(queue.TryEnter());
            id = new BackgroundJobClient(queue.Storage).Create(stored.DeserializeJob(), new EnqueuedState());
            test.Store.Write(write => write.MarkQueued(write.Db.UnqueuedJobs(1).Single(), id));
            queue.Leave(inGoodOrder: true);
        }

        Assert.Equal(RunStatus.Completed, test.Finish(run).Status);

        using var after = JobQueue.Of(test.Store.Database, TestPipeline.Options.Poll);
        using var connection = after.GetConnection();
        Assert.Equal(SucceededState.StateName, connection.GetStateData(id).Name);
    }

    [Fact]
    public void The_schedule_that_the_first_release_stored_still_names_its_method()
    {
        var job = new InvocationData(Runner, "CheckSchedule", $"[{Token}]", "[null]").DeserializeJob();

        Assert.Equal(typeof(JobRunner).GetMethod(nameof(JobRunner.CheckSchedule)), job.Method);
    }
}
