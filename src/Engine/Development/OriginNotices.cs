using static System.FormattableString;

namespace ReserveRisk.Engine;

/// <summary>Names the origins whose reserve is not the plain chain ladder's.</summary>
internal static class OriginNotices
{
    /// <summary>An origin with no data at all is left to <see cref="LatestDiagonal"/>.</summary>
    public static IEnumerable<Notice> OfNoReserve(IEnumerable<ProjectedOrigin> origins, Triangle triangle)
    {
        bool HasData(ProjectedOrigin origin) => origin.Row is not { } row || triangle.LastKnown(row) is not null;

        var notPositive = origins.Where(origin => origin is { Paid: <= 0, PriorUltimate: null } && HasData(origin));
        return Notice.Warning(
            "latest-not-positive", "An origin whose latest amount is at or below zero carries no chain-ladder reserve or risk.")
            .IfAny(Labels(notPositive));
    }

    public static IEnumerable<Notice> OfPriorUltimates(IEnumerable<ProjectedOrigin> origins, BornhuetterFerguson? settings)
    {
        if (settings is null)
        {
            return [];
        }

        var reserved = origins.Where(origin => origin.PriorUltimate is not null).ToList();
        var unpaid = reserved.Where(origin => origin.Paid <= 0);
        string[] unused = [.. settings.PriorUltimates.Keys.Except(Labels(reserved))];
        return [
            .. Notice.Info(
                "bornhuetter-ferguson", "These origins are reserved by Bornhuetter-Ferguson, from their prior ultimates.")
                .IfAny(Labels(reserved)),
            .. Notice.Warning("priors-unused", "These origins are empty or past the last age for a prior, so theirs is not used.")
                .IfAny(unused),
            .. Notice.Info("prior-sets-payments",
                "The chain ladder cannot develop an origin that has paid nothing, so its payments are simulated from its prior.")
                .IfAny(Labels(unpaid))];
    }

    public static Notice OfPartYear(ProjectedOrigin origin, double share) => new Notice(
        "newest-origin-part-year",
        origin.Scale > 0 ? Severity.Info : Severity.Warning,
        Invariant($"Only {share * 100:0.##}% of the newest origin's ultimate is taken to have occurred, so its reserve and ")
        + Invariant($"payments are multiplied by {origin.Scale:0.####}, and its errors by {origin.RiskScale:0.####}. ")
        + "This is an approximation.").At([origin.Label]);

    public static IEnumerable<Notice> OfElapsedTail(IEnumerable<ProjectedOrigin> origins, TailFactor tail) =>
        Notice.Info("tail-elapsed", "Origins past the last age carry only the part of the tail that has not yet elapsed.")
            .IfAny(Labels(origins.Where(origin => tail.ShareLeftAfter(origin.YearsPastLastAge) != 1)));

    private static string[] Labels(IEnumerable<ProjectedOrigin> origins) => [.. origins.Select(origin => origin.Label)];
}
