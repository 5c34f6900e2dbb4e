namespace ReserveRisk.Persistence.History;

/// <summary>Where a run stands among those of its date.</summary>
internal enum Standing
{
    Draft,
    Official,

    /// <summary>It was approved, and then another run of its date was.</summary>
    Superseded,

    /// <summary>A draft that was started before its valuation date had come.</summary>
    Premature,
    Withdrawn,
}

internal static class Standings
{
    private static readonly TimeSpan EarliestTimeZone = TimeSpan.FromHours(14);

    public static bool IsStillToCome(DateOnly date, DateTimeOffset at) =>
        date > DateOnly.FromDateTime(at.UtcDateTime + EarliestTimeZone);
}
