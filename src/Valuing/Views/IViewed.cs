using System.Text.Json;
using ReserveRisk.Claims;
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
    // Another system's maths library can move the last digits, and so the digest.
    private const double Rounding = 1e-9;

    public static RiskView? In(this IViewed result, ViewKind view) => view switch
    {
        ViewKind.Discounted => result.Discounted,
        ViewKind.Ceded => result.Ceded,
        ViewKind.Net => result.Net,
        _ => result.NetDiscounted,
    };

    public static bool HasViews(this IViewed result) => (result.Discounted ?? result.Net) is not null;

    public static bool IsDiscounted(this ViewKind view) => view is ViewKind.Discounted or ViewKind.NetDiscounted;

    /// <summary>As an option spells it.</summary>
    public static string Name(this ViewKind view) => JsonNamingPolicy.KebabCaseLower.ConvertName($"{view}");

    /// <summary>From an option's spelling or JSON's; null if there is no name.</summary>
    /// <exception cref="BadInputException">No view has the name.</exception>
    public static ViewKind? Named(string? name)
    {
        var all = Enum.GetValues<ViewKind>();
        var named = all.Where(view => name == view.Name() || name == ResultJson.Name(view)).ToList();
        if (name is not null && named.Count == 0)
        {
            throw new BadInputException($"The view must be one of: {string.Join(", ", all.Select(Name))}.");
        }

        return name is null ? null : named[0];
    }

    /// <summary>A view's vectors, drawn again; null unless they give the stored digest, or else the stored figures.</summary>
    public static SimulatedPaths? PathsAsIn(this RiskViews drawn, IViewed stored, ViewKind view)
    {
        if (stored.In(view) is not { Cdr: { } cdr } then || drawn.Paths(view) is not { } paths)
        {
            return null;
        }

        if (paths.Digest() == then.Digest)
        {
            return paths;
        }

        var now = drawn.Summarise(view)!;
        double?[] gaps =
            [now.BestEstimate - then.BestEstimate, now.Scr - then.Scr, now.Cdr!.Mean - cdr.Mean, now.Cdr.Sd - cdr.Sd];
        var size = Math.Abs(then.BestEstimate) + cdr.Sd;
        return gaps.All(gap => Math.Abs(gap!.Value) <= Rounding * size) ? paths : null;
    }
}
