using System.Data.Common;
using ReserveRisk.Pipeline.Configuration.Words;
using ReserveRisk.Pipeline.Review.Revaluing;
using ReserveRisk.Pipeline.Runs;

namespace ReserveRisk.Pipeline.Review.Judgements;

/// <summary>
/// The company's figures with a judgement less those without it, on the same random numbers and in the company's money.
/// </summary>
/// <param name="Key">Which judgement it is.</param>
/// <param name="Judgement">The same in words, for whoever reads the stored document.</param>
internal sealed record JudgementEffect(string Key, string Judgement)
{
    public const string Kind = "judgement-effects";

    /// <summary>Null if it cannot be had. The remark then says why.</summary>
    public double? Scr { get; init; }

    /// <summary>The Monte Carlo error of the effect on the SCR.</summary>
    public double? StandardError { get; init; }

    public double? BestEstimate { get; init; }

    public string? Remark { get; init; }

    public static string KeyOf(Clause clause) => Fingerprint.Of(clause.Key);

    public static JudgementEffect Of(Clause clause, string? remark) =>
        new(KeyOf(clause), $"{clause.Subject}: {clause.Words}") { Remark = remark };

    /// <summary>Null until they have been asked for and worked out. It reads no vector.</summary>
    public static IReadOnlyList<JudgementEffect>? Find(DbConnection db, long runId) =>
        RunAttachments.Find<JudgementEffect[]>(db, runId, Kind);
}
