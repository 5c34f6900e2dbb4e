using ReserveRisk.Claims;
using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Lines;

/// <summary>Sets a line's booked reserve against the model's, and says whether the line may be scaled to it.</summary>
internal static class Reconciliation
{
    public const string WaitingCode = "waiting-for-booked-reserve";
    public const string GapCode = "booked-reserve-gap";
    public const string ConflictCode = "booked-reserve-conflict";

    /// <summary>As a share of the booked reserve.</summary>
    public const double LargeGap = 0.1;

    private const string NotComparableCode = "booked-not-comparable";

    /// <summary>The assumptions with the scaling that the request asks for. Only this date's booked reserve will do.</summary>
    public static Outcome<Assumptions> AddTo(Assumptions assumptions, LineRequest request, DatedTriangle dated)
    {
        if (request.Assumptions.Scale is not { } scaling)
        {
            return Outcome.Of(assumptions);
        }

        if (request.Data.Measure == Measure.Incurred)
        {
            return Outcome.Refused<Assumptions>(Notice.Error(
                NotComparableCode,
                "On incurred amounts alone the model's reserve lacks the case reserves, so it cannot be scaled to the booked "
                + "one. Supply the payments too."));
        }

        if (request.Booked is { } booked && booked.IsFor(dated.ValuationDate))
        {
            return Outcome.Of(assumptions with { Booked = new(booked.Amount, scaling) });
        }

        var known = request.Booked switch
        {
            null => "it has none",
            { Date: null } => "the one that it has is not dated",
            { Date: var date } => $"its newest is that of {date:O}",
        };
        var wanted = dated.ValuationDate is { } day ? $"the one at {day:O}" : "one";
        return Outcome.Refused<Assumptions>(Notice.Error(
            WaitingCode, $"The line is to be scaled to its booked reserve, but {known}. It waits until you give {wanted}."));
    }

    /// <summary>A valued line's result, with the model's best estimate beside any booked reserve.</summary>
    public static LineResult Of(LineResult line, Valuation valuation, Scaling? scaling)
    {
        if (line.Booked is not { } booked)
        {
            return line;
        }

        line = line with { ModelBestEstimate = valuation.ModelBestEstimate, Scale = scaling };
        if (line.LacksCaseReserves)
        {
            return With(line, Notice.Warning(
                NotComparableCode,
                "On incurred amounts alone the model's reserve lacks the case reserves, so it is not set against the booked "
                + "one. Supply the payments too."));
        }

        // The total says that the figure is stale.
        if (booked.Date < line.ValuationDate && !booked.IsFor(line.ValuationDate))
        {
            return line;
        }

        var gap = valuation.ModelBestEstimate - booked.Amount;
        return With(line with { BookedGap = gap }, Verdict(booked.Amount, valuation.ModelBestEstimate, scaling));
    }

    private static LineResult With(LineResult line, Notice notice) => line with { Notices = [.. line.Notices, notice] };

    private static Notice Verdict(double booked, double model, Scaling? scaling)
    {
        var size = Math.Abs(model - booked);
        var distance = Figures.Share(size, booked) is { } share ? Figures.Percent(share) : Figures.Amount(size);
        var comparison = $"The model's reserve of {Figures.Amount(model)} is {distance} {(model < booked ? "below" : "above")} "
            + $"the booked {Figures.Amount(booked)}.";
        if (size <= LargeGap * booked)
        {
            return Notice.Info("booked-reserve-reconciled", comparison);
        }

        var advice = scaling is null
            ? "So the SCR is that of other reserves than those held. Explain the gap, select factors, or scale the line."
            : "Scaling closes the gap, but does not explain it, and the SCR allows nothing for the booked reserve being wrong.";
        return Notice.Warning(GapCode, $"{comparison} {advice} Check first that both are undiscounted, and on one basis.");
    }
}
