namespace ReserveRisk.Engine;

/// <summary>Adds up the lines' deductions, gains and covered claims, with one line in memory at a time.</summary>
/// <param name="covers">The covers on several lines.</param>
/// <param name="curve">For their recoveries; null if nothing is discounted.</param>
internal sealed class ViewSum(IReadOnlyList<SharedCover> covers, SpotCurve? curve)
{
    private readonly CoveredClaims?[] claims = new CoveredClaims?[covers.Count];
    private readonly double[] paidSinceStart = new double[covers.Count];
    private readonly Dictionary<ViewKind, double> gains = Enum.GetValues<ViewKind>().ToDictionary(view => view, _ => 0.0);
    private readonly List<SegmentSum> segments = [];
    private Deductions deductions = new(null, null, null);
    private Outgo? gross;
    private int? threads;

    /// <param name="line">The line's name, terms and conversion.</param>
    /// <param name="valuation">Its valuation.</param>
    /// <param name="year">Its real year, to be added in place of its paths.</param>
    /// <param name="placement">Where its paths stand in the total; null to leave them in their order.</param>
    /// <param name="cancellation">Stops the work.</param>
    public Outcome<LineViewing> Add(
        ViewedLine line, Valuation valuation, RealisedYear? year, Placement? placement, CancellationToken cancellation)
    {
        Outgo Placed(Outgo own)
        {
            if (placement is not { } places)
            {
                return line.Conversion == 1 ? own : Outgo.None(own.Count).Plus(own, line.Conversion);
            }

            var sums = new PathSums(own.Count);
            (places with { Paths = own.Paths }).AddTo(sums);
            return new Outgo(line.Conversion * own.BestEstimate, sums.Paths);
        }

        var shares = (
            from cover in covers.Index()
            from covered in cover.Item.Lines
            where covered.Name == line.Name
            select (cover.Index, Cover: new AdverseCover(cover.Item.Attachment, cover.Item.Limit)
            {
                Origins = covered.Origins,
                PaidSinceStart = covered.PaidSinceStart,
            })).ToList();
        var outcome = LineViewing.Of(valuation, year, line.Terms, [.. shares.Select(share => share.Cover)], cancellation);
        if (outcome.Value is not { Views: var views, Shared: var shared })
        {
            return outcome;
        }

        foreach (var ((index, cover), own) in shares.Zip(shared))
        {
            var soFar = claims[index] ?? new CoveredClaims(Outgo.None(own.Outgo.Count), [], 0);
            claims[index] = soFar.Plus(own, Placed(own.Outgo), line.Conversion);
            paidSinceStart[index] += line.Conversion * cover.PaidSinceStart;
        }

        var (placedGross, placedDeductions) = (Placed(views.Gross), views.Deductions.Each(Placed));
        var ownGains = Enum.GetValues<ViewKind>().ToDictionary(view => view, view => line.Conversion * views.GainOf(view));
        gross = gross?.Plus(placedGross) ?? placedGross;
        deductions = deductions.Plus(placedDeductions);
        threads = valuation.Options.Threads;
        foreach (var (view, gain) in ownGains)
        {
            gains[view] += gain;
        }

        if (line.Terms.Curve is not null && placedGross.Count > 0)
        {
            SegmentOf(line).Add(line.Name, new RiskViews(placedGross, placedDeductions, view => ownGains[view], threads));
        }

        return outcome;
    }

    /// <param name="paths">The portfolio's own vectors, which were added in another order and so round differently.</param>
    public RiskViews Total(SimulatedPaths? paths)
    {
        var all = deductions;
        foreach (var (index, cover) in covers.Index())
        {
            var layer = new AdverseCover(cover.Attachment, cover.Limit) { PaidSinceStart = paidSinceStart[index] };
            all = all.With(layer, claims[index]!, curve);
        }

        return new RiskViews(gross! with { Paths = paths ?? gross.Paths }, all, view => gains[view], threads);
    }

    public SupervisorTable? Table(RiskViews total)
    {
        if (segments.Count == 0)
        {
            return null;
        }

        SupervisorColumn[] columns =
            [.. segments.OrderBy(sum => (int?)sum.Segment ?? int.MaxValue).Select(sum => sum.ToColumn())];
        var company = new SupervisorColumn(
            Segment: null,
            [.. columns.SelectMany(column => column.Lines).Order(StringComparer.Ordinal)],
            CdrSum.Of(total, ViewKind.Discounted).ToRows(),
            CdrSum.Of(total, ViewKind.NetDiscounted).ToRows());
        return new SupervisorTable(company, columns);
    }

    private SegmentSum SegmentOf(ViewedLine line)
    {
        if (!segments.Exists(sum => sum.Segment == line.Segment))
        {
            segments.Add(new SegmentSum(line.Segment));
        }

        return segments.Single(sum => sum.Segment == line.Segment);
    }

    private sealed class SegmentSum(Segment? segment)
    {
        private readonly List<string> lines = [];
        private CdrSum? gross, net;

        public Segment? Segment => segment;

        public void Add(string line, RiskViews views)
        {
            lines.Add(line);
            gross = CdrSum.Of(views, ViewKind.Discounted).Plus(gross);
            net = CdrSum.Of(views, ViewKind.NetDiscounted).Plus(net);
        }

        public SupervisorColumn ToColumn() =>
            new(segment, [.. lines.Order(StringComparer.Ordinal)], gross!.ToRows(), net!.ToRows());
    }

    private sealed record CdrSum(double BestEstimate, double Gain, ReadOnlyMemory<double> Cdr)
    {
        public static CdrSum Of(RiskViews views, ViewKind view)
        {
            var outgo = views.OutgoOf(view);
            return new CdrSum(outgo.BestEstimate, views.GainOf(view), outgo.Paths.Cdr);
        }

        public CdrSum Plus(CdrSum? other) => other is null
            ? this
            : new CdrSum(BestEstimate + other.BestEstimate, Gain + other.Gain, Outgo.Sum(Cdr.Span, other.Cdr.Span, times: 1));

        public SupervisorRows ToRows() => SupervisorRows.Of(BestEstimate, Gain, Cdr);
    }
}
