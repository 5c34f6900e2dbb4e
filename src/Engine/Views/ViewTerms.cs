using System.Collections.ObjectModel;

namespace ReserveRisk.Engine;

/// <summary>What makes a line's other views: a curve, quota shares and covers. They apply in that order.</summary>
public sealed record ViewTerms
{
    /// <summary>Today's curve, for the discounted views; none by default.</summary>
    public SpotCurve? Curve { get; init; }

    /// <summary>The part ceded of each origin that <see cref="QuotaShares"/> does not name; none by default.</summary>
    public double? QuotaShare { get; init; }

    /// <summary>By the origin's label, the part of it that is ceded.</summary>
    public IReadOnlyDictionary<string, double> QuotaShares { get; init; } = ReadOnlyDictionary<string, double>.Empty;

    /// <summary>Each applies to what the quota shares leave, whatever the others pay.</summary>
    public IReadOnlyList<AdverseCover> Covers { get; init; } = [];

    /// <summary>Raises the claims before they are ceded or discounted, so that covers pay for it too; none by default.</summary>
    public ExtraInflation? Inflation { get; init; }

    internal bool Cedes => QuotaShare is not null || QuotaShares.Count > 0 || Covers.Count > 0;

    /// <summary>What is wrong with these terms whatever the triangle, each with its remedy.</summary>
    public IEnumerable<string> Faults()
    {
        if (QuotaShares.Values.Append(QuotaShare ?? 0).Any(share => share is not (>= 0 and <= 1)))
        {
            yield return "A quota share must be from 0 to 1. Write 30% as 0.3.";
        }

        foreach (var fault in Covers.SelectMany(cover => cover.Faults()).Distinct().Concat(Inflation?.Faults() ?? []))
        {
            yield return fault;
        }

        if (Covers.Index().Any(first => Covers.Skip(first.Index + 1).Any(first.Item.Overlaps)))
        {
            yield return "Two covers would pay for the same loss. Give them other origins, or layers that do not overlap.";
        }
    }

    internal double CededShareOf(string origin) => QuotaShares.GetValueOrDefault(origin, QuotaShare ?? 0);
}
