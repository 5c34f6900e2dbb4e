namespace ReserveRisk.Pipeline.Configuration;

/// <summary>When valuations are due, as it stands in the configuration.</summary>
internal sealed record ScheduleSettings
{
    /// <summary>The first valuation date, a month's last day. The others follow from it, so any financial year will do.</summary>
    public required DateOnly FirstDate { get; init; }

    public DateOnly? LastDate { get; init; }

    /// <summary>The months between valuation dates: 1, 3, 6 or 12.</summary>
    public int EveryMonths { get; init; } = 3;

    /// <summary>A date is due from the start of the day this many days after it.</summary>
    public int DaysAfterQuarterEnd { get; init; } = 1;

    /// <summary>A date with no complete run is overdue from the start of the day this many days after it fell due.</summary>
    public int OverdueAfterDays { get; init; } = 30;

    /// <summary>Where those days start, such as <c>Europe/Paris</c>.</summary>
    public string TimeZone { get; init; } = "UTC";

    /// <summary>How often SQL sources are asked whether the data has come. Imports are noticed at once.</summary>
    public int CheckEveryMinutes { get; init; } = 5;

    /// <summary>The valuation dates that have fallen due by the moment, oldest first.</summary>
    public IEnumerable<DateOnly> DueBy(DateTimeOffset now) => DatesUpTo(now, DaysAfterQuarterEnd);

    /// <summary>The valuation dates that should have a complete run by the moment.</summary>
    public IEnumerable<DateOnly> LateBy(DateTimeOffset now) => DatesUpTo(now, DaysAfterQuarterEnd + OverdueAfterDays);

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

        if (EveryMonths is not (1 or 3 or 6 or 12))
        {
            yield return "schedule.everyMonths must be 1, 3, 6 or 12.";
        }

        if (DaysAfterQuarterEnd is < 0 or > 366 || OverdueAfterDays is < 0 or > 366)
        {
            yield return "schedule.daysAfterQuarterEnd and schedule.overdueAfterDays must be from 0 to 366.";
        }

        if (!TimeZoneInfo.TryFindSystemTimeZoneById(TimeZone, out _))
        {
            yield return $"schedule.timeZone: this machine does not know {TimeZone}. Give a name such as Europe/Paris or UTC.";
        }

        if (CheckEveryMinutes is < 1 or > 30)
        {
            yield return "schedule.checkEveryMinutes must be from 1 to 30.";
        }
    }

    private IEnumerable<DateOnly> DatesUpTo(DateTimeOffset now, int daysAgo)
    {
        var latest = DateOnly.FromDateTime(TimeZoneInfo.ConvertTimeBySystemTimeZoneId(now, TimeZone).DateTime).AddDays(-daysAgo);
        latest = LastDate < latest ? LastDate.Value : latest;

        // Counting in first days keeps 30 June from leading to 30 December.
        for (var date = FirstDate; date <= latest; date = date.AddDays(1).AddMonths(EveryMonths).AddDays(-1))
        {
            yield return date;
        }
    }
}
