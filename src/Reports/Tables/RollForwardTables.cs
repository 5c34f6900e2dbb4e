using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports.Tables;

/// <summary>Why the best estimate moved. There is no table for a bridge that was stored without a roll-forward.</summary>
internal static class RollForwardTables
{
    private static readonly Item[] Items =
    [
        new("Exchange rates", roll => roll.ExchangeRates, "The opening best estimate at the new rates."),
        new("Restated data", roll => roll.RestatedData, "Figures up to the earlier date that have since been corrected."),
        new("Paid", roll => roll.Paid, "All payments between the two dates.", IsAlwaysShown: true),
        new("New origins", roll => roll.NewOrigins, "The whole cost of the claims that occurred since.", IsAlwaysShown: true),
        new("Re-estimation", roll => roll.ReEstimation,
            "The change in the cost of earlier claims. Unlike the back-test, it takes in an age that the triangle has gained.",
            IsAlwaysShown: true),
        new("Changed assumptions", roll => roll.Assumptions, "Tails, exclusions, priors and other judgements."),
        new("Lines added or removed", roll => roll.Lines, "Lines that only one of the two runs has."),
    ];

    public static ReportTable? Of(Bridge bridge, Movement movement)
    {
        if (movement.BestEstimate is not { } roll)
        {
            return null;
        }

        (string Name, Entry Amount, string? Meaning)[] rows =
        [
            ($"Best estimate at {bridge.FromDate:O}", roll.Opening, null),
            .. Shown([roll]).Select(item => (item.Name, Entry.Change(item.Amount(roll)), (string?)item.Meaning)),
            ("Best estimate of this run", roll.Closing, null),
        ];
        var subject = movement.Name is null ? "the best estimate" : $"the best estimate of {movement.Name}";
        return TableBuilder.Of($"Roll-forward of {subject}", rows)
            .Text("Step", row => row.Name)
            .Figure("Best estimate", row => row.Amount)
            .Text("What it is", row => row.Meaning).Detail()
            .TotalRows(row => row.Meaning is null)
            .In(movement.Currency, movement.Unit);
    }

    public static ReportTable? ByLine(Bridge bridge, IEnumerable<Movement>? lines = null)
    {
        var rolled = (lines ?? bridge.Lines).Where(line => line.BestEstimate is not null).ToList();
        if (rolled.Count == 0)
        {
            return null;
        }

        return TableBuilder.Of("Roll-forward of each line's best estimate", rolled)
            .Text("Line", line => line.Name)
            .Money(line => LineBasis.Money(line.Currency, line.Unit))
            .Amount($"{bridge.FromDate:O}", line => line.BestEstimate!.Opening)
            .FigureForEach(
                Shown([.. rolled.Select(line => line.BestEstimate!)]),
                item => item.Name,
                (line, item) => Entry.Change(item.Amount(line.BestEstimate!)))
            .Amount("This run", line => line.BestEstimate!.Closing);
    }

    private static IEnumerable<Item> Shown(RollForward[] rolls) =>
        Items.Where(item => item.IsAlwaysShown || rolls.Any(roll => item.Amount(roll) != 0));

    private sealed record Item(string Name, Func<RollForward, double> Amount, string Meaning, bool IsAlwaysShown = false);
}
