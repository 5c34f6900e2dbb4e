using System.Data.Common;
using System.Text.Json.Serialization;
using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Configuration.Words;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.Comparisons;

/// <summary>One input of two runs, as text. Null is one that a run does not have.</summary>
internal sealed record ComparedInput(string Label, string? First, string? Second)
{
    public bool Differs => First != Second;
}

/// <summary>One amount of two runs, both in the second's unit.</summary>
/// <param name="Line">Null for the company.</param>
/// <param name="Label">What the amount is.</param>
/// <param name="First">Null if the run has none.</param>
/// <param name="Second">Null if the run has none.</param>
/// <param name="Money">Such as "EUR thousands", or "USD, then EUR".</param>
/// <param name="Change">Second less first; null if either is missing, or their currencies or lines differ.</param>
internal sealed record ComparedFigure(string? Line, string Label, double? First, double? Second, string Money, double? Change)
{
    public bool Differs => Change != 0;

    [JsonIgnore]
    public double? RelativeChange => First is null or 0 ? null : Change / Math.Abs(First.Value);
}

/// <summary>Two runs side by side. In each list what differs comes first. Nothing here reads a vector.</summary>
/// <param name="First">Usually the earlier.</param>
/// <param name="Second">Usually the later.</param>
/// <param name="Inputs">Dates, settings, every assumption that differs, and each line's status and data.</param>
/// <param name="Total">The company's figures.</param>
/// <param name="Lines">The lines' figures, the line whose SCR moved most first.</param>
internal sealed record RunComparison(
    [property: JsonIgnore] RunSummary First,
    [property: JsonIgnore] RunSummary Second,
    IReadOnlyList<ComparedInput> Inputs,
    IReadOnlyList<ComparedFigure> Total,
    IReadOnlyList<ComparedFigure> Lines)
{
    private const int HashShown = 16;

    private static readonly (string Label, Func<TotalResult, double?> Of)[] TotalFigures =
    [
        ("SCR", total => total.Scr),
        ("Monte Carlo error of the SCR", total => total.ScrStandardError),
        ("Undiversified SCR", total => total.UndiversifiedScr),
        ("Diversification benefit", total => total.DiversificationBenefit),
        ("Best estimate", total => total.BestEstimate),
        ("Standard deviation of the CDR", total => total.Cdr?.Sd),
        ("Expected shortfall", total => total.ExpectedShortfall),
        ("Standard formula", total => total.StandardFormula?.Charge),
        ("Discounted best estimate", total => total.TimeValue?.DiscountedBestEstimate),
        ("Risk margin", total => total.TimeValue?.RiskMargin?.Amount),
    ];

    private static readonly (string Label, Func<LineSummary, double?> Of)[] LineFigures =
        [("SCR", line => line.Scr), ("Best estimate", line => line.BestEstimate)];

    [JsonPropertyOrder(-2)]
    public long FirstRun => First.Id;

    [JsonPropertyOrder(-1)]
    public long SecondRun => Second.Id;

    /// <summary>The inputs as people read them: the same, with each assumption in words in place of its keys.</summary>
    [JsonIgnore]
    public IReadOnlyList<ComparedInput> InputsInWords { get; private init; } = [];

    /// <exception cref="BadInputException">There is no such run.</exception>
    public static RunComparison Of(Store store, long firstId, long secondId)
    {
        var (first, second) = store.Read(db => (Side.Read(db, firstId), Side.Read(db, secondId)));
        first = first.NamedAs(second);
        string[] names = [.. first.Lines.Keys.Union(second.Lines.Keys).Order(StringComparer.Ordinal)];

        // A missing line must not look like a fall. So an incomplete total gives only its partial SCR, and that has a change
        // only between the same lines.
        var partial = Compare(
            null, "SCR of the lines that have one", first.Of(total => total.PartialScr), second.Of(total => total.PartialScr));
        var total = TotalFigures
            .Select(figure => Compare(null, figure.Label, first.OfWhole(figure.Of), second.OfWhole(figure.Of)))
            .Append(first.WithScr.SetEquals(second.WithScr) ? partial : partial with { Change = null });
        var lines = names
            .Select(name => LineFigures
                .Select(figure => Compare(name, figure.Label, first.Of(name, figure.Of), second.Of(name, figure.Of))).ToList())
            .OrderByDescending(line => Math.Abs(line[0].Change ?? double.MaxValue))
            .SelectMany(line => line);
        string[] shared = [.. names.Where(name => first.Lines.ContainsKey(name) && second.Lines.ContainsKey(name))];
        var inputs = InputsOf(first, second, names, ChangedKeys(first, second, shared));
        return new(first.Summary, second.Summary, inputs, DifferencesFirst(total), DifferencesFirst(lines))
        {
            InputsInWords = InputsOf(first, second, names, ChangedClauses(first, second, shared)),
        };
    }

    private static ComparedFigure[] DifferencesFirst(IEnumerable<ComparedFigure> figures) =>
        [.. figures.Where(figure => (figure.First ?? figure.Second) is not null).OrderBy(figure => !figure.Differs)];

    private static ComparedFigure Compare(string? line, string label, Amount first, Amount second)
    {
        var (before, after) = (LineBasis.Money(first.Currency, first.Unit), LineBasis.Money(second.Currency, second.Unit));
        if (first.Value is null || second.Value is null)
        {
            return new(line, label, first.Value, second.Value, second.Value is null ? before : after, null);
        }

        var rescaled = first.Value * (first.Unit / second.Unit);
        return first.Currency is not null && second.Currency is not null && first.Currency != second.Currency
            ? new(line, label, first.Value, second.Value, $"{before}, then {after}", null)
            : new(line, label, rescaled, second.Value, after, second.Value - rescaled);
    }

    private static IEnumerable<ComparedInput> ChangedKeys(Side first, Side second, string[] lines)
    {
        IEnumerable<ComparedInput> Changed(string prefix, Func<Side, byte[]> json) => JsonDifference
            .Between(json(first), json(second))
            .Select(value => new ComparedInput(prefix + value.Path, value.Before?.Trim('"'), value.After?.Trim('"')));
        return
        [
            .. Changed("Run: ", side => ResultJson.ToBytes(side.OtherRunSettings)),
            .. Changed("Company: ", side => ResultJson.ToBytes(side.Configuration.Company.Unnamed())),
            .. lines.SelectMany(name => Changed($"Line {name}: ", side => ResultJson.ToBytes(side.Configuration.For(name)))),
        ];
    }

    private static IEnumerable<ComparedInput> ChangedClauses(Side first, Side second, string[] lines) =>
        ClauseChange.Between(new() { Run = first.OtherRunSettings }, new() { Run = second.OtherRunSettings })
            .Concat(ClauseChange.OfLines(first.Configuration, second.Configuration, lines))
            .Select(change => new ComparedInput(
                $"{(change.Line is null ? change.Subject : $"Line {change.Line}")}: {ValueWords.InSentence(change.Topic)}",
                change.Before,
                change.After));

    private static ComparedInput[] InputsOf(Side first, Side second, string[] names, IEnumerable<ComparedInput> assumptions)
    {
        ComparedInput Input(string label, Func<Side, string?> text) => new(label, text(first), text(second));
        ComparedInput[] inputs =
        [
            Input("Valuation date", side => $"{side.Run.ValuationDate:O}"),
            Input("Status", side => ResultJson.Name(side.Summary.Status)),
            Input("Release", side => side.Run.Release),
            Input("Paths", side => $"{side.Settings.Simulations:N0}"),
            Input("Seed", side => $"{side.Settings.Seed}"),
            Input("Version of the assumptions", side => $"{side.Run.ConfigurationVersion}"),
            .. assumptions,
            .. names.Select(name => Input($"Line {name}: status", side => side.Lines.GetValueOrDefault(name)?.Status)),
            .. names.Select(name => Input($"Line {name}: data", side => side.DataHashes.GetValueOrDefault(name)?[..HashShown])),
        ];
        return [.. inputs.OrderBy(input => !input.Differs)];
    }

    private readonly record struct Amount(double? Value, string? Currency, double Unit);

    private sealed record Side(
        Run Run, RunSummary Summary, RunSettings Settings, Settings Configuration, TotalResult? Total,
        Dictionary<string, LineSummary> Lines, Dictionary<string, string?> DataHashes)
    {
        public static Side Read(DbConnection db, long id)
        {
            var run = FrozenRun.Find(db, id);
            return new(
                run, db.FindRunSummary(id)!, ResultJson.FromBytes<RunSettings>(db.ReadDocument(run.SettingsHash)),
                Configurations.Read(db, run.ConfigurationHash), RunResults.Total(db, id),
                db.LineSummaries(id).ToDictionary(line => line.Line),
                db.SnapshotOrigins(id).ToDictionary(snapshot => snapshot.Line, snapshot => snapshot.DataHash));
        }

        public Side NamedAs(Side other)
        {
            var names = Configuration.NamesIn(other.Configuration);
            return this with
            {
                Configuration = Configuration.Renamed(names),
                Lines = Lines.ToDictionary(line => names.GetValueOrDefault(line.Key, line.Key), line => line.Value),
                DataHashes = DataHashes.ToDictionary(line => names.GetValueOrDefault(line.Key, line.Key), line => line.Value),
            };
        }

        /// <summary>Without the paths and the seed, which are compared whether or not they differ.</summary>
        public RunSettings OtherRunSettings => Settings with { Simulations = 0, Seed = 0 };

        public HashSet<string> WithScr => [.. Lines.Where(line => line.Value.Scr is not null).Select(line => line.Key)];

        public Amount OfWhole(Func<TotalResult, double?> figure) => Of(total => total.IsComplete ? figure(total) : null);

        public Amount Of(Func<TotalResult, double?> figure) =>
            Total is null ? default : new(figure(Total), Total.Currency, Total.Unit);

        public Amount Of(string name, Func<LineSummary, double?> figure) =>
            Lines.TryGetValue(name, out var line) ? new(figure(line), line.Currency, line.Unit ?? 1) : default;
    }
}
