using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Views;

/// <summary>A line's or the company's result, with the views that were asked for. The others are null.</summary>
internal interface IViewed
{
    RiskView? Discounted { get; }

    RiskView? Ceded { get; }

    RiskView? Net { get; }

    RiskView? NetDiscounted { get; }
}

internal static class Viewed
{
    public static RiskView? In(this IViewed result, ViewKind view) => view switch
    {
        ViewKind.Discounted => result.Discounted,
        ViewKind.Ceded => result.Ceded,
        ViewKind.Net => result.Net,
        _ => result.NetDiscounted,
    };

    public static bool HasViews(this IViewed result) => (result.Discounted ?? result.Net) is not null;
}
