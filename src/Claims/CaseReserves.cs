using ReserveRisk.Engine;

namespace ReserveRisk.Claims;

internal static class CaseReserves
{
    /// <summary>Of all origins together; null unless every origin's are known.</summary>
    /// <param name="data">The line's claims.</param>
    /// <param name="date">The valuation date, or null for the data's own last diagonal.</param>
    public static double? At(ClaimsData data, DateOnly? date)
    {
        static double? Latest(Triangle triangle) => Enumerable.Range(0, triangle.Origins.Count)
            .Aggregate((double?)(triangle.Prior?.Paid ?? 0), (sum, origin) => sum + triangle.Row(origin)[^1]);

        return data.Open is not null && QuarterEnd.TriangleAt(data, date, Measure.Incurred).Value is { Paid: { } paid } incurred
            ? Latest(incurred.Triangle) - Latest(paid.Triangle)
            : null;
    }
}
