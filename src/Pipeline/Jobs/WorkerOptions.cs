using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Judgements;
using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Pipeline.Jobs;

/// <summary>How one worker works. None of it changes a result.</summary>
internal sealed record WorkerOptions
{
    /// <summary>Every kind of follow-up that workers know.</summary>
    public static IReadOnlyList<FollowUp> AllFollowUps => [ReviewJob.FollowUp, SensitivityJob.FollowUp, EffectsJob.FollowUp];

    /// <summary>How many jobs it takes at once, and so how many lines' vectors it holds in memory.</summary>
    public int LinesAtOnce { get; init; } = Math.Clamp(Environment.ProcessorCount, 2, 4);

    /// <summary>The threads that simulate one line; null for all the processor has.</summary>
    public int? Threads { get; init; }

    /// <summary>
    /// True for the worker that a command hosts while it waits for a run. It works only while there is no other, and leaves the
    /// schedule alone.
    /// </summary>
    public bool IsStandIn { get; init; }

    public Webhook? Webhook { get; init; } = Webhook.FromEnvironment();

    public IReadOnlyList<FollowUp> FollowUps { get; init; } = AllFollowUps;

    /// <summary>How often it looks for new work. Someone is waiting on a stand-in, and it is never idle for long.</summary>
    public TimeSpan Poll => TimeSpan.FromMilliseconds(IsStandIn ? 25 : 200);
}
