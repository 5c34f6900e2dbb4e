using ReserveRisk.Claims;
using ReserveRisk.Intake;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.SetUp;

/// <summary>What one line still needs, and what its file and its triangle suggest.</summary>
/// <param name="Name">The line.</param>
/// <param name="Basis">As it is configured.</param>
/// <param name="Data">Its imported claims; null if it has none, or is read from a SQL source.</param>
/// <param name="Titles">What its last file said of it.</param>
internal sealed record SetUpLine(string Name, LineBasis Basis, ClaimsData? Data, IReadOnlyList<Title> Titles)
{
    /// <summary>The settings of its basis that set-up asks for, by name.</summary>
    public static IReadOnlyList<string> Asked { get; } =
        [nameof(LineBasis.Segment), nameof(LineBasis.Currency), nameof(LineBasis.Unit), nameof(LineBasis.Reinsurance)];

    public bool IsNew => Lacks(Basis);

    /// <summary>Why the model refuses it; null if it does not, or if it was not tried.</summary>
    public string? Refusal { get; private init; }

    public bool FallsBack { get; private init; }

    public bool NeedsRemedy => Refusal is not null && Basis.MergeInto is null && !FallsBack;

    /// <summary>Whether the model values it on its own, so that a thin line may be merged into it.</summary>
    public bool IsValued { get; private init; }

    /// <summary>Null if it needs no tail, or has one.</summary>
    public TailAdvice? Tail { get; private init; }

    /// <summary>Whether its variances are not pooled, and it was valued with pooled ones.</summary>
    public bool CanPool { get; private init; }

    /// <summary>Null unless the data has them.</summary>
    public double? CaseReserves => Data is null ? null : Claims.CaseReserves.At(Data, null);

    private Dictionary<string, Proposal> Proposals => field ??= Proposal.ForBasis(Name, Titles);

    public static bool Lacks(LineBasis basis) =>
        basis.Currency is null || basis.Reinsurance is null || basis is { Segment: null, MergeInto: null };

    /// <summary>Null if the setting is configured already, or no title speaks of it.</summary>
    public Proposal? ProposalFor(string setting) => Configured(setting) is null ? Proposals.GetValueOrDefault(setting) : null;

    /// <summary>What is configured, or else what is proposed, or else null.</summary>
    public object? Starting(string setting) => Configured(setting) ?? ProposalFor(setting)?.Value;

    /// <summary>The line with what trial valuations show.</summary>
    public SetUpLine Tried(Settings settings, CancellationToken cancellation)
    {
        if (Data is null || Basis.MergeInto is not null)
        {
            return this;
        }

        var trial = new LineTrial(settings, Name, Data, cancellation);
        if (trial.AsConfigured.Status != LineStatus.Valued)
        {
            var fallsBack = settings.Company.Lines.GetValueOrDefault(Name)?.FallBackToStandardFormula == true;
            return this with { Refusal = trial.Refusal, FallsBack = fallsBack };
        }

        var own = settings.For(Name).Assumptions;
        var canPool = own.Variances == Variances.Latest
            && trial.With(each => each with { Variances = Variances.Pooled }).Status == LineStatus.Valued;
        var variances = canPool ? Variances.Pooled : own.Variances;
        var tail = own.Tail is null
            ? TailAdvice.For(trial.AsConfigured, tried => trial.With(each => each with { Tail = tried, Variances = variances }))
            : null;
        return this with { IsValued = true, CanPool = canPool, Tail = tail };
    }

    // A unit of 1 is also the default, so it counts as stated only beside a currency.
    private object? Configured(string setting) => setting == nameof(LineBasis.Unit) && Basis is { Unit: 1, Currency: null }
        ? null
        : LineBasis.Definition[setting].ValueIn(Basis);
}
