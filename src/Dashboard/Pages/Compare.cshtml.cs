using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Comparisons;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Dashboard.Pages;

internal sealed class ComparePage : DashboardPage
{
    /// <summary>By default the run of the same date before <see cref="B"/>, or else the previous date's.</summary>
    [FromQuery]
    public long? A { get; set; }

    /// <summary>By default the latest.</summary>
    [FromQuery]
    public long? B { get; set; }

    public IReadOnlyList<RunSummary> Runs { get; private set; } = [];

    public RunComparison? Comparison { get; private set; }

    protected override void Load()
    {
        Runs = RunResults.AllRuns(Store);
        B ??= Runs.Count > 0 ? Runs[^1].Id : null;
        if (A is null && Runs.FirstOrDefault(run => run.Id == B) is { } second)
        {
            A = EarlierRuns.ToCompareWith(Runs, second)?.Id;
        }

        Comparison = A is { } first && B is { } other ? RunComparison.Of(Store, first, other) : null;
    }
}
