using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Views;

/// <summary>
/// Turns treaties that are held by date into shares of a triangle's origins. An origin that a treaty covers in part is shared
/// out by the reserves of its quarters or months, or else by its months so far.
/// </summary>
internal sealed class TreatyShares
{
    private const string SplitCode = "treaty-splits-origin";

    private readonly LineResult line;
    private readonly ClaimsData data;
    private readonly IReadOnlyList<QuotaShareSettings> quotaShares;
    private readonly Dictionary<string, Month[]> monthsByOrigin;
    private readonly Lazy<Dictionary<Month, double>> periodReserves;

    /// <param name="line">A valued line.</param>
    /// <param name="claims">Its claims.</param>
    /// <param name="quotaShares">Its quota shares, no two on one month.</param>
    public TreatyShares(LineResult line, ClaimsData claims, IReadOnlyList<QuotaShareSettings> quotaShares)
    {
        (this.line, this.quotaShares) = (line, quotaShares);
        data = line.ValuationDate is { } date ? claims.AsOf(date) : claims;
        var dated = QuarterEnd.TriangleAt(claims, line.ValuationDate).OrThrow();
        var periods = dated.Triangle.Origins.Zip(dated.OriginPeriods ?? []).ToDictionary();
        Month[] MonthsOf(string origin)
        {
            // Undated origins are alike to a treaty, which then has no dates either.
            if (dated.OriginPeriods is null)
            {
                return [data.LastDiagonal];
            }

            return periods.TryGetValue(origin, out var period)
                ? Months(Month.Of(period.From), Month.Of(period.To))
                : Months(data.Origins[0].Start, Month.Of(dated.OriginPeriods[0].From) - 1);
        }

        monthsByOrigin = line.Origins.ToDictionary(origin => origin, MonthsOf);
        periodReserves = new(() => PeriodReserves.Of(line, data));
    }

    /// <summary>The part ceded of each origin; empty with no quota share.</summary>
    public Outcome<Dictionary<string, double>> Ceded()
    {
        if (quotaShares.Count == 0)
        {
            return Outcome.Of(new Dictionary<string, double>());
        }

        return Outcome.Of(
            monthsByOrigin.ToDictionary(origin => origin.Key, origin => Mean(origin.Value, CededOf)),
            quotaShares.SelectMany(treaty => Reach(treaty, $"quota share of {Figures.Percent(treaty.Share)}")));
    }

    public bool HasStarted(CoverSettings cover) => cover.Start is not { } start || Month.EndedBy(start) <= data.LastDiagonal;

    /// <summary>What a cover that has started applies to, of what the quota shares leave.</summary>
    public Outcome<CoveredLine> Covered(CoverSettings cover)
    {
        double KeptAndCovered(Month month) => cover.Covers(month) ? 1 - CededOf(month) : 0;
        double ShareOfKept(Month[] months) =>
            Mean(months, month => 1 - CededOf(month)) is > 0 and var kept ? Mean(months, KeptAndCovered) / kept : 0;

        var covered = new CoveredLine(line.Name)
        {
            Origins = monthsByOrigin.ToDictionary(origin => origin.Key, origin => ShareOfKept(origin.Value)),
        };
        if (cover.Start is not { } start)
        {
            return Outcome.Of(covered);
        }

        var before = Month.EndedBy(start);
        var paid = 0.0;
        List<string> unknown = [], ended = [];
        foreach (var origin in data.Origins)
        {
            var share = Mean(Months(origin.Start, origin.Start + (data.OriginMonths - 1)), KeptAndCovered);
            if (share == 0)
            {
                continue;
            }

            if (PaidAfter(before, origin) is not { } amount)
            {
                unknown.Add(origin.Label);
                continue;
            }

            paid += share * (double)amount;
            if (origin.Through < data.LastDiagonal && line.Tail is { Factor: not 1 })
            {
                ended.Add(origin.Label);
            }
        }

        if (unknown.Count > 0)
        {
            return Outcome.Refused<CoveredLine>(Notice.Warning(
                "cover-payments-unknown",
                $"The data does not say what these origins of {line.Name} have paid since {before}, when the {cover.Describe()} "
                + "started, so there are no net figures. Give their amounts at that date and today, or correct the start.")
                .At(unknown));
        }

        var unseen = Notice.Warning(
            "cover-payments-end",
            $"The data of these origins of {line.Name} ends at its last age, so the {cover.Describe()} counts nothing that they "
            + "have paid since. Give their later payments.");
        return Outcome.Of(
            covered with { PaidSinceStart = paid }, [.. Reach(cover, cover.Describe()), .. NamedNotices.IfAny(unseen, ended)]);
    }

