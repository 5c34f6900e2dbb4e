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
    public Reinsurance? Reinsurance { get; init; }

    public OriginYear OriginYear { get; init; } = OriginYear.Accident;

    /// <summary>An ISO 4217 code.</summary>
    public string? Currency { get; init; }

    /// <summary>What one in the data stands for: 1000 for amounts in thousands.</summary>
    public double Unit { get; init; } = 1;

    /// <summary>The Solvency II segment.</summary>
    public Segment? Segment { get; init; }

    /// <summary>Runs for earlier dates leave the line out.</summary>
    public DateOnly? FirstValuationDate { get; init; }

    /// <summary>Runs for later dates leave the line out.</summary>
    public DateOnly? LastValuationDate { get; init; }

    public bool IsValuedAt(DateOnly date) => !(date < FirstValuationDate) && !(date > LastValuationDate);

    public IEnumerable<string> Faults()
    {
        if (Currency is not null && !(Currency.Length == 3 && Currency.All(char.IsAsciiLetterUpper)))
        {
            yield return "The currency must be a code of three capital letters, such as EUR.";
        }

        if (Unit is not (>= 1e-6 and <= 1e12))
        {
            yield return "The unit must be from 1e-6 to 1e12, such as 1 or 1000.";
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
