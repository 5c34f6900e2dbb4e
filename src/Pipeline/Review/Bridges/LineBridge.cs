using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Pipeline.Review.Revaluing;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Revaluing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.Bridges;

/// <summary>One line on its way from the earlier run's figure to the later one's, with a figure after each cause.</summary>
internal sealed class LineBridge
{
    private readonly BridgeEnd from, to;
    private readonly Revaluer revaluer;
    private readonly Dictionary<string, LineFigure> valued = [];
    private readonly Dictionary<BridgeCause, LineFigure?> after = [];
    private readonly Dictionary<long, Outcome<ClaimsData>> snapshots = [];
    private readonly FormerLine? former;
    private NewClaims newClaims = NewClaims.None;

    private LineBridge(string name, BridgeEnd from, BridgeEnd to, Revaluer revaluer)
    {
        (Name, this.from, this.to, this.revaluer) = (name, from, to, revaluer);
        Opening = from.Figure.Lines.GetValueOrDefault(name);
        Closing = to.Figure.Lines.GetValueOrDefault(name);
        var asItWas = Opening is null ? null : FormerLine.Of(name, from.Run, to.Run);

        // A line that was merged into another goes on having claims. One that was retired has none.
        former = Closing is null && asItWas is { Claims.IsRefused: true } ? null : asItWas;
    }

    public string Name { get; }

    /// <summary>Null for a line that was added.</summary>
    public LineFigure? Opening { get; }

    /// <summary>Null for a line that was removed.</summary>
    public LineFigure? Closing { get; }

    /// <summary>The steps at which the line was refused, with the reason. It kept its figure until a later step.</summary>
    public List<(BridgeCause Cause, Notice Refusal)> Refusals { get; } = [];

    /// <summary>Whether its past data changed, but in no cell that the earlier date's triangle reads.</summary>
    public bool IsRestatedUnseen { get; private set; }

    /// <summary>Whether it was merged with other lines, or parted from them. That is the last thing to be changed.</summary>
    public bool HasOtherParts => former is not null;

    public Experience Experience { get; private set; } = Experience.AtOnce(null);

    /// <summary>The unit of the line's movement.</summary>
    public double Unit => Basis.Unit;

    private LineBasis Basis => (Closing ?? Opening)!.Result.Basis;

    /// <summary>Whether the later date could not be valued on the old assumptions.</summary>
    private bool IsExperienceMerged { get; set; }

    /// <summary>Values the line again after each cause that changes its inputs. This is where the bridge simulates.</summary>
    public static LineBridge Revalue(string name, BridgeEnd from, BridgeEnd to, Revaluer revaluer)
    {
        var bridge = new LineBridge(name, from, to, revaluer);
        bridge.TakeSteps();

        // A company has the bridges of all its lines in memory at once.
        bridge.snapshots.Clear();
        return bridge;
    }

    public LineFigure? After(BridgeCause cause) => after[cause];

    public bool IsAtClosing(LineFigure figure) => figure.WorstPaths == Closing?.WorstPaths;

    public Movement Movement()
    {
        var steps = Enum.GetValues<BridgeCause>().Select(cause =>
        {
            var before = cause == 0 ? Opening : after[cause - 1];
            var parts = cause == BridgeCause.NewExperience
                ? Experience.Parts(before, Experience.Stages, (first, second) => Step(cause, first, second))
                : null;
            return Step(cause, before, after[cause]) with { Parts = parts };
        });
        var error = SharedNoise.OfChange(Opening, Closing, Unit);
        return new(Name, Basis.Currency, Unit, Scr(Opening), Scr(Closing), error, [.. steps])
        {
            LinkRatios = Experience.Links,
            BestEstimate = RollForward(),
        };
    }

    public RollForward RollForward()
    {
        double Change(BridgeCause cause) => BestEstimate(after[cause]) - BestEstimate(cause == 0 ? Opening : after[cause - 1]);

        // The payments and the new claims are known even if the line could not be valued on the old assumptions.
        var experience = Change(BridgeCause.NewExperience) + (IsExperienceMerged ? Change(BridgeCause.Assumptions) : 0);
        var assumptions = Change(BridgeCause.Simulation) + (IsExperienceMerged ? 0 : Change(BridgeCause.Assumptions));
        return new()
        {
            Opening = BestEstimate(Opening),
            RestatedData = Change(BridgeCause.RestatedData),
            Paid = 0 - newClaims.Paid,
            NewOrigins = newClaims.Ultimate,
            ReEstimation = experience + newClaims.Paid - newClaims.Ultimate,
            Assumptions = assumptions,
            Lines = Change(BridgeCause.Lines),
            Closing = BestEstimate(Closing),
        };
    }