    /// <summary>Today's best estimate of the covered claims, net of quota shares.</summary>
    public double BestEstimateOf(CoveredLine covered) => line.Reserves.Sum(origin =>
        origin.Reserve * covered.Origins![origin.Origin] * (1 - Mean(monthsByOrigin[origin.Origin], CededOf)));

    private double Mean(Month[] months, Func<Month, double> value)
    {
        // An origin whose months are all alike takes their value itself, with no rounding.
        if (months.Select(value).Distinct().ToList() is [var only])
        {
            return only;
        }

        return Weights(months) is { } weights
            ? months.Zip(weights, (month, weight) => weight * value(month)).Sum() / weights.Sum()
            : months.Average(value);
    }

    /// <summary>The reserve of each month's period. Null if one is unknown or negative, or if none has a reserve.</summary>
    private double[]? Weights(Month[] months)
    {
        double? ReserveOf(Month month)
        {
            // Months before the first period or after the last have no claims.
            if (month < data.Origins[0].Start || month >= data.Origins[^1].Start + data.OriginMonths)
            {
                return 0;
            }

            return periodReserves.Value.TryGetValue(PeriodOf(month), out var reserve) ? reserve : null;
        }

        var weights = Array.ConvertAll(months, ReserveOf);
        return weights.All(weight => weight >= 0) && weights.Sum() > 0 ? [.. weights.OfType<double>()] : null;
    }

    private Month PeriodOf(Month month) => month - ((month - data.Origins[0].Start) % data.OriginMonths);

    private decimal? PaidAfter(Month before, OriginClaims origin)
    {
        var latest = origin.At(origin.Through);
        if (before < origin.Start)
        {
            return latest;
        }

        if (before >= origin.Through)
        {
            return 0;
        }

        return data.IsValuation(before) ? latest - origin.At(before) : null;
    }

    private double CededOf(Month month) => quotaShares.FirstOrDefault(treaty => treaty.Covers(month))?.Share ?? 0;

    private Month[] Months(Month first, Month last) =>
        [.. Enumerable.Range(0, Month.Min(last, data.LastDiagonal) - first + 1).Select(later => first + later)];

    private IEnumerable<Notice> Reach(Treaty treaty, string name)
    {
        var reached = monthsByOrigin.Where(origin => origin.Value.Any(treaty.Covers)).ToList();
        if (reached.Count == 0)
        {
            return [Notice.Warning(
                "treaty-unused", $"The {name} applies to no origin of {line.Name} at this date. Check its dates.")];
        }

        bool SplitsPeriod(Month[] months) => months.GroupBy(PeriodOf).Any(period => period.DistinctBy(treaty.Covers).Count() > 1);
        var split = reached.Where(origin => !origin.Value.All(treaty.Covers))
            .ToLookup(origin => Weights(origin.Value) is null || SplitsPeriod(origin.Value), origin => origin.Key);
        var cause = $"The {name} applies to some months of these origins of {line.Name}.";
        return
        [
            .. NamedNotices.IfAny(
                Notice.Info(SplitCode, $"{cause} Their reserves are shared out by a chain ladder on the data's own periods."),
                split[false]),
            .. NamedNotices.IfAny(
                Notice.Warning(
                    SplitCode,
                    $"{cause} The data does not say how the reserve is spread over those months, so they take equal parts. The "
                    + "ceded amount of these origins may be a quarter out, or more. Give origins by quarter or by month."),
                split[true]),
        ];
    }
}
