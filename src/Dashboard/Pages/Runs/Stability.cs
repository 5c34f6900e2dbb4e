using ReserveRisk.Dashboard.Display;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Sensitivities;

namespace ReserveRisk.Dashboard.Pages.Runs;

/// <summary>How steady an SCR is, the company's or a line's: as the paths grow, and as single judgements change.</summary>
internal sealed record Stability(
    IReadOnlyList<ConvergencePoint>? Convergence, Sensitivity? Sensitivity, bool IsPending, string RequestAddress, string Money,
    double? Scale)
{
    public static Stability Of(RunView run, string? line, string money, double? scale)
    {
        // The job is looked for first, so that a result stored meanwhile is not taken for one that nobody asked for.
        var isPending = run.IsSensitivityPending(line);
        var convergence = run.FindConvergence();
        var page = Links.Run(run.Run.Id, line is null ? "validation" : "line");
        return new(
            line is null ? convergence?.Total : convergence?.Lines.GetValueOrDefault(line),
            run.FindSensitivity(line),
            isPending,
            Links.With(page, ("name", line), ("handler", "sensitivities")),
            money,
            scale);
    }
}
