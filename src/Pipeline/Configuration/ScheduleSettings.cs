using ReserveRisk.Claims.Definitions;

namespace ReserveRisk.Pipeline.Configuration;

/// <summary>When valuations are due, as it stands in the configuration.</summary>
internal sealed record ScheduleSettings
{
    public static SettingGroup Definition { get; } = new(typeof(ScheduleSettings),
    [
        new(nameof(FirstDate), "First date",
            "The first valuation date, a month's last day. The others follow from it, so any financial year will do."),
        new(nameof(LastDate), "Last date", "No later date is due."),
        new(nameof(EveryMonths), "Months apart", "The months between valuation dates.") { OneOf = [1, 3, 6, 12] },
        new(nameof(DaysAfterQuarterEnd), "Days until due", "A date is due from the start of the day this many days after it.")
        {
            Limits = new(0, 366),
        },
        new(nameof(OverdueAfterDays), "Days until overdue",
            "A date with no complete run is overdue from the start of the day this many days after it fell due.")
        {
            Limits = new(0, 366),
        },
        new(nameof(TimeZone), "Time zone", "Where the days start, such as Europe/Paris or Romance Standard Time."),
        new(nameof(CheckEveryMinutes), "Minutes between checks",
            "How often SQL sources are asked whether the data has come. Imports are noticed at once.")
        {
            Limits = new(1, 30),
        },
    ]);

    public required DateOnly FirstDate { get; init; }

    public DateOnly? LastDate { get; init; }

    public int EveryMonths { get; init; } = 3;

    public int DaysAfterQuarterEnd { get; init; } = 1;

    public int OverdueAfterDays { get; init; } = 30;

    public string TimeZone { get; init; } = "UTC";

    public int CheckEveryMinutes { get; init; } = 5;

    /// <summary>The valuation dates that have fallen due by the moment, oldest first.</summary>
    public IEnumerable<DateOnly> DueBy(DateTimeOffset now) => DatesUpTo(now, DaysAfterQuarterEnd);

    /// <summary>The valuation dates that should have a complete run by the moment.</summary>
    public IEnumerable<DateOnly> LateBy(DateTimeOffset now) => DatesUpTo(now, DaysAfterQuarterEnd + OverdueAfterDays);

    /// <summary>What to say when the zone was stored on a machine that knew it, and this one does not; otherwise null.</summary>
    public string? UnknownZone() => TimeZones.IsKnown(TimeZone)
        ? null
        : $"The schedule's time zone, {TimeZone}, is not known here, so its days start at midnight UTC. "
            + "Change it to a name such as Europe/Paris.";

    public IEnumerable<string> Faults()
    {
        if (FirstDate.Year is < 1900 or > 2400 || FirstDate.AddDays(1).Day != 1)
        {
            yield return "schedule.firstDate must be the last day of a month, from 1900 to 2400, such as 2025-12-31.";
        }

        if (LastDate < FirstDate)
        {
            yield return "schedule.lastDate is before schedule.firstDate.";
        }

        if (!TimeZones.IsKnown(TimeZone))
        {
            yield return $"schedule.timeZone: there is no zone named {TimeZone}. Give a name such as Europe/Paris or UTC.";
        }

        foreach (var fault in Definition.Faults(this, setting => $"schedule.{setting.Key}"))
        {
            yield return fault;
        }
    }

    private IEnumerable<DateOnly> DatesUpTo(DateTimeOffset now, int daysAgo)
    {
        var offset = TimeZones.OffsetOf(TimeZone, now) ?? TimeSpan.Zero;
        var latest = DateOnly.FromDateTime(now.UtcDateTime + offset).AddDays(-daysAgo);
        latest = LastDate < latest ? LastDate.Value : latest;

        // Counting in first days keeps 30 June from leading to 30 December.
        for (var date = FirstDate; date <= latest; date = date.AddDays(1).AddMonths(EveryMonths).AddDays(-1))
        {
            yield return date;
        }
    }
}
