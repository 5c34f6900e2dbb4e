using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Pipeline.StoredData;

namespace ReserveRisk.Pipeline.Audit;

/// <summary>What an approver says for the record.</summary>
/// <param name="Overall">The reason for the approval. It also answers each finding that has no answer of its own.</param>
internal sealed record Reasons(string? Overall)
{
    /// <summary>Answers by a finding's key, or by a code for all findings of that kind.</summary>
    public IReadOnlyDictionary<string, string?> ByFinding { get; init; } = new Dictionary<string, string?>();

    /// <summary>The signer's words for the first page of the report.</summary>
    public string? Commentary { get; init; }

    /// <summary>Whether to give again the reasons that the last approval gave for the same standing judgements.</summary>
    public bool AsBefore { get; init; }

    /// <summary>
    /// Whether <see cref="ByFinding"/> lists all that the approver was shown. A finding that has arisen since is then unanswered.
    /// </summary>
    public bool OnlyThoseListed { get; init; }

    /// <summary>Null if the finding has no answer.</summary>
    public string? For(Finding finding, IReadOnlyDictionary<string, string> acceptedBefore)
    {
        if (OnlyThoseListed && !ByFinding.ContainsKey(finding.Key))
        {
            return null;
        }

        string?[] mostSpecificFirst =
        [
            ByFinding.GetValueOrDefault(finding.Key),
            OnlyThoseListed ? null : ByFinding.GetValueOrDefault(finding.Code),
            AsBefore ? acceptedBefore.GetValueOrDefault(finding.Key) : null,
            Overall,
        ];
        return mostSpecificFirst.Select(text => UserText.Optional(text, "reason")).FirstOrDefault(text => text is not null);
    }

    /// <summary>The keys that were typed and answer none of the findings.</summary>
    public IEnumerable<string> Unmatched(IReadOnlyList<Finding> findings) => OnlyThoseListed
        ? []
        : ByFinding.Keys.Where(key => !findings.Any(finding => finding.Key == key || finding.Code == key));
}
