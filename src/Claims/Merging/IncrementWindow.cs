namespace ReserveRisk.Claims.Merging;

/// <summary>Where the increments of a file begin. Its cumulative amounts count only what was paid from there on.</summary>
/// <param name="First">The first valuation for which the file has a row.</param>
/// <param name="StepIsKnown">False for a lone diagonal whose date does not say how long a period it closes.</param>
/// <param name="Since">The month from which the user says that the file holds every payment.</param>
/// <param name="ArePayments">Whether the rows are single payments, which might be only some of their periods'.</param>
internal sealed record IncrementWindow(Month First, bool StepIsKnown, Month? Since, bool ArePayments);
