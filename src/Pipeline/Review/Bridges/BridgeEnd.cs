using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Review.Revaluing;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Revaluing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.Bridges;

/// <summary>A closed run at one end of a bridge: its inputs and its stored figures.</summary>
internal sealed record BridgeEnd(FrozenRun Run, CompanyFigure Figure, IReadOnlyDictionary<string, string?> DataHashes)
{
    public DateOnly Date => Run.Run.ValuationDate;

    public CompanyAssumptions Company => Run.Configuration.Company;

    /// <summary>
    /// The rates in force at the run's date, without their dates, so that they can be held while the date moves.
    /// </summary>
    public IEnumerable<ExchangeRate> Rates => Company.ExchangeRates.GroupBy(rate => rate.Currency)
        .Select(rates => Dated.InForce(rates, Date)).OfType<ExchangeRate>().Select(rate => rate with { Date = null });

    public static BridgeEnd Load(Store store, long runId, long namedAsRun)
    {
        var run = FrozenRun.Load(store, runId).NamedAs(FrozenRun.Load(store, namedAsRun));
        var hashes = store.Read(db => db.SnapshotOrigins(runId))
            .ToDictionary(each => run.NameOf(each.Line), each => each.DataHash);
        return new(run, StoredFigures.Of(run), hashes);
    }

    /// <summary>Whether the run has the line, but no SCR for it.</summary>
    public bool Lacks(string line) => Figure.Lines.ContainsKey(line) && ScrOf(line) is null;

    public LineShare ShareOf(string line) => Figure.Total.Lines.First(share => share.Name == line);

    /// <summary>In the line's own money: the model's best estimate, or the booked reserve if the line fell back.</summary>
    public double BestEstimateOf(string line) =>
        Figure.Lines[line].Result.BestEstimate ?? (ShareOf(line).BestEstimate / ShareOf(line).Conversion);

    /// <summary>In the line's own money: the model's SCR, or the standard formula's if the line fell back to it.</summary>
    public double? ScrOf(string line) => Figure.Lines[line].Result.Scr
        ?? (Figure.Total.Lines.FirstOrDefault(share => share.Name == line) is { IsFallback: true } share
            ? share.Scr / share.Conversion
            : null);
}
