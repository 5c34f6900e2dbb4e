using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Lines;

internal enum BookedOrigin
{
    /// <summary>Given for this valuation alone, as on the command line.</summary>
    Given,
    Configuration,
    File,
    Query,
}

/// <summary>The newest booked reserve that a line has by its valuation date, in the line's own money.</summary>
/// <param name="Amount">Undiscounted.</param>
/// <param name="Date">When it was booked; null if that is not stated.</param>
/// <param name="Source">Where it came from.</param>
internal sealed record BookedFigure(double Amount, DateOnly? Date, BookedOrigin Source) : IDated
{
    public static BookedFigure? Configured(LineBooks? books, DateOnly? date) =>
        Dated.InForce(books?.BookedReserves ?? [], date) is { } booked
            ? new(booked.Amount, booked.Date, BookedOrigin.Configuration)
            : null;

    /// <summary>Whether a line may be scaled to it. A stored figure with no date could be any quarter's, so it may not.</summary>
    public bool IsFor(DateOnly? date) => Source == BookedOrigin.Given || (Date is not null && Date == date);
}
