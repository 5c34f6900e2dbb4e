using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

/// <summary>A spot curve: a file when it is written, and the file's rates once it is stored. A folder stays a folder.</summary>
internal sealed record CurveSettings : IDated
{
    public static SettingGroup Definition { get; } = new(typeof(CurveSettings),
    [
        new(nameof(Date), "Date", "The date of the curve. A file with a column of dates gives its own."),
        new(nameof(Currency), "Currency", "The currency to which the curve applies.") { Otherwise = "the company's" },
        new(nameof(File), "File", "A file of spot rates by maturity, for the discounted best estimate and the risk margin.")
        {
            Option = "--curve",
            Placeholder = "FILE",
            Hint = "It may be EIOPA's monthly workbook. On the command line it may be a folder of those.",
        },
        new(nameof(Folder), "Folder", "A folder of EIOPA's monthly workbooks. Each run takes the one for its date."),
        new(nameof(Name), "Curve's name", "The curve to take from EIOPA's workbook, such as Euro or Sweden.")
        {
            Option = "--curve-name",
            Otherwise = "that of the currency",
        },
        new(nameof(VolatilityAdjustment), "Volatility adjustment", "Take EIOPA's curve with the volatility adjustment.")
        {
            Option = "--volatility-adjustment",
        },
        new(nameof(Source), "Source", "Where the rates came from.") { Otherwise = "the file's name" },
        new(nameof(Rates), "Rates", "The points of the curve, in place of a file.") { Parts = EngineSettings.SpotRate },
    ]);

    public DateOnly? Date { get; init; }

    public string? Currency { get; init; }

    public string? File { get; init; }

    public string? Folder { get; init; }

    public string? Name { get; init; }

    public bool? VolatilityAdjustment { get; init; }

    public string? Source { get; init; }

    public IReadOnlyList<SpotRate> Rates { get; init; } = [];

    internal bool ChoosesFromWorkbook => Name is not null || VolatilityAdjustment == true;

    public IEnumerable<string> Faults() => new LineBasis { Currency = Currency }.Faults().Concat(SourceFaults());

    private IEnumerable<string> SourceFaults()
    {
        bool[] given = [File is not null, Folder is not null, Rates.Count > 0];
        if (given.Count(isGiven => isGiven) != 1)
        {
            return ["A curve takes either a file or rates, or else a folder of EIOPA's workbooks."];
        }

        if (Folder is not null && Date is not null)
        {
            return ["A folder of curves takes no date, since each run takes the curve for its own."];
        }

        if (Rates.Count > 0 && ChoosesFromWorkbook)
        {
            return ["A curve's name and volatilityAdjustment choose from EIOPA's workbook. Leave them out beside rates."];
        }

        return Rates.Count > 0 ? SpotCurve.Faults(Rates) : [];
    }
}

/// <summary>What future SCRs are taken to run off with.</summary>
internal enum ScrRunOff
{
    OneYearError,
    Reserve,
}

/// <summary>The risk margin's choices. A parameter that is null is the regime's at the valuation date.</summary>
internal sealed record RiskMarginSettings
{
    public static SettingGroup Definition { get; } = new(typeof(RiskMarginSettings),
    [
        new(nameof(Jurisdiction), "Jurisdiction", "Whose rules set the risk margin.") { Option = "--jurisdiction" },
        new(nameof(RunOff), "Run-off", "What future SCRs follow in the risk margin.") { Option = "--scr-run-off" },
        new(nameof(CostOfCapital), "Cost of capital", "The yearly cost of holding the SCR.")
        {
            Hint = "Write 6% as 0.06.",
            Limits = Bounds.Fraction,
            Otherwise = "the regime's at the valuation date",
        },
        new(nameof(Lambda), "Lambda", "The factor by which each later year's SCR is tapered.")
        {
            Hint = "Write 96% as 0.96.",
            Limits = Bounds.Fraction,
            Otherwise = "the regime's at the valuation date",
        },
        new(nameof(Floor), "Floor", "The least that the taper may come to.")
        {
            Hint = "Write 50% as 0.5.",
            Limits = Bounds.Fraction,
            Otherwise = "the regime's at the valuation date",
        },
    ]);

    public Jurisdiction Jurisdiction { get; init; }

    public ScrRunOff RunOff { get; init; }

    public double? CostOfCapital { get; init; }

    public double? Lambda { get; init; }

    public double? Floor { get; init; }

    public IEnumerable<string> Faults() => Definition.Faults(this, setting => $"The risk margin's {setting.Key}");

    public RiskMarginRegime At(DateOnly? date)
    {
        var regime = RiskMarginRegime.At(date, Jurisdiction);
        return (CostOfCapital ?? Lambda ?? Floor) is null ? regime : new RiskMarginRegime(
            $"{regime.Name}, overridden", CostOfCapital ?? regime.CostOfCapital, Lambda ?? regime.Lambda, Floor ?? regime.Floor);
    }
}
