using System.Text.Json.Serialization;
using ReserveRisk.Pipeline.Jobs;

namespace ReserveRisk.Dashboard.Hosting;

/// <summary>The one answer that needs no credentials, so it says nothing of the store but whether it works.</summary>
internal sealed record Health(string Status, bool Database, bool Worker)
{
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? WaitingFor { get; init; }

    public static async Task<IResult> Check(PipelineHealth pipeline)
    {
        var state = await pipeline.CheckOnce();
        if (state is { Database: true, Worker: true, WritersAreBlocked: false })
        {
            return Results.Json(new Health("healthy", true, true));
        }

        var waitingFor = state.WritersAreBlocked ? "the store's write lock" : null;
        var health = new Health("unhealthy", state.Database, state.Worker) { WaitingFor = waitingFor };
        return Results.Json(health, statusCode: StatusCodes.Status503ServiceUnavailable);
    }
}