    private BridgeStep Step(BridgeCause cause, LineFigure? before, LineFigure? changed)
    {
        var amount = Scr(changed) - Scr(before);
        return new(cause, amount, SharedNoise.OfChange(before, changed, Unit), amount);
    }

    private double Scr(LineFigure? line) => InUnit(line, result => result.Scr, end => end.ScrOf(Name)!.Value);

    private double BestEstimate(LineFigure? line) => InUnit(line, result => result.BestEstimate, end => end.BestEstimateOf(Name));

    // A line that fell back to the standard formula has its figures in its run's total.
    private double InUnit(LineFigure? line, Func<LineResult, double?> ofModel, Func<BridgeEnd, double> ofFallback) => line is null
        ? 0
        : (ofModel(line.Result) ?? ofFallback(IsAtClosing(line) ? to : from)) * (line.Result.Basis.Unit / Unit);

    private void TakeSteps()
    {
        var figure = Opening;
        var inputs = Opening is null ? null : InputsOf(from, Opening);
        foreach (var cause in Enum.GetValues<BridgeCause>())
        {
            if (cause >= BridgeCause.Lines)
            {
                figure = Closing;
            }
            else if (inputs is not null)
            {
                var changed = Change(inputs, cause);
                figure = FigureAfter(cause, inputs, changed) ?? figure;
                inputs = changed;
            }

            after[cause] = figure;
            if (cause == BridgeCause.NewExperience)
            {
                Explain(inputs);
            }
        }
    }

    /// <param name="inputs">Those after new experience; null for a line that was added.</param>
    private void Explain(Inputs? inputs)
    {
        var (before, experienced) = (after[BridgeCause.RestatedData], after[BridgeCause.NewExperience]);
        Experience = Experience.AtOnce(experienced);
        if (inputs is null || (Closing is null && former is null) || from.Date == to.Date || Snapshot(to).Value is not { } data)
        {
            return;
        }

        data = data.AsOf(to.Date);
        if (ReferenceEquals(before, experienced))
        {
            IsExperienceMerged = Closing is not null;
            newClaims = Closing is null
                ? NewClaims.None
                : NewClaims.Since(from.Date, InputsOf(to, Closing).Request(Name, data), Closing.Result);
            return;
        }

        var request = inputs.Request(Name, data);

        // A line that was merged away keeps its opening unit in the bridge, while its later claims are in the later one.
        newClaims = NewClaims.Since(from.Date, request, experienced!.Result).Times(inputs.Basis.Unit / Unit);

        // The standard formula is a multiple of the booked reserve, so a line that is on it at both dates moves by volume alone.
        if (before!.Result.Scr is not null || experienced.Result.Scr is not null)
        {
            Experience = Experience.Revalue(before, experienced, request, from.Date, revaluer);
        }
    }

    private Outcome<ClaimsData> Snapshot(BridgeEnd end) => (ReferenceEquals(end, to) ? former?.Claims : null)
        ?? snapshots.GetValueOrDefault(end.Run.Run.Id)
        ?? (snapshots[end.Run.Run.Id] = end.Run.Snapshot(Name));

    /// <summary>Null where the line keeps its figure: the cause changed nothing, or the line is refused after it.</summary>
    private LineFigure? FigureAfter(BridgeCause cause, Inputs before, Inputs changed)
    {
        if (cause == BridgeCause.Assumptions && Closing is not null && !HasOtherParts)
        {
            return Closing.On(changed.Basis);
        }

        var isUnchanged = changed.Key == before.Key && changed.Basis == before.Basis;
        return isUnchanged ? null : Value(changed, cause);
    }

    private Inputs InputsOf(BridgeEnd end, LineFigure stored)
    {
        var inputs = new Inputs(
            end, end.DataHashes.GetValueOrDefault(Name), end.Date, stored.Result.Basis,
            end.Run.Configuration.For(Name).Assumptions,
            end.Run.Settings, stored.Result.CalculationVersion, stored.Result.Simulation?.SamplerVersion)
        {
            // The steps move the date, and value the line at dates between the two, so the figure is released from its own.
            Booked = stored.Result.Booked is { } booked && booked.IsFor(end.Date) ? booked.Amount : null,
        };
        valued[inputs.Key] = stored;
        return inputs;
    }

