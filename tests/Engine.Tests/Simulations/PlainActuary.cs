namespace ReserveRisk.Engine.Tests.Simulations;

/// <summary>
/// The actuary in the box, one path at a time: it writes out each year's triangle and hands it to the ordinary reserving code.
/// It takes the sampler's random numbers, and nothing else of the simulation.
/// </summary>
internal sealed class PlainActuary
{
    private static readonly StreamKey Block = StreamKey.Of(SimulationOptions.DefaultSeed, "").For(0);

    private readonly Valuation opening;
    private readonly Assumptions assumptions;
    private readonly double[][] pseudoFactors;
    private readonly Dictionary<StreamKey, double[]> normals = [];

    public PlainActuary(Triangle triangle, Assumptions assumptions)
    {
        (opening, this.assumptions) = (triangle.Value(assumptions), assumptions);
        var (fit, pool) = (opening.Projection.Fit, ResidualPool.Of(opening.Projection.Fit).OrThrow());
        pseudoFactors = [.. fit.Columns.Select((column, age) =>
        {
            double[] factors = [.. Enumerable.Repeat(column.Factor, PathBlock.Size)];
            double[] weights = [.. column.Ratios.Select(link => Math.Sqrt(column.SigmaSquared * link.Start) / column.Volume)];
            var stream = new RandomStream().Start(Block.For(Streams.Residuals).For(age).Value);
            new Resampler(pool, PathBlock.Size).AddWeighted(stream, weights, factors);
            return factors;
        })];
    }

    /// <summary>Each year's CDR, and its payments within the triangle's ages.</summary>
    public IEnumerable<(double Cdr, double Payments)> Path(int path, int years) =>
        Path(path, years, (amount, age, year) => Next(amount, age, year, path));

    /// <summary>The same under another method, whose rule gives the next amount from the amount, the age and the year.</summary>
    public IEnumerable<(double Cdr, double Payments)> Path(int path, int years, Func<double, int, int, double> next)
    {
        var (before, held) = (opening, opening.BestEstimate);
        for (var year = 0; year < years; year++)
        {
            var after = AYearOn(before, year, path, next);
            var payments = after.Reserves.Sum(origin => origin.Paid) - before.Reserves.Sum(origin => origin.Paid);
            var reserve = after.Reserves.Select(TailLeftToday).Sum();
            yield return (held - payments - reserve, payments);
            held = reserve;
            before = after;
        }
    }

    /// <summary>The amounts that a path's developing origins reach in its first year.</summary>
    public Dictionary<string, double> Diagonal(int path) => opening.Triangle.Origins.Index()
        .Select(origin => (Label: origin.Item, Row: origin.Index, Age: opening.Triangle.LatestAge(origin.Index)))
        .Where(origin => origin.Age < opening.Factors.Count)
        .ToDictionary(each => each.Label, each => Next(opening.Triangle[each.Row, each.Age]!.Value, each.Age, 0, path));

    /// <summary>The valuation once a path has added its first year's diagonal.</summary>
    public Valuation AYearOn(int path) => AYearOn(opening, 0, path, (amount, age, year) => Next(amount, age, year, path));

    private Valuation AYearOn(Valuation before, int year, int path, Func<double, int, int, double> next)
    {
        var tail = TailOn(path);
        var triangle = before.Triangle;
        var rows = triangle.Origins.Select((_, origin) => triangle.LatestAge(origin) is var age && age < opening.Factors.Count
            ? triangle.Row(origin).Append(next(triangle[origin, age]!.Value, age, year))
            : triangle.Row(origin));
        var grown = Triangle.FromCells(rows, triangle.Origins, triangle.Ages, null);
        return grown.Value(assumptions with
        {
            Tail = new GivenTail(tail, 0, Tail.MaxYears),
            SelectedFactors = [.. assumptions.SelectedFactors.Select(selected => Learnt(selected, before, grown))],
        });
    }

    // A selected column's old links count at the selected factor, and its new link as it came.
    private static SelectedFactor Learnt(SelectedFactor selected, Valuation before, Triangle grown)
    {
        var age = grown.Ages.ToList().IndexOf(selected.From);
        double starts = 0, ends = 0;
        foreach (var origin in Enumerable.Range(0, grown.Origins.Count).Where(origin => grown.LatestAge(origin) > age))
        {
            var start = grown[origin, age]!.Value;
            starts += start;
            ends += before.Triangle.LatestAge(origin) > age ? start * before.Factors[age] : grown[origin, age + 1]!.Value;
        }

        return new(selected.From, selected.To, ends / starts);
    }

    public double TailOn(int path) =>
        opening.Tail.Factor + (Math.Sqrt(opening.Tail.Variance) * Normal(Block.For(Streams.Tail), path));

    // No payment past the last age is followed here, so an origin keeps the share of its tail that was left at the start.
    public double TailLeftToday(OriginReserve origin, int index)
    {
        var wholeTail = origin.Reserve / (1 - ((double)origin.YearsPastLastAge / Tail.MaxYears));
        var elapsed = opening.Tail.YearlyFactors.Take(opening.Reserves[index].YearsPastLastAge).Aggregate(1.0, (a, b) => a * b);
        return opening.Tail.Factor == 1 ? wholeTail : wholeTail * (opening.Tail.Factor - elapsed) / (opening.Tail.Factor - 1);
    }

    public double Next(double amount, int age, int year, int path)
    {
        var key = Block.For(Streams.Process).For(age);
        return (amount * pseudoFactors[age][path])
            + (Math.Sqrt(opening.SigmaSquared[age] * amount) * Normal(year == 0 ? key : key.For(year), path));
    }

    private double Normal(StreamKey key, int path)
    {
        if (!normals.TryGetValue(key, out var values))
        {
            new RandomStream().Start(key.Value).Normals(values = normals[key] = new double[PathBlock.Size]);
        }

        return values[path];
    }
}
