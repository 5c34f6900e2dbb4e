using NodaTime;
using NodaTime.TimeZones;

namespace ReserveRisk.Pipeline.Configuration;

/// <summary>
/// Time zones by IANA's names, such as Europe/Paris, or by Windows', such as Romance Standard Time. Without ICU a machine knows
/// only its own kind, so Noda Time's copy of the tz database answers for the names that it lacks.
/// </summary>
internal static class TimeZones
{
    /// <summary>How far the zone is ahead of UTC at the moment; null if there is no zone of that name.</summary>
    public static TimeSpan? OffsetOf(string name, DateTimeOffset at) =>
        TimeZoneInfo.TryFindSystemTimeZoneById(name, out var zone) ? zone.GetUtcOffset(at) : BuiltInOffsetOf(name, at);

    public static bool IsKnown(string name) => OffsetOf(name, DateTimeOffset.UnixEpoch) is not null;

    private static TimeSpan? BuiltInOffsetOf(string name, DateTimeOffset at)
    {
        bool IsNamed(string id) => id.Equals(name, StringComparison.OrdinalIgnoreCase);
        var source = TzdbDateTimeZoneSource.Default;
        var id = source.GetIds().FirstOrDefault(IsNamed)
            ?? source.WindowsToTzdbIds.FirstOrDefault(windows => IsNamed(windows.Key)).Value;
        return id is null ? null : DateTimeZoneProviders.Tzdb[id].GetUtcOffset(Instant.FromDateTimeOffset(at)).ToTimeSpan();
    }
}
