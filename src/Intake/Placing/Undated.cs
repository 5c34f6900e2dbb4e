using ReserveRisk.Claims;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Placing;

/// <summary>Dates a triangle whose origins are only numbered, by the date of its last diagonal.</summary>
internal static class Undated
{
    public static ClaimsData Place(ClaimsData data, Tally tally, DateOnly date)
    {
        var shift = Month.Of(date) - data.LastDiagonal;
        var first = tally.Origins.Entries.MinBy(entry => entry.Label.Value)!;

        // Financial years carry their year, so only the month of their end is open.
        if (first.Label.IsDated && data.Origins.Count > 0 && data.Origins[0].Start + shift is var start)
        {
            var named = first.Label.Kind == LabelKind.Period ? first.Label.Month.Year : first.Label.Value;
            if (start.Year != named && !(first.Label.IsYear && (start + 11).Year == named))
            {
                throw new BadInputException(
                    $"With its last diagonal at {date:yyyy-MM-dd}, the origin {Faults.Quote(first.Text)} would begin on "
                    + $"{start.FirstDay:yyyy-MM-dd}. Give the month in which the origin years end with --year-end.");
            }
        }

        // "N-1" would mean another year in next year's file.
        string Label(OriginClaims origin) =>
            first.Label.Kind == LabelKind.Relative ? (origin.Start + shift).PeriodName(data.OriginMonths) : origin.Label;
        return new()
        {
            Measure = data.Measure,
            OriginMonths = data.OriginMonths,
            StepMonths = data.StepMonths,
            LastDiagonal = data.LastDiagonal + shift,
            AgeLabels = data.AgeLabels,
            Increments = data.Increments is { } window ? window with { First = window.First + shift } : null,
            Origins =
            [
                .. data.Origins.Select(origin => new OriginClaims(
                    Label(origin),
                    origin.Start + shift,
                    origin.Through + shift,
                    [.. origin.Changes.Select(c => c with { From = c.From + shift })])),
            ],
        };
    }
}
