using ReserveRisk.Claims;
using ReserveRisk.Engine;

namespace ReserveRisk.Intake.Placing;

/// <summary>Moves a valuation date to a month's end, since claims are kept by the month.</summary>
internal static class ValuationDate
{
    public const string MidMonthCode = "date-mid-month";

    /// <summary>
    /// Payments are complete only through the month before. A triangle's diagonal belongs to the month in which it was drawn,
    /// except that the first of a month is "as at" the close of the day before.
    /// </summary>
    public static (DateOnly? Date, Notice[] Notices) Of(DateOnly? given, Layout layout)
    {
        if (given is not { } date || Month.Of(date).LastDay == date)
        {
            return (given, []);
        }

        var goesBack = layout == Layout.Payments || date.Day == 1;
        var moved = (goesBack ? Month.EndedBy(date) : Month.Of(date)).LastDay;
        var effect = goesBack ? "Later amounts were left out." : "The last period may be short of some days' payments.";
        var notice = Notice.Warning(MidMonthCode, $"The date {date:O} is not a month's end, and {moved:O} was used. {effect}");
        return (moved, [notice]);
    }
}
