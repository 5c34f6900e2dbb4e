using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports.Tables;

/// <summary>Why the SCR moved.</summary>
internal static class BridgeTables
{
    /// <summary>All the tables of one movement, in the order in which they are read.</summary>
    public static IEnumerable<ReportTable> Of(Bridge bridge, Movement movement) =>
        new[]
        {
            Steps(bridge, movement), LinkRatios(movement), RollForwardTables.Of(bridge, movement),
            ViewTables.OfMovement(movement),
        }.OfType<ReportTable>();

    /// <summary>All the tables that have a row for each line.</summary>
    public static IEnumerable<ReportTable> ByLine(Bridge bridge) =>
        new[]
        {
            StepsByLine(bridge), PartsByLine(bridge.Lines), RollForwardTables.ByLine(bridge), ViewTables.MovementsByLine(bridge),
        }.OfType<ReportTable>();

    public static ReportTable Steps(Bridge bridge, Movement movement)
    {
        StepRow[] rows =
        [
            new($"SCR at {bridge.FromDate:O} (run {bridge.FromRun})", movement.Opening),
            .. movement.Steps.Where(step => step.IsShown).SelectMany(step => step.Parts is null
                ? [StepRow.Of(step)]
                : movement.Parts.Select(StepRow.Of).Prepend(StepRow.Of(step))),
            new("SCR of this run", movement.Closing),
        ];
        return TableBuilder.Of(movement.Name is null ? "Why the SCR moved" : $"Why the SCR of {movement.Name} moved", rows)
            .Text("Step", row => row.Name)
            .Figure("SCR", row => row.Scr)
            .Figure("Of which", row => row.Part)
            .Figure(Headings.MonteCarloError, row => row.Error)
            .Figure("Lines alone", row => row.StandAlone).When(movement.IsDiversified)
            .Label("Remark", row => row.IsWithinNoise ? Entry.Status("within noise", Tone.Plain) : Entry.Blank)
            .Text("What it is", row => row.Meaning).Detail()
            .TotalRows(row => row.Meaning is null)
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
            .Figure(Headings.RelativeChange, line => Entry.PercentChange(Figures.Share(line.Change, line.Opening))).Detail()
            .Scale(line => Scale(line));

    /// <summary>Null if no line has new experience in parts.</summary>
    public static ReportTable? PartsByLine(IEnumerable<Movement> lines)
    {
        var split = lines.Where(line => line.Parts.Count > 0).ToList();
        if (split.Count == 0)
        {
            return null;
        }

        return TableBuilder.Of("New experience in each line's own SCR", split)
            .Text("Line", line => line.Name)
            .Money(line => LineBasis.Money(line.Currency, line.Unit))
            .FigureForEach(Enum.GetValues<ExperienceCause>(), cause => cause.ToString(),
                (line, cause) => Entry.Change(line.Parts.Single(part => part.Cause == cause).Amount))
            .Change("New experience", line => line.Parts.Sum(part => part.Amount))
            .Scale(line => Scale(line));
    }

    /// <summary>Null if no link ratio moved anything.</summary>
    public static ReportTable? LinkRatios(Movement movement)
    {
        if (movement.LinkRatios.Count == 0)
        {
            return null;
        }

        return TableBuilder.Of("Link ratios that moved the volatility most", movement.LinkRatios)
            .Text("Line", link => link.Line).When(movement.Name is null)
            .Label("Link", link => link.Link.ToString())
            .Label("Triangle at", link => (DateOnly?)link.Date).Detail()
            .Figure("Ratio", link => Entry.LinkRatio(link.Ratio))
            .Figure("Factor", link => Entry.LinkRatio(link.Factor))
            .Change("Effect", link => link.Effect)
            .Label("Through", Through)
            .Note("Each effect is on the line's own SCR, estimated by the closed form. They do not add up to the parts.")
            .In(movement.Currency, movement.Unit)
            .Scale(_ => Scale(movement));
    }

    /// <summary>The size by which a movement's amounts are written, so that its SCRs read as on the runs' own pages.</summary>
    public static double Scale(Movement movement) => Math.Max(
        Show.Scale(movement.Opening, movement.BestEstimate?.Opening),
        Show.Scale(movement.Closing, movement.BestEstimate?.Closing));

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

    private static string Meaning(ExperienceCause cause) => cause switch
    {
        ExperienceCause.Volume => "A larger or smaller best estimate, at the same risk for each unit.",
        ExperienceCause.Volatility => "What the new payments changed in the risk of each unit.",
        _ => "The same claims in other origin years, or at other ages. It is no news about the business.",
    };

    private static Entry Through(MovingLink link)
    {
        if (link.Cause == ExperienceCause.Volatility)
        {
            return "new payments";
        }

        return link.Effect > 0 ? "regrouped in" : "regrouped out";
    }

    /// <summary>An SCR, a step, or a part of a step. A part has its own column, so that the first one still adds up.</summary>
    private sealed record StepRow(string Name, Entry Scr)
    {
        public Entry Part { get; private init; } = Entry.Blank;

        public Entry Error { get; private init; } = Entry.Blank;

        public Entry StandAlone { get; private init; } = Entry.Blank;

        public bool IsWithinNoise { get; private init; }

        public string? Meaning { get; private init; }

        public static StepRow Of(BridgeStep step) => new(step.Label, Entry.Change(step.Amount))
        {
            Error = step.StandardError,
            StandAlone = Entry.Change(step.StandAlone),
            IsWithinNoise = step.IsWithinNoise,
            Meaning = BridgeTables.Meaning(step.Cause),
        };

        public static StepRow Of(ExperiencePart part) => new($"of which {part.Label.ToLowerInvariant()}", Entry.Blank)
        {
            Part = Entry.Change(part.Amount),
            Error = part.StandardError,
            StandAlone = Entry.Change(part.StandAlone),
            IsWithinNoise = part.IsWithinNoise,
            Meaning = BridgeTables.Meaning(part.Cause),
        };
    }
}
