namespace ReserveRisk.Engine;

/// <summary>An origin's part of a loss.</summary>
/// <param name="Origin">Its label.</param>
/// <param name="Reserve">Its best estimate today.</param>
/// <param name="Loss">Its mean loss on the scenario's paths; a gain is negative.</param>
public sealed record OriginLoss(string Origin, double Reserve, double Loss);

/// <summary>A line's part of a loss, in the total's currency and unit.</summary>
/// <param name="Name">The line's name.</param>
/// <param name="Loss">Its mean loss on the scenario's paths; a gain is negative.</param>
/// <param name="Origins">They add up to its loss. There are none if its paths cannot be taken apart.</param>
public sealed record LineLoss(string Name, double Loss, IReadOnlyList<OriginLoss> Origins);

/// <summary>
/// What the 1-in-200 year looks like: the mean of the paths between the 0.25% and the 0.75% points of the CDR. Those beyond the
/// 0.5% point and those short of it are weighted so that their mean loss is the loss at that point.
/// </summary>
/// <param name="Loss">Minus the 0.5% quantile of the CDR. It is the SCR before any gain is added back.</param>
/// <param name="PathCount">How many paths were averaged.</param>
/// <param name="Lines">They add up to the loss.</param>
public sealed record LossScenario(double Loss, int PathCount, IReadOnlyList<LineLoss> Lines)
{
    // Each origin that is weighed takes three vectors, so origins are weighed a few at a time, within this many paths in all.
    private const int PathsAtOnce = 1 << 22;

    /// <summary>Of one line.</summary>
    /// <exception cref="ArgumentException">The line has no paths.</exception>
    public static Outcome<LossScenario> Of(string name, Valuation valuation, CancellationToken cancellation = default)
    {
        var paths = valuation.Paths ?? throw new ArgumentException("The line was not simulated.", nameof(valuation));
        var window = Window.Of(paths.Cdr);
        var line = OfLine(name, valuation, window, conversion: 1, cancellation);
        return Outcome.Of(new LossScenario(window.LossOf(paths.Cdr), window.Paths.Count, [line.OrThrow()]), line.Notices);
    }

    /// <summary>Of several lines added up.</summary>
    /// <param name="portfolio">Their total.</param>
    /// <param name="loadValuation">By a line's name, the valuation whose paths are in the portfolio.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">A valuation has other paths than those that were added up.</exception>
    public static Outcome<LossScenario> OfTotal(
        Portfolio portfolio, Func<string, Valuation> loadValuation, CancellationToken cancellation = default)
    {
        var window = Window.Of(portfolio.Paths.Cdr);
        List<Outcome<LineLoss>> lines = [];
        foreach (var (name, placement) in portfolio.JointPlacements())
        {
            var valuation = loadValuation(name);
            if (valuation.Paths?.Cdr.Span.SequenceEqual(placement.Paths.Cdr.Span) != true)
            {
                throw new ArgumentException($"The paths of {name} are not those that the portfolio added up.");
            }

            lines.Add(OfLine(name, valuation, window.Before(placement), placement.Conversion, cancellation));
        }

        var byName = lines.Select(line => line.OrThrow()).OrderBy(line => line.Name, StringComparer.Ordinal);
        return Outcome.Of(
            new LossScenario(window.LossOf(portfolio.Paths.Cdr), window.Paths.Count, [.. byName]),
            lines.SelectMany(line => line.Notices));
    }

    private static Outcome<LineLoss> OfLine(
        string name, Valuation valuation, Window window, double conversion, CancellationToken cancellation)
    {
        var (cdr, reserves) = (valuation.Paths!.Cdr, valuation.Reserves);
        var line = new LineLoss(name, conversion * window.LossOf(cdr), Origins: []);
        Weighting Alone(int origin) => new([.. reserves.Select((_, index) => index == origin ? 1.0 : 0)]);

        List<double> losses = [];
        foreach (var some in Enumerable.Range(0, reserves.Count).Select(Alone).Chunk(Math.Max(1, PathsAtOnce / cdr.Length)))
        {
            var parts = Weighing.Of(valuation, year: null, curve: null, some, cancellation);
            if (parts.IsRefused)
            {
                return Outcome.Of(line, Notice.Warning(
                    "loss-not-by-origin", $"The 1-in-200 loss of {name} is not split by origin. {parts.Notices[^1].Message}"));
            }

            losses.AddRange(parts.Value.Select(part => window.LossOf(part.Paths.Cdr)));
        }

        var origins = reserves.Zip(losses, (origin, loss) =>
            new OriginLoss(origin.Origin, conversion * origin.Reserve, conversion * loss));
        return Outcome.Of(line with { Origins = [.. origins] });
    }

    /// <summary>Some paths, with weights that add up to 1.</summary>
    private sealed record Window(IReadOnlyList<(int Path, double Weight)> Paths)
    {
        public static Window Of(ReadOnlyMemory<double> cdr)
        {
            var order = new Ranking(cdr.Length).Order(cdr.Span);
            var beyond = (int)(PathSummary.ScrLevel * (cdr.Length - 1)) + 1;
            var worse = order[(beyond / 2)..beyond];
            var milder = order[beyond..Math.Min(cdr.Length, beyond + worse.Length)];
            if (milder.Length == 0)
            {
                return new([(worse[0], 1)]);
            }

            double MeanOf(int[] paths) => paths.Average(path => cdr.Span[path]);
            var (quantile, worseMean, milderMean) = (0 - PathSummary.ScrOf(cdr).Scr, MeanOf(worse), MeanOf(milder));
            var worseShare = milderMean > worseMean ? Math.Clamp((milderMean - quantile) / (milderMean - worseMean), 0, 1) : 0.5;
            return new([
                .. worse.Select(path => (path, worseShare / worse.Length)),
                .. milder.Select(path => (path, (1 - worseShare) / milder.Length))]);
        }

        public double LossOf(ReadOnlyMemory<double> cdr) => 0 - Paths.Sum(each => each.Weight * cdr.Span[each.Path]);

        /// <summary>The same years of claims, by the numbers that they had in a line before it was added to the total.</summary>
        public Window Before(Placement placement)
        {
            var ownPath = new int[placement.Order.Length];
            for (var rank = 0; rank < ownPath.Length; rank++)
            {
                ownPath[placement.Places[rank]] = placement.Order[rank];
            }

            return new([.. Paths.Select(each => (ownPath[each.Path], each.Weight))]);
        }
    }
}