    private Inputs Change(Inputs inputs, BridgeCause cause)
    {
        var last = Closing is null ? null : InputsOf(to, Closing);
        if (former is not null)
        {
            var booked = former.Booked?.IsFor(to.Date) == true ? former.Booked.Amount : (double?)null;
            last ??= inputs with
            {
                Source = to,
                Date = to.Date,
                Basis = to.Run.Configuration.For(Name).Basis,
                Version = Valuation.CalculationVersion,
            };
            last = last with { DataHash = LineData.HashOf(former.Claims), Booked = booked };
        }

        return (cause, last) switch
        {
            (BridgeCause.Simulation, _) => inputs with
            {
                Settings = to.Run.Settings,
                Version = last?.Version ?? Valuation.CalculationVersion,
                Sampler = last?.Assumptions.Method == inputs.Assumptions.Method ? last.Sampler : inputs.Sampler,
            },
            (BridgeCause.ExchangeRates, _) or (_, null) => inputs,

            // The currency and the unit say what the data's amounts are, so they change with it.
            (BridgeCause.RestatedData, _) => inputs with
            {
                Source = to,
                DataHash = Snapshot(to).Value is { } data ? Document.HashOf(data.AsOf(from.Date).ToBytes()) : null,
                Basis = inputs.Basis with { Currency = last.Basis.Currency, Unit = last.Basis.Unit },
                Booked = inputs.Booked * (inputs.Basis.Unit / last.Basis.Unit),
            },
            (BridgeCause.NewExperience, _) => inputs with
            {
                DataHash = last.DataHash,
                Date = to.Date,
                Booked = last.Booked,
                Assumptions = from.Date == to.Date ? inputs.Assumptions : RolledForward(inputs, last.Assumptions),
            },
            _ => last with { Basis = last.Basis with { Segment = inputs.Basis.Segment } },
        };
    }

    // The old assumptions had nothing to say of a new period. Its first prior or share comes with it, as do the first
    // factors selected for its ages, and they are no change of mind.
    private static LineAssumptions RolledForward(Inputs inputs, LineAssumptions later)
    {
        var earlier = inputs.Assumptions;
        var added = later.BornhuetterFerguson?.Priors
            .Where(prior => earlier.BornhuetterFerguson?.Priors.All(old => old.To < prior.From) == true);
        var aged = earlier.SelectedFactors.Where(old => old.FromMonths is not null).ToList();
        var forNewAges = later.SelectedFactors.Where(factor =>
            aged.Count > 0 && factor.FromMonths is not null && !aged.Exists(old => old.IsInStepWith(factor.FromMonths)));
        return earlier with
        {
            SelectedFactors = [.. earlier.SelectedFactors, .. forNewAges],
            BornhuetterFerguson =
                earlier.BornhuetterFerguson is { } rule ? rule with { Priors = [.. rule.Priors, .. added ?? []] } : null,
            NewestOriginShare = earlier.NewestOriginShare
                .Concat(
                    later.NewestOriginShare.Where(share => inputs.Basis.OriginYear == OriginYear.Underwriting && share.Key < 12))
                .DistinctBy(share => share.Key).ToDictionary(),
        };
    }

    /// <summary>Null if the line is refused on inputs that neither run had.</summary>
    private LineFigure? Value(Inputs inputs, BridgeCause cause)
    {
        if (valued.TryGetValue(inputs.Key, out var known))
        {
            return known.On(inputs.Basis);
        }

        var snapshot = Snapshot(inputs.Source);
        var figure = snapshot.IsRefused ? null : revaluer.Value(inputs.Request(Name, snapshot.Value));
        if (figure?.Result.Scr is null)
        {
            var refusal = (figure?.Result.Notices ?? snapshot.Notices).Last(notice => notice.Severity == Severity.Error);
            if (Opening?.Result.Scr is not null)
            {
                Refusals.Add((cause, refusal));
            }

            return null;
        }

        IsRestatedUnseen |= cause == BridgeCause.RestatedData && from.Date < to.Date
            && figure.Result.Simulation!.Digest == after[cause - 1]?.Result.Simulation?.Digest
            && snapshot.Value!.RestatedSince(Snapshot(from).OrThrow()).Count > 0;
        return valued[inputs.Key] = figure;
    }

    private sealed record Inputs(
        BridgeEnd Source, string? DataHash, DateOnly Date, LineBasis Basis, LineAssumptions Assumptions, RunSettings Settings,
        int Version, int? Sampler)
    {
        public double? Booked { get; init; }

        /// <summary>Equal for inputs that give the same official paths.</summary>
        public string Key => Fingerprint.Of(new
        {
            DataHash,
            Date,
            Basis.OriginYear,
            Booked = Assumptions.Scale is null ? null : Booked,
            Assumptions = Assumptions with { Challengers = [] },
            Settings = Settings with { Years = 1 },
            Version,
            Sampler,
        });

        private Dictionary<Method, int> SamplerVersions => Sampler is { } version ? new() { [Assumptions.Method] = version } : [];

        public LineRequest Request(string name, ClaimsData data) => new(name, data, Date)
        {
            Basis = Basis,
            Assumptions = Assumptions,
            Settings = Settings,
            Booked = Booked is { } amount ? new(amount, Date, BookedOrigin.Given) : null,
            SamplerVersions = SamplerVersions,
        };
    }
}
