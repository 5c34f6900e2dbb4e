using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

/// <summary>The configuration's <c>company</c> section: how the lines add up, and what the regulation's formulas need.</summary>
internal sealed record CompanyAssumptions
{
    /// <summary>The currency in which the total is reported. By default the lines' own, if they all have the same.</summary>
    public string? Currency { get; init; }

    /// <summary>What one in the total stands for. By default the smallest of the lines' units.</summary>
    public double? Unit { get; init; }

    public IReadOnlyList<ExchangeRate> ExchangeRates { get; init; } = [];

    public Dependence Dependence { get; init; } = new();

    /// <summary>Whether to run the joint residual bootstrap beside the copula. By default, when there are few lines.</summary>
    public bool? JointResiduals { get; init; }

    public IReadOnlyList<CurveSettings> Curves { get; init; } = [];

    public RiskMarginSettings RiskMargin { get; init; } = new();

    public IReadOnlyDictionary<Segment, SegmentSettings> Segments { get; init; } = new Dictionary<Segment, SegmentSettings>();

    /// <summary>By the line's name, the figures that only the total needs.</summary>
    public IReadOnlyDictionary<string, LineBooks> Lines { get; init; } = new Dictionary<string, LineBooks>();

    /// <summary>What is wrong with this section whatever the lines.</summary>
    public IEnumerable<string> Faults() => new LineBasis { Currency = Currency, Unit = Unit ?? 1 }.Faults()
        .Concat(ExchangeRates.SelectMany(rate => rate.Faults()))
        .Concat(ExchangeRates.GroupBy(rate => rate.Currency).SelectMany(rates => Dated.Faults(rates, $"rates for {rates.Key}")))
        .Concat(Currency is null && ExchangeRates.Count > 0 ? ["Exchange rates need the company's currency."] : [])
        .Concat(Dependence.Faults())
        .Concat(Curves.SelectMany(curve => curve.Faults()))
        .Concat(Curves.Where(curve => curve.File is null).GroupBy(curve => curve.Currency ?? Currency)
            .SelectMany(curves => Dated.Faults(curves, "curves of one currency")))
        .Concat(RiskMargin.Faults())
        .Concat(Segments.SelectMany(each => each.Value.Faults().Select(fault => $"{ResultJson.Name(each.Key)}: {fault}")))
        .Concat(Lines.SelectMany(each => each.Value.Faults().Select(fault => $"{each.Key}: {fault}")))
        .Distinct();

    /// <summary>What else is wrong with it in a configuration that has these lines, given by name.</summary>
    public IEnumerable<string> FaultsWith(IReadOnlyDictionary<string, LineBasis> lines)
    {
        if (Curves.Any(curve => curve.File is not null))
        {
            yield return "A curve's file is read by `reserverisk configure` alone. Here, give its rates.";
        }

        if (Curves.Any(curve => curve is { File: null, Date: null }))
        {
            yield return "A curve needs its date, here or in its file, so that a later run can tell that it is stale.";
        }

        foreach (var (name, books) in Lines)
        {
            if (!lines.TryGetValue(name, out var basis))
            {
                yield return $"lines.{name} is not among the configuration's lines. Name it there too, or correct it.";
            }
            else if (books.FallBackToStandardFormula && basis.Segment is null)
            {
                yield return $"{name} needs a segment to fall back to the standard formula.";
            }
        }
    }
}

/// <summary>What one of a currency is worth in the company's.</summary>
internal sealed record ExchangeRate : IDated
{
    public required string Currency { get; init; }

    public DateOnly? Date { get; init; }

    public required double Rate { get; init; }

    public IEnumerable<string> Faults() => new LineBasis { Currency = Currency }.Faults()
        .Concat(Rate is >= 1e-9 and <= 1e9 ? [] : [$"The exchange rate for {Currency} must be a positive number."]);
}
