using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Capital;

/// <summary>The triangles of a segment's lines added cell by cell, in the company's currency and unit.</summary>
internal sealed record SegmentTriangle(Triangle Triangle, double NewestOriginShare)
{
    /// <summary>Of a refusal, whose message reads as a requirement that a USP method fails.</summary>
    public const string UnusableCode = "usp-requirement-unmet";

    public static Outcome<SegmentTriangle> Of(IReadOnlyList<Member> lines)
    {
        if (lines.DistinctBy(line => (line.Result.ValuationDate, line.Snapshot.Dated.FirstAgeMonths)).Count() > 1)
        {
            return Refused("It needs one triangle for the segment, and the lines' origin years or ages do not match.");
        }

        var parts =
            lines.Select(line => (line.Conversion, line.Snapshot.Dated.Triangle, line.Snapshot.NewestOriginShare)).ToList();
        var youngest = parts.MinBy(part => Newest(part.Triangle));
        var (oldest, ages) = (parts.Max(part => part.Triangle.YearsBack(0)), parts.Max(part => part.Triangle.Ages.Count));
        double?[] Row(int back) => [.. Enumerable.Range(0, Math.Min(ages, back + 1))
            .Select(age => parts.Aggregate((double?)0, (sum, part) => sum + (part.Conversion * At(part.Triangle, back, age))))];

        double?[][] rows = [.. Enumerable.Range(0, oldest - Newest(youngest.Triangle) + 1).Select(row => Row(oldest - row))];
        if (rows.Length > Triangle.MaxSize || rows.Any(row => row.Any(cell => Math.Abs(cell ?? 0) > Triangle.MaxAmount)))
        {
            return Refused("It needs one triangle for the segment, and the lines' sum is past the limits of a triangle.");
        }

        var labels = parts.Find(part => part.Triangle.Origins.Count == rows.Length && part.Triangle.Ages.Count == ages).Triangle;
        var shorter = lines.Where(line =>
            line.Snapshot.Dated.Triangle is var own && (own.Origins.Count < rows.Length || own.Ages.Count < ages)).ToList();
        var summed = Triangle.FromCells(rows, labels?.Origins, labels?.Ages, prior: null);
        return Outcome.Of(
            new SegmentTriangle(summed.WithFirstAge(lines[0].Snapshot.Dated.FirstAgeMonths), youngest.NewestOriginShare),
            shorter.Count == 0 ? [] : [Notice.Info(
                    "segment-triangle-padded",
                    "In the segment's triangle, a line is zero in origin years that it lacks, and settled after its last age.")
                .At(shorter.Select(line => line.Name))]);
    }

    private static int Newest(Triangle triangle) => triangle.YearsBack(triangle.Origins.Count - 1);

    private static double? At(Triangle triangle, int yearsBack, int age) =>
        triangle.YearsBack(0) - yearsBack is var origin && origin >= 0 && origin < triangle.Origins.Count
            ? triangle[origin, Math.Min(age, triangle.Ages.Count - 1)]
            : 0;

    private static Outcome<SegmentTriangle> Refused(string cause) =>
        Outcome.Refused<SegmentTriangle>(Notice.Error(UnusableCode, cause));
}
