namespace ReserveRisk.Engine;

/// <summary>Why a link takes no part in the fit.</summary>
public enum MaskCause
{
    /// <summary>It is among <see cref="Assumptions.ExcludedLinks"/>.</summary>
    Excluded,

    /// <summary>A cell at one of its ends is missing.</summary>
    MissingEnd,

    /// <summary>It starts below zero.</summary>
    FromNegative,

    /// <summary>By <see cref="LinkRules.KeepLatest"/>.</summary>
    NotLatest,

    /// <summary>By <see cref="LinkRules.DropHighest"/>.</summary>
    Highest,

    /// <summary>By <see cref="LinkRules.DropLowest"/>.</summary>
    Lowest,

    /// <summary>By <see cref="LinkRules.ResidualLimit"/>.</summary>
    Residual,
}

/// <summary>A link that takes no part in the fit.</summary>
/// <param name="Link">Which.</param>
/// <param name="Cause">Why.</param>
/// <param name="IsFuture">Whether it is yet to be observed. It will be paid, but will not move its column's factor.</param>
public sealed record MaskedLink(Link Link, MaskCause Cause, bool IsFuture);

/// <summary>
/// Which links count in their column. Every sum over a column goes through this mask, so a link is in all formulas or in
/// none. It covers future links too: one that is masked is still paid, but will not move its column's factor.
/// </summary>
internal sealed class LinkMask
{
    private readonly MaskCause?[,] causes;
    private readonly LinkMask? beforeRules;

    private LinkMask(MaskCause?[,] causes, LinkMask? beforeRules) => (this.causes, this.beforeRules) = (causes, beforeRules);

    public bool Counts(int origin, int age) => causes[origin, age] is null;

    /// <summary>The mask of the data and the exclusions alone, from which the rules choose again each year.</summary>
    public LinkMask BeforeRules() => beforeRules ?? this;

    public LinkMask With(IEnumerable<(int Origin, int Age, MaskCause Cause)> dropped)
    {
        var extended = (MaskCause?[,])causes.Clone();
        foreach (var (origin, age, cause) in dropped)
        {
            extended[origin, age] = cause;
        }

        return new LinkMask(extended, this);
    }

    public IEnumerable<MaskedLink> Links(Triangle triangle)
    {
        for (var origin = 0; origin < causes.GetLength(0); origin++)
        {
            for (var age = 0; age < causes.GetLength(1); age++)
            {
                if (causes[origin, age] is { } cause)
                {
                    yield return new MaskedLink(Link.At(triangle, origin, age), cause, age >= triangle.LatestAge(origin));
                }
            }
        }
    }

    public static Outcome<LinkMask> Of(Triangle triangle, IEnumerable<Link> exclusions)
    {
        var excluded = exclusions.ToLookup(link => link.Origin, link => link.From);
        var causes = new MaskCause?[triangle.Origins.Count, triangle.Ages.Count - 1];
        for (var origin = 0; origin < triangle.Origins.Count; origin++)
        {
            var excludedAges = excluded[triangle.Origins[origin]].ToHashSet();
            for (var age = 0; age < triangle.Ages.Count - 1; age++)
            {
                var isExcluded = excludedAges.Contains(triangle.Ages[age]);
                causes[origin, age] = isExcluded ? MaskCause.Excluded : CauseInData(triangle, origin, age);
            }
        }

        const string LeftOut = "left out of the factors, their variances and the residuals.";
        var mask = new LinkMask(causes, null);
        var cells = mask.Links(triangle).ToLookup(masked => masked.Cause, masked => masked.Link.ToString());
        return Outcome.Of(mask, [
            .. Notice.Info("link-excluded", $"Excluded links are {LeftOut}").IfAny([.. cells[MaskCause.Excluded]]),
            .. Notice.Warning("link-missing-end", $"Links with a missing cell at either end are {LeftOut}")
                .IfAny([.. cells[MaskCause.MissingEnd]]),
            .. Notice.Warning("link-from-negative", $"Links that start below zero are {LeftOut}")
                .IfAny([.. cells[MaskCause.FromNegative]])]);
    }

    private static MaskCause? CauseInData(Triangle triangle, int origin, int age)
    {
        var isFuture = age >= triangle.LatestAge(origin);
        if (isFuture)
        {
            return null;
        }

        if (triangle[origin, age] is not { } start || triangle[origin, age + 1] is null)
        {
            return MaskCause.MissingEnd;
        }

        return start < 0 ? MaskCause.FromNegative : null;
    }
}
