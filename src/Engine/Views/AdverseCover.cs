namespace ReserveRisk.Engine;

/// <summary>
/// An adverse development cover. It pays min(limit, max(0, X − attachment)), where X is what has been paid since it started,
/// plus BE(I) today, or plus the year's payments and BE(I+1) on a path. X is undiscounted, and net of quota shares.
/// </summary>
/// <param name="Attachment">Where the layer starts.</param>
/// <param name="Limit">The most that it pays.</param>
public sealed record AdverseCover(double Attachment, double Limit)
{
    /// <summary>By the origin's label, the share of it that is covered, which is usually 1. By default every origin is.</summary>
    public IReadOnlyDictionary<string, double>? Origins { get; init; }

    /// <summary>What has been paid on its origins since it started, net of quota shares.</summary>
    public double PaidSinceStart { get; init; }

    /// <summary>What is wrong with it whatever the triangle, each with its remedy.</summary>
    public IEnumerable<string> Faults()
    {
        if (Attachment is not (>= 0 and <= Triangle.MaxAmount) || Limit is not (> 0 and <= Triangle.MaxAmount))
        {
            yield return "A cover's attachment must be an amount from 0 to 1e18, and its limit one above 0.";
        }

        if (!double.IsFinite(PaidSinceStart) || Origins?.Values.Any(share => share is not (>= 0 and <= 1)) == true)
        {
            yield return "What a cover has counted must be a number, and its share of each origin must be from 0 to 1.";
        }
    }

    internal double ShareOf(string origin) => Origins?.GetValueOrDefault(origin) ?? 1;

    internal double Recovery(double sinceToday) => Math.Min(Limit, Math.Max(0, PaidSinceStart + sinceToday - Attachment));

    internal bool Overlaps(AdverseCover other)
    {
        const double Whole = 1 + 1e-9;
        var named = (Origins ?? other.Origins)?.Keys;
        var sharesOrigins = named is null || named.Any(origin => ShareOf(origin) + other.ShareOf(origin) > Whole);
        return sharesOrigins && Attachment < other.Attachment + other.Limit && other.Attachment < Attachment + Limit;
    }
}

/// <summary>An <see cref="AdverseCover"/> on the sum of several lines, in the total's currency and unit.</summary>
/// <param name="Attachment">Where the layer starts.</param>
/// <param name="Limit">The most that it pays.</param>
/// <param name="Lines">What it covers of each.</param>
public sealed record SharedCover(double Attachment, double Limit, IReadOnlyList<CoveredLine> Lines);

/// <summary>What a <see cref="SharedCover"/> covers of one line.</summary>
/// <param name="Name">The line's name.</param>
public sealed record CoveredLine(string Name)
{
    /// <summary>See <see cref="AdverseCover.Origins"/>.</summary>
    public IReadOnlyDictionary<string, double>? Origins { get; init; }

    /// <summary>See <see cref="AdverseCover.PaidSinceStart"/>. It is in the line's own money.</summary>
    public double PaidSinceStart { get; init; }
}
