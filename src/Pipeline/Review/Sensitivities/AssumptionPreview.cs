using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Review.Revaluing;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Revaluing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.Sensitivities;

/// <summary>What a stored run would have given with other assumptions for one line, on the same random numbers.</summary>
/// <param name="Before">The line as stored.</param>
/// <param name="After">The line revalued, by its official method and without diagnostics. It may be refused.</param>
/// <param name="Line">The effect on the line's own SCR.</param>
/// <param name="Total">The effect on the company's; null if it would have no SCR.</param>
internal sealed record AssumptionPreview(LineResult Before, LineResult After, WhatIf Line, WhatIf? Total)
{
    private const string Label = "The proposed assumptions";

    /// <summary>It stores nothing.</summary>
    /// <exception cref="BadInputException">
    /// The assumptions have faults, or the run has not closed or has no data for the line.
    /// </exception>
    public static AssumptionPreview Of(
        Store store, long runId, string line, LineAssumptions proposed, CancellationToken cancellation)
    {
        var run = FrozenRun.Load(store, runId);
        var company = StoredFigures.Of(run);
        if (!company.Lines.TryGetValue(line, out var before) || run.Snapshot(line).Value is not { } data)
        {
            throw new BadInputException($"Run {runId} has no data for a line named {line}, so there is nothing to revalue.");
        }

        var request = run.Request(line, data) with { Assumptions = proposed, OfficialOnly = true };
        if (proposed.Faults().Union(request.Options().Faults()).ToList() is { Count: > 0 } faults)
        {
            throw new BadInputException(faults);
        }

        var revaluer = new Revaluer(cancellation);
        var after = revaluer.Value(request);
        var total = revaluer.Close(
            company.Lines.Values.Select(each => each.Result.Name == line ? after : each), run.Configuration.Company, run.Settings,
            run.Run.ValuationDate);
        return new(
            before.Result,
            after.Result,
            WhatIf.Of(SensitivityKind.Preview, Label, before, after),
            total.Total.Scr is null ? null : WhatIf.Of(SensitivityKind.Preview, Label, company, total));
    }
}
