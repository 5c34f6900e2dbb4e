namespace ReserveRisk.Engine;

/// <summary>Another way to see the same paths.</summary>
public enum ViewKind
{
    /// <summary>Gross, with BE(I), the year's payments and BE(I+1) valued at today's date on today's curve.</summary>
    Discounted,

    /// <summary>What the reinsurers pay, undiscounted. A loss to them is negative.</summary>
    Ceded,

    /// <summary>Gross less ceded, undiscounted.</summary>
    Net,

    /// <summary>Gross less ceded, discounted.</summary>
    NetDiscounted,
}

/// <summary>The figures of one view. All but the best estimate are null if nothing was simulated.</summary>
public sealed record RiskView
{
    /// <summary>BE(I).</summary>
    public required double BestEstimate { get; init; }

    /// <summary>Minus the 0.5% quantile of the CDR, plus any <see cref="GainAddedBack"/>.</summary>
    public double? Scr { get; init; }

    /// <summary>The Monte Carlo standard error of <see cref="Scr"/>.</summary>
    public double? ScrStandardError { get; init; }

    /// <summary>The mean CDR in this view of each line whose priors or link rules let it drift, where that is a gain.</summary>
    public double GainAddedBack { get; init; }

    /// <summary>The mean loss on the worst 0.5% of the paths, plus any <see cref="GainAddedBack"/>.</summary>
    public double? ExpectedShortfall { get; init; }

    /// <summary>The claims development result; a loss is negative.</summary>
    public Distribution? Cdr { get; init; }

    /// <summary>See <see cref="SimulatedPaths.Digest"/>.</summary>
    public string? Digest { get; init; }
}

/// <summary>The views of a line or of a total. Path n of each is path n of the gross, undiscounted vectors.</summary>
public sealed class RiskViews
{
    private readonly Func<ViewKind, double> gainOf;
    private readonly int? threads;

    internal RiskViews(Outgo gross, Deductions deductions, Func<ViewKind, double> gainOf, int? threads) =>
        (Gross, Deductions, this.gainOf, this.threads) = (gross, deductions, gainOf, threads);

    internal Outgo Gross { get; }

    internal Deductions Deductions { get; }

    /// <summary>Works out a view's figures; null if the terms do not call for the view.</summary>
    public RiskView? Summarise(ViewKind view)
    {
        if (!Deductions.Has(view))
        {
            return null;
        }

        var outgo = OutgoOf(view);
        if (outgo.Count == 0)
        {
            return new RiskView { BestEstimate = outgo.BestEstimate };
        }

        var summary = PathSummary.Of(outgo.Paths, threads).OrThrow().AddingBack(GainOf(view));
        return new RiskView
        {
            BestEstimate = outgo.BestEstimate,
            Scr = summary.Scr,
            ScrStandardError = summary.ScrStandardError,
            GainAddedBack = summary.GainAddedBack,
            ExpectedShortfall = summary.ExpectedShortfall,
            Cdr = summary.Cdr,
            Digest = summary.Digest,
        };
    }

    /// <summary>Works out a view's vectors; null if the terms do not call for the view, or nothing was simulated.</summary>
    public SimulatedPaths? Paths(ViewKind view) => Deductions.Has(view) && Gross.Count > 0 ? OutgoOf(view).Paths : null;

    internal Outgo OutgoOf(ViewKind view) => Deductions.Apply(view, Gross);

    internal double GainOf(ViewKind view) => gainOf(view);
}
