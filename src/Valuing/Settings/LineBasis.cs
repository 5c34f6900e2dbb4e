using System.Text.Json.Serialization;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

internal enum Reinsurance
{
    Gross,
    Net,
}

internal enum OriginYear
{
    Accident,
    Underwriting,
}

/// <summary>What a line's amounts are. Every result shows it, and what is null was not stated.</summary>
internal sealed record LineBasis
{
    public static Bounds UnitLimits { get; } = new(1e-6, 1e12);

    public static SettingGroup Definition { get; } = new(typeof(LineBasis),
    [
        new(nameof(Reinsurance), "Reinsurance", "Whether the amounts are gross or net of reinsurance.")
        {
            Option = "--reinsurance",
        },
        new(nameof(OriginYear), "Origin year", "Whether the origins are accident years or underwriting years."),
        new(nameof(Currency), "Currency", "The currency of the amounts, as an ISO 4217 code such as EUR.")
        {
            Option = "--currency",
            Placeholder = "CODE",
        },
        new(nameof(Unit), "Unit", "What one in the data stands for.")
        {
            Hint = "Write 1000 for amounts in thousands.",
            Limits = UnitLimits,
        },
        new(nameof(Segment), "Segment", "The Solvency II segment of the line.")
        {
            Option = "--segment",
            Placeholder = "[LINE=]SEGMENT",
        },
        new(nameof(FirstValuationDate), "First valuation date", "Runs for earlier dates leave the line out."),
        new(nameof(LastValuationDate), "Last valuation date",
            "Retires the line: runs for later dates leave it out. Approval needs a reason until its booked reserve is zero."),
        new(nameof(MergeInto), "Merge into",
            "The name of another line. This line's claims are added to that one's, and valued with them on its assumptions.")
        {
            Placeholder = "LINE",
            Otherwise = "the line is valued on its own",
        },
        new(nameof(OriginalName), "Original name",
            "The name by which a renamed line's imports, source and random numbers know it. `reserverisk rename` sets it."),
    ]);

    public Reinsurance? Reinsurance { get; init; }

    public OriginYear OriginYear { get; init; } = OriginYear.Accident;

    public string? Currency { get; init; }

    public double Unit { get; init; } = 1;

    public Segment? Segment { get; init; }

    public DateOnly? FirstValuationDate { get; init; }

    public DateOnly? LastValuationDate { get; init; }

    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public string? MergeInto { get; init; }

    public string? OriginalName { get; init; }

    public bool IsValuedAt(DateOnly date) => !(date < FirstValuationDate) && !(date > LastValuationDate);

    public IEnumerable<string> Faults()
    {
        if (Currency is not null && !(Currency.Length == 3 && Currency.All(char.IsAsciiLetterUpper)))
        {
            yield return "The currency must be a code of three capital letters, such as EUR.";
        }

        foreach (var fault in Definition.Faults(this))
        {
            yield return fault;
        }

        if (Segment is { } segment && !Enum.IsDefined(segment))
        {
            yield return $"The segment must be one of {string.Join(", ", Enum.GetValues<Segment>().Select(ResultJson.Name))}.";
        }

        if (LastValuationDate < FirstValuationDate)
        {
            yield return "The last valuation date must not be before the first.";
        }
    }

    /// <summary>Such as "net of reinsurance, accident year, EUR thousands".</summary>
    public string Describe() => string.Join(", ", new[]
    {
        Reinsurance is null ? "reinsurance basis not stated" : $"{ResultJson.Name(Reinsurance.Value)} of reinsurance",
        $"{ResultJson.Name(OriginYear)} year",
        Money(Currency, Unit),
        Segment is { } segment ? $"segment {SegmentParameters.At(segment, null).Name.ToLowerInvariant()}" : "",
    }.Where(part => part.Length > 0));

    /// <summary>Such as "EUR thousands"; empty when nothing is stated.</summary>
    public static string Money(string? currency, double unit) => (currency + unit switch
    {
        1 => "",
        1e3 => " thousands",
        1e6 => " millions",
        _ => FormattableString.Invariant($" × {unit:#,0.######}"),
    }).Trim();
}
