using ReserveRisk.Engine;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Pipeline.Review.Revaluing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.Bridges;

/// <summary>One line on its way from the earlier run's figure to the later one's, with a figure after each cause.</summary>
internal sealed class LineBridge
{
    private readonly BridgeEnd from, to;
    private readonly Revaluer revaluer;
    private readonly Dictionary<string, LineFigure> valued = [];
    private readonly Dictionary<BridgeCause, LineFigure?> after = [];

    private LineBridge(string name, BridgeEnd from, BridgeEnd to, Revaluer revaluer)
    {
        (Name, this.from, this.to, this.revaluer) = (name, from, to, revaluer);
        Opening = from.Figure.Lines.GetValueOrDefault(name);
        Closing = to.Figure.Lines.GetValueOrDefault(name);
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

    /// <summary>Values the line again after each cause that changes its inputs. This is where the bridge simulates.</summary>
    public static LineBridge Revalue(string name, BridgeEnd from, BridgeEnd to, Revaluer revaluer)
    {
        var bridge = new LineBridge(name, from, to, revaluer);
        bridge.TakeSteps();
        return bridge;
    }

    public LineFigure? After(BridgeCause cause) => after[cause];

    public bool IsAtClosing(LineFigure figure) => figure.WorstPaths == Closing?.WorstPaths;

    public Movement Movement()
    {
        var basis = (Closing ?? Opening)!.Result.Basis;
        double Scr(LineFigure? line) => line is null
            ? 0
            : (line.Result.Scr ?? (IsAtClosing(line) ? to : from).ScrOf(Name)!.Value) * (line.Result.Basis.Unit / basis.Unit);
        var steps = Enum.GetValues<BridgeCause>().Select(cause =>
        {
            var before = cause == 0 ? Opening : after[cause - 1];
            var amount = Scr(after[cause]) - Scr(before);
            return new BridgeStep(cause, amount, SharedNoise.OfChange(before, after[cause], basis.Unit), amount);
        });
        var error = SharedNoise.OfChange(Opening, Closing, basis.Unit);
        return new(Name, basis.Currency, basis.Unit, Scr(Opening), Scr(Closing), error, [.. steps]);
    }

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
        }
    }

    /// <summary>Null where the line keeps its figure: the cause changed nothing, or the line is refused after it.</summary>
    private LineFigure? FigureAfter(BridgeCause cause, Inputs before, Inputs changed)
    {
        if (cause == BridgeCause.Assumptions && Closing is not null)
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
            end.Run.Settings, stored.Result.CalculationVersion, stored.Result.Simulation?.SamplerVersion);
        valued[inputs.Key] = stored;
        return inputs;
    }

    private Inputs Change(Inputs inputs, BridgeCause cause)
    {
        var last = Closing is null ? null : InputsOf(to, Closing);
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
                DataHash = to.Run.Snapshot(Name).Value is { } data ? Document.HashOf(data.AsOf(from.Date).ToBytes()) : null,
                Basis = inputs.Basis with { Currency = last.Basis.Currency, Unit = last.Basis.Unit },
            },
            (BridgeCause.NewExperience, _) => inputs with
            {
                DataHash = last.DataHash,
                Date = to.Date,
                Assumptions = from.Date == to.Date ? inputs.Assumptions : RolledForward(inputs, last.Assumptions),
            },
            _ => last with { Basis = last.Basis with { Segment = inputs.Basis.Segment } },
        };
    }

    // The old assumptions had nothing to say of a new period. Its first prior, or share, comes with it and is no change of mind.
    private static LineAssumptions RolledForward(Inputs inputs, LineAssumptions later)
    {
        var earlier = inputs.Assumptions;
        var added = later.BornhuetterFerguson?.Priors
            .Where(prior => earlier.BornhuetterFerguson?.Priors.All(old => old.To < prior.From) == true);
        return earlier with
        {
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

        var snapshot = inputs.Source.Run.Snapshot(Name);
        var figure = snapshot.IsRefused ? null : revaluer.Value(new(Name, snapshot.Value, inputs.Date)
        {
            Basis = inputs.Basis,
            Assumptions = inputs.Assumptions,
            Settings = inputs.Settings,
            SamplerVersions = inputs.SamplerVersions,
        });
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
            && snapshot.Value!.RestatedSince(from.Run.Snapshot(Name).OrThrow()).Count > 0;
        return valued[inputs.Key] = figure;
    }

    private sealed record Inputs(
        BridgeEnd Source, string? DataHash, DateOnly Date, LineBasis Basis, LineAssumptions Assumptions, RunSettings Settings,
        int Version, int? Sampler)
    {
        public Dictionary<Method, int> SamplerVersions => Sampler is { } version ? new() { [Assumptions.Method] = version } : [];

        /// <summary>Equal for inputs that give the same official paths.</summary>
        public string Key => Fingerprint.Of(new
        {
            DataHash,
            Date,
            Basis.OriginYear,
            Assumptions = Assumptions with { Challengers = [] },
            Settings = Settings with { Years = 1 },
            Version,
            Sampler,
        });
    }
}
