using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

/// <summary>
/// A stored judgement that some claims experience is not to be learnt from. It is held by dates, because origins are regrouped
/// each quarter, and masks every link that overlaps both of its ranges, the links to come included.
/// </summary>
internal sealed record Exclusion
{
    private const int LongestReason = 1000;

    public static SettingGroup Range { get; } = new(typeof(DateRange),
    [
        new(nameof(DateRange.From), "From", "The first day of the range."),
        new(nameof(DateRange.To), "To", "The last day of the range."),
    ]);

    public static SettingGroup Definition { get; } = new(typeof(Exclusion),
    [
        new(nameof(Origins), "Origins", "When the claims occurred, or were underwritten.")
        {
            Parts = Range,
            Otherwise = "all origins",
        },
        new(nameof(Payments), "Payments", "When the claims were paid.")
        {
            Parts = Range,
            Otherwise = "all payments",
        },
        new(nameof(Reason), "Reason", "Why this experience is not to be learnt from."),
    ]);

    public DateRange? Origins { get; init; }

    public DateRange? Payments { get; init; }

    public required string Reason { get; init; }

    /// <summary>The exclusion that masks this one link today.</summary>
    /// <exception cref="BadInputException">The triangle has no such observed link, or no dates.</exception>
    public static Exclusion Of(DatedTriangle dated, Link link, string reason)
    {
        var triangle = dated.Triangle;
        var (origin, age) = (triangle.Origins.ToList().IndexOf(link.Origin), triangle.Ages.ToList().IndexOf(link.From));
        return dated.OriginPeriods is null
                ? throw new BadInputException("The origins have no dates, so no exclusion can be stored.")
            : origin < 0 || age < 0 || age >= triangle.LatestAge(origin) || Link.At(triangle, origin, age) != link
                ? throw new BadInputException($"The triangle has no link ratio {link}.")
            : new Exclusion { Origins = dated.OriginPeriods[origin], Payments = PaidIn(dated, origin, age), Reason = reason };
    }

    /// <summary>The links to mask, with a notice for each exclusion that gives its reason.</summary>
    public static Outcome<IReadOnlyList<Link>> Apply(IReadOnlyList<Exclusion> exclusions, DatedTriangle dated)
    {
        if (exclusions.Count > 0 && dated.OriginPeriods is null)
        {
            return Outcome.Refused<IReadOnlyList<Link>>(LineAssumptions.NeedsDates("Stored exclusions"));
        }

        var matches = exclusions.Select(exclusion => (Exclusion: exclusion, Links: exclusion.Links(dated))).ToList();
        return Outcome.Of<IReadOnlyList<Link>>(
            [.. matches.SelectMany(match => match.Links).Distinct()],
            matches.Select(match => match.Links.Count > 0
                ? Notice.Info("exclusion-applied", $"Excluded: {match.Exclusion.Describe()}.")
                    .At(match.Links.Select(link => $"{link}"))
                : Notice.Warning(
                    "exclusion-aged-out",
                    $"The exclusion of {match.Exclusion.Describe()} overlaps no link at this date, and has no effect. "
                    + "Remove it if it has aged out of the triangle, and otherwise check its dates.")));
    }

    /// <summary>The links that overlap both ranges, up to so many years past the valuation date.</summary>
    public IReadOnlyList<Link> Links(DatedTriangle dated, int yearsAhead = Triangle.MaxSize) => dated.OriginPeriods is { } periods
        ? Link.Where(dated.Triangle, (origin, age) => age < dated.Triangle.LatestAge(origin) + yearsAhead
            && Overlaps(Origins, periods[origin]) && Overlaps(Payments, PaidIn(dated, origin, age)))
        : [];

    public IEnumerable<string> Faults()
    {
        if (Origins is null && Payments is null)
        {
            yield return "An exclusion needs a range of origins, a range of payments, or both.";
        }

        if (new[] { Origins, Payments }.Any(range => range is not null && (range.From == default || range.To < range.From)))
        {
            yield return "Each range of an exclusion needs a date from, and a date to that is not before it.";
        }

        if (string.IsNullOrWhiteSpace(Reason) || Reason.Length > LongestReason)
        {
            yield return $"An exclusion needs a reason, of up to {LongestReason} characters.";
        }
    }

    public string Describe() => $"{Describe("origins", Origins)}, {Describe("payments", Payments)} (\"{Reason}\")";

    private static string Describe(string what, DateRange? range) =>
        range is null ? $"all {what}" : $"{what} from {range.From:O} to {range.To:O}";

    private static bool Overlaps(DateRange? range, DateRange period) =>
        range is null || (range.From <= period.To && period.From <= range.To);

    private static DateRange PaidIn(DatedTriangle dated, int origin, int age) =>
        new(dated.DateOf(origin, age)!.Value.AddDays(1), dated.DateOf(origin, age + 1)!.Value);
}
