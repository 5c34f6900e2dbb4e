using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Placing;

/// <summary>
/// Sets the reading against the file's own summary of each origin, such as the last two columns of template S.19.01.
/// </summary>
internal static class CheckFigures
{
    public static IEnumerable<Notice> Compare(PlacedLine line, Timeline timeline, List<OriginClaims> origins, Faults faults)
    {
        List<string> differing = [];
        foreach (var check in line.Tally.Checks)
        {
            var start = timeline.Origins.Starts[check.Origin];
            if (origins.Find(origin => origin.Start == start) is not { } origin || origin.At(origin.Through) is not { } paid)
            {
                continue;
            }

            var cells = line.Origins.Find(placed => placed.Start == start)?.Cells ?? [];
            var latest = paid - origin.At(origin.Through - timeline.Step);
            var words = new Words(check.Heading);
            var (isYear, isSum) = (words.Has("incurrentyear*"), words.Has("sumofyears*"));

            // Each cell may have been rounded on its own.
            var rounding = ((cells.Count + 1) / 2m / (decimal)Math.Pow(10, check.Amount.Scale)) + Math.Abs(paid * 1e-12m);
            bool Is(decimal? amount) => amount is { } value && Math.Abs(value - check.Amount) <= rounding;
            if (isYear ? Is(latest) : Is(paid) || (!isSum && (Is(latest) || Is(cells.Sum(cell => cell.Sum)))))
            {
                continue;
            }

            if (isYear || isSum)
            {
                faults.Add(
                    check.Place,
                    $"{Faults.Quote(check.Heading)} is {check.Amount}, but the amounts of origin {origin.Label} "
                        + $"give {(isYear ? latest : paid)}. Correct the row, or check --cumulative and --incremental.");
            }

            differing.Add(check.Place.ToString());
        }

        return differing.Count == 0 ? [] :
        [
            Notice.Warning("total-differs", "The file's own figure for an origin is not what its amounts give. Check the row.")
                .At(differing) with { Cells = [] },
        ];
    }
}
