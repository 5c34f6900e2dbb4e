using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

/// <summary>A figure observed at a date. One with no date holds at every date.</summary>
internal interface IDated
{
    DateOnly? Date { get; }
}

/// <summary>
/// The one rule for curves, exchange rates and booked reserves: never a later figure, and an older one with a warning.
/// </summary>
internal static class Dated
{
    public static T? InForce<T>(IEnumerable<T> figures, DateOnly? date)
        where T : class, IDated =>
            figures.Where(figure => !(figure.Date > date)).MaxBy(figure => figure.Date ?? DateOnly.MinValue);

    public static IEnumerable<Notice> IfStale(IDated figure, DateOnly? date, string code, string what) => figure.Date < date
        ? [Notice.Warning(code, $"{what} is that of {figure.Date:yyyy-MM-dd}. Give one for {date:yyyy-MM-dd}.")]
        : [];

    public static IEnumerable<string> Faults(IEnumerable<IDated> figures, string what) => figures
        .GroupBy(figure => figure.Date)
        .Where(same => same.Count() > 1)
        .Select(same => $"Two {what} have {(same.Key is null ? "no date" : $"the date {same.Key:yyyy-MM-dd}")}. Keep one.");
}
