using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Capital;

/// <summary>The standard formula in place of the model, for a line that the model refuses.</summary>
internal static class Fallback
{
    public const string OnCaseReservesCode = "fallback-on-case-reserves";

    /// <summary>The line with its charge. If it is refused, a warning says what it lacks.</summary>
    public static Outcome<Member> Of(ClosingRequest request, Member line)
    {
        Notice On(Notice notice) => notice with { Cells = [line.Name] };
        if (Obstacle(line) is { } obstacle)
        {
            return Outcome.Refused<Member>(
                On(Notice.Warning("fallback-unavailable", $"{line.Name} cannot fall back to the standard formula. {obstacle}")));
        }

        var charge = StandardFormula.Of([new(request.Parameters(line.Segment!.Value), line.BestEstimate)]).Charge;
        var volume = line.BookedReserve is null ? "case reserves" : "booked reserve";
        List<Notice> notices =
        [
            Notice.Warning(
                "standard-formula-fallback",
                $"The model refused {line.Name}. The standard formula on its {volume} of {Figures.Amount(line.BestEstimate)} "
                + $"gives {Figures.Amount(charge)}, which stands in for its SCR and is added undiversified. It is in no vector."),
        ];
        if (line.BookedReserve is null)
        {
            notices.Add(Notice.Warning(
                OnCaseReservesCode,
                $"{line.Name} has no booked reserve, so its case reserves stand in. They leave out the claims that are yet to be "
                + "reported, so the charge is likely to be too low. Give its booked reserve."));
        }

        return Outcome.Of(line with { Scr = request.Settings.Simulations > 0 ? charge : null }, notices.Select(On));
    }

    private static string? Obstacle(Member line)
    {
        // Only the model's refusal of a triangle counts: late or unreadable data is no reason to change the method.
        if (line.Result.Triangle is null)
        {
            return "Its data gives no triangle, so the model was never asked. Mend the data first.";
        }

        if (line.Segment is null)
        {
            return "Give it a segment.";
        }

        if (line.FallbackReserve is not null)
        {
            return null;
        }

        var whose = line.Result.MergedLines is null ? "its booked reserve" : "the booked reserve of each line in it";
        return $"It has no booked reserve by the valuation date, and no case reserves above zero. Give {whose}, even if that is "
            + "zero.";
    }
}
