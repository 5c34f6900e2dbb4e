using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

/// <summary>The configuration's <c>company</c> section: how the lines add up, and what the regulation's formulas need.</summary>
internal sealed record CompanyAssumptions
{
    private const int LongestName = 200;

    public static SettingGroup Definition { get; } = new(typeof(CompanyAssumptions),
    [
        new(nameof(Name), "Company's name", "The name at the head of the dashboard and the reports. It changes no figure."),
        new(nameof(Currency), "Currency", "The currency in which the total is reported.")
        {
            Otherwise = "the lines' own, if they all have the same",
        },
        new(nameof(Unit), "Unit", "What one in the total stands for.")
        {
            Hint = "Write 1000 for amounts in thousands.",
            Limits = LineBasis.UnitLimits,
            Otherwise = "the smallest of the lines' units",
        },
        new(nameof(ExchangeRates), "Exchange rates", "The rates of the lines' other currencies.")
        {
            Parts = ExchangeRate.Definition,
        },
        new(nameof(Dependence), "Dependence", "How the lines move together.") { Parts = EngineSettings.Dependence },
        new(nameof(JointResiduals), "Joint residuals", "Whether to resample the lines' residuals jointly, beside the copula.")
        {
            Option = "--joint-residuals",
            Otherwise = "true for up to 12 lines",
        },
        new(nameof(Curves), "Spot curves", "Spot rates for the discounted best estimate and the risk margin.")
        {
            Parts = CurveSettings.Definition,
        },
        new(nameof(Discount), "Discount", "Show the discounted CDR beside the undiscounted one. It needs a spot curve.")
        {
            Option = "--discount",
        },
        new(nameof(AdverseCovers), "Adverse covers", "Layers on several lines together, in the company's currency and unit.")
        {
            Parts = SharedCoverSettings.Definition,
        },
        new(nameof(RiskMargin), "Risk margin", "How the risk margin is worked out.") { Parts = RiskMarginSettings.Definition },
        new(nameof(Stresses), "Stresses", "Changes under which the best estimate and the SCR are worked out again.")
        {
            Option = "--stress",
            Placeholder = "CHANGE=VALUE,...",
            Parts = StressSettings.Definition,
        },
        new(nameof(ReverseStress), "Reverse stress",
            "Show the extra inflation that would use up the SCR, and the 1-in-200 loss by line and origin.")
        {
            Option = "--reverse-stress",
        },
        new(nameof(Segments), "Segments", "By segment, its inputs to the standard formula.")
        {
            KeyLabel = "Segment",
            Parts = SegmentSettings.Definition,
        },
        new(nameof(Lines), "Books", "By the line's name, what the company's books say of it.") { Parts = LineBooks.Definition },
    ]);

    public string? Name { get; init; }

    public string? Currency { get; init; }

    public double? Unit { get; init; }

    public IReadOnlyList<ExchangeRate> ExchangeRates { get; init; } = [];

    public Dependence Dependence { get; init; } = new();

    public bool? JointResiduals { get; init; }

    public IReadOnlyList<CurveSettings> Curves { get; init; } = [];

    public bool Discount { get; init; }

    public IReadOnlyList<SharedCoverSettings> AdverseCovers { get; init; } = [];

    public RiskMarginSettings RiskMargin { get; init; } = new();

    public IReadOnlyList<StressSettings> Stresses { get; init; } = [];

    public bool ReverseStress { get; init; }

    public IReadOnlyDictionary<Segment, SegmentSettings> Segments { get; init; } = new Dictionary<Segment, SegmentSettings>();

    public IReadOnlyDictionary<string, LineBooks> Lines { get; init; } = new Dictionary<string, LineBooks>();

    /// <summary>The section without its name, which is no assumption: what to compare when asking whether one changed.</summary>
    public CompanyAssumptions Unnamed() => this with { Name = null };

    /// <summary>What is wrong with this section whatever the lines.</summary>
    public IEnumerable<string> Faults() => new LineBasis { Currency = Currency }.Faults()
        .Concat(NameFaults())
        .Concat(Definition.Faults(this))
        .Concat(ExchangeRates.SelectMany(rate => rate.Faults()))
        .Concat(ExchangeRates.GroupBy(rate => rate.Currency).SelectMany(rates => Dated.Faults(rates, $"rates for {rates.Key}")))
        .Concat(Currency is null && ExchangeRates.Count > 0 ? ["Exchange rates need the company's currency."] : [])
        .Concat(Dependence.Faults())
        .Concat(Curves.SelectMany(curve => curve.Faults()))
        .Concat(Curves.Where(curve => curve.File is null).GroupBy(curve => curve.Currency ?? Currency)
            .SelectMany(curves => Dated.Faults(curves, "curves of one currency")))
        .Concat(Discount && Curves.Count == 0 ? ["Discounting needs a spot curve: give --curve FILE, or company.curves."] : [])
        .Concat(RiskMargin.Faults())
        .Concat(StressSettings.Faults(Stresses, hasCurve: Curves.Count > 0))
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

        if (Curves.Any(curve => curve is { File: null, Folder: null, Date: null }))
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

    private IEnumerable<string> NameFaults()
    {
        if (Name is not null && (string.IsNullOrWhiteSpace(Name) || Name.Length > LongestName || Name.Any(char.IsControl)))
        {
            yield return $"The name must be one line of 1 to {LongestName} characters. Correct it, or leave it out.";
        }
    }
}

/// <summary>What one of a currency is worth in the company's.</summary>
internal sealed record ExchangeRate : IDated
{
    public static SettingGroup Definition { get; } = new(typeof(ExchangeRate),
    [
        new(nameof(Currency), "Currency", "The currency to convert, as an ISO 4217 code."),
        new(nameof(Date), "Date", "The date of the rate.") { Otherwise = "it holds at every date" },
        new(nameof(Rate), "Rate", "What one of this currency is worth in the company's.") { Limits = new(1e-9, 1e9) },
    ]);

    public required string Currency { get; init; }

    public DateOnly? Date { get; init; }

    public required double Rate { get; init; }

    public IEnumerable<string> Faults() => new LineBasis { Currency = Currency }.Faults()
        .Concat(Definition.Faults(this, setting => $"The exchange {setting.Key} for {Currency}"));
}
