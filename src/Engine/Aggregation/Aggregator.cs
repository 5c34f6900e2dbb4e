namespace ReserveRisk.Engine;

/// <summary>
/// Adds lines by reordering their whole paths (Iman and Conover 1982), one line in memory at a time. Parts that are added rank
/// by rank share one shuffle, so that the total's paths are in no order of size and can be paired with another risk's.
/// </summary>
internal sealed class Aggregator
{
    // A cluster's CDRs are kept for its allocation within this many values. Past it, the lines are read a second time.
    private const long MostValuesKept = 1L << 25;

    // A line's part of its cluster's SCR is its mean loss on the paths between these quantiles of the cluster's CDR.
    private const double WindowFrom = 0.0025, WindowTo = 0.0075;

    private readonly Structure structure;
    private readonly int count;
    private readonly CancellationToken cancellation;
    private readonly int[] shuffle;
    private readonly List<int[]> clusterOrders = [];
    private readonly Dictionary<Segment, double[]> segmentCdrs;

    public Aggregator(Structure structure, SimulationOptions options, CancellationToken cancellation)
    {
        (this.structure, count, this.cancellation) = (structure, options.Count, cancellation);
        var scores = CopulaScores.Of(1, [new Factor("shuffle", [(0, 1)])], new Dependence(), "total", options);
        shuffle = new Ranking(count).Order(scores.Single());
        segmentCdrs = structure.Clusters.SelectMany(cluster => cluster.Groups).SelectMany(group => group).Concat(structure.Lone)
            .Select(line => line.Segment).OfType<Segment>().CountBy(segment => segment).Where(lines => lines.Value > 1)
            .ToDictionary(lines => lines.Key, _ => new double[count]);
        Total = new PathSums(count);
    }

    public PathSums Total { get; }

    /// <summary>Parts added rank by rank have independent Monte Carlo errors, although their losses move as one.</summary>
    public double ScrErrorVariance { get; private set; }

    public Dictionary<string, double> Allocation { get; } = [];

    /// <summary>Of the segments that have several lines.</summary>
    public IReadOnlyDictionary<Segment, SegmentRisk> Segments => segmentCdrs.ToDictionary(each => each.Key, each =>
    {
        var moments = SampleMoments.Of(each.Value);
        return new SegmentRisk(0 - new OrderStatistics(each.Value, moments).Quantiles([PathSummary.ScrLevel])[0], moments.Sd);
    });

    public void Run(long mostValuesKept = MostValuesKept)
    {
        var ranking = new Ranking(count);
        foreach (var cluster in structure.Clusters)
        {
            AddCluster(cluster, ranking, (long)count * cluster.Groups.Sum(group => group.Length) <= mostValuesKept);
        }

        foreach (var line in structure.Lone)
        {
            var placement = Place(line, shuffle, ranking);
            AddToSegment(line, placement);
            Allocation[line.Name] = AddPart(placement);
        }
    }

    /// <summary>Each line's vectors in the total's order and money.</summary>
    public IEnumerable<(string Line, SimulatedPaths Paths)> JointPaths()
    {
        foreach (var (line, placement) in JointPlacements())
        {
            var alone = new PathSums(count);
            placement.AddTo(alone);
            yield return (line, alone.Paths);
        }
    }

    /// <summary>Where each line's paths stand in the total.</summary>
    public IEnumerable<(string Line, Placement Placement)> JointPlacements()
    {
        var ranking = new Ranking(count);
        var inClusters = structure.Clusters.Zip(clusterOrders).SelectMany(each =>
        {
            var onward = new int[count];
            for (var rank = 0; rank < count; rank++)
            {
                onward[each.Second[rank]] = shuffle[rank];
            }

            return from placed in Placements(each.First, ranking)
                   let places = Array.ConvertAll(placed.Placement.Places, place => onward[place])
                   select (placed.Line, placed.Placement with { Places = places });
        });
        foreach (var (line, placement) in inClusters.Concat(structure.Lone.Select(line => (line, Place(line, shuffle, ranking)))))
        {
            yield return (line.Name, placement);
        }
    }

    private void AddCluster(Cluster cluster, Ranking ranking, bool keeps)
    {
        var sums = new PathSums(count);
        List<(string Line, (float[] Multiples, double Size) Cdr)> kept = [];
        foreach (var (line, placement) in Placements(cluster, ranking))
        {
            placement.AddTo(sums);
            AddToSegment(line, placement);
            if (keeps)
            {
                kept.Add((line.Name, placement.CompactCdr()));
            }
        }

        var order = ranking.Order(sums.Cdr);
        clusterOrders.Add(order);
        var scr = AddPart(new Placement(sums.Paths, order, shuffle, 1));

        // Euler's allocation of a quantile is each line's mean loss given that the total is at it (Tasche 2008).
        var window = order[(int)(WindowFrom * count)..((int)(WindowTo * count) + 1)];
        var cdrs = keeps
            ? kept
            : Placements(cluster, ranking).Select(each => (Line: each.Line.Name, Cdr: each.Placement.CompactCdr()));
        var losses = cdrs
            .Select(each => (each.Line, Loss: 0 - (each.Cdr.Size * window.Average(path => (double)each.Cdr.Multiples[path]))))
            .ToList();
        var (gap, size) = (scr - losses.Sum(each => each.Loss), losses.Sum(each => Math.Abs(each.Loss)));
        foreach (var (line, loss) in losses)
        {
            Allocation[line] = loss + (size == 0 ? gap / losses.Count : gap * (Math.Abs(loss) / size));
        }
    }

    // Quantiles add up rank by rank, so a part's share of the total's SCR is its own SCR.
    private double AddPart(Placement part)
    {
        part.AddTo(Total);
        ScrErrorVariance += part.ScrStandardError * part.ScrStandardError;
        return part.Scr;
    }

    private void AddToSegment(PortfolioLine line, Placement placement)
    {
        if (line.Segment is { } segment && segmentCdrs.TryGetValue(segment, out var sums))
        {
            placement.AddCdrTo(sums);
        }
    }

    private IEnumerable<(PortfolioLine Line, Placement Placement)> Placements(Cluster cluster, Ranking ranking) =>
        from driven in cluster.Groups.Zip(cluster.Scores)
        let places = ranking.Order(driven.Second)
        from line in driven.First
        select (line, Place(line, places, ranking));

    private Placement Place(PortfolioLine line, int[] places, Ranking ranking)
    {
        cancellation.ThrowIfCancellationRequested();
        var paths = line.LoadPaths();
        return paths.Cdr.Length == count && paths.Payments.Length == count && paths.BestEstimateNext.Length == count
            ? new Placement(paths, ranking.Order(paths.Cdr.Span), places, line.Conversion)
            : throw new ArgumentException($"{line.Name} has {paths.Cdr.Length} paths, and the options say {count}.");
    }
}
