using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports.Tables;

/// <summary>Why the SCR moved.</summary>
internal static class BridgeTables
{
    public static ReportTable Steps(Bridge bridge, Movement movement)
    {
        (string Name, Entry Scr, BridgeStep? Step)[] rows =
        [
            ($"SCR at {bridge.FromDate:O} (run {bridge.FromRun})", movement.Opening, null),
            .. movement.Steps.Where(step => step.IsShown)
                .Select(step => (step.Label, Entry.Change(step.Amount), (BridgeStep?)step)),
            ("SCR of this run", movement.Closing, null),
        ];
        return TableBuilder.Of(movement.Name is null ? "Why the SCR moved" : $"Why the SCR of {movement.Name} moved", rows)
            .Text("Step", row => row.Name)
            .Figure("SCR", row => row.Scr)
            .Figure(Headings.MonteCarloError, row => row.Step is { } step ? Entry.Amount(step.StandardError) : Entry.Blank)
            .Figure("Lines alone", row => row.Step is { } step ? Entry.Change(step.StandAlone) : Entry.Blank)
                .When(movement.IsDiversified)
            .Label("Remark", row => row.Step is { IsWithinNoise: true } ? Entry.Status("within noise", Tone.Plain) : Entry.Blank)
            .Text("What it is", row => row.Step is { } step ? Meaning(step.Cause) : null).Detail()
            .TotalRows(row => row.Step is null)
            .Note("Each step is a revaluation on the same random numbers; the error is its Monte Carlo standard error."
                + (movement.IsDiversified ? " \"Lines alone\" is the step before diversification." : ""))
            .In(movement.Currency, movement.Unit)
            .Scale(_ => Scale(movement))
            .WithoutEmptyColumns();
    }

    /// <param name="bridge">The bridge.</param>
    /// <param name="lines">Its lines, in the order to list them; by default its own.</param>
    /// <param name="run">The run whose bridge the names lead to, if any.</param>
    public static ReportTable StepsByLine(Bridge bridge, IEnumerable<Movement>? lines = null, long? run = null) =>
        TableBuilder.Of("Movement of each line's own SCR", lines ?? bridge.Lines)
            .Text("Line", line => line.Name).Link(line => run is { } id ? new Place.LineBridge(id, line.Name!) : null)
            .Money(line => LineBasis.Money(line.Currency, line.Unit))
            .Amount($"{bridge.FromDate:O}", line => line.Opening)
            .FigureForEach(bridge.CausesInLines(), BridgeStep.LabelOf,
                (line, cause) => Entry.Change(line.Steps.FirstOrDefault(step => step.Cause == cause)?.Amount))
            .Amount("This run", line => line.Closing)
            .Amount("± error of change", line => line.StandardError)
            .Figure(Headings.RelativeChange, line => Entry.PercentChange(Figures.Share(line.Change, line.Opening))).Detail();

    /// <summary>The size by which a movement's amounts are written, in its table and its chart alike.</summary>
    public static double Scale(Movement movement) => Show.Scale(movement.Opening, movement.Closing);

    private static string Meaning(BridgeCause cause) => cause switch
    {
        BridgeCause.Simulation => "Other paths, seed or errors. It is no news about the business.",
        BridgeCause.ExchangeRates => "New rates for lines in other currencies.",
        BridgeCause.RestatedData => "Figures up to the earlier date that have since been corrected.",
        BridgeCause.NewExperience => "What was paid and what occurred between the two dates.",
        BridgeCause.Assumptions => "Tails, exclusions, methods and other judgements.",
        BridgeCause.Lines => "Lines that only one of the two runs has.",
        _ => "Changed correlations, copula or segments.",
    };
}
