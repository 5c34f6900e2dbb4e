using ReserveRisk.Engine;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Valuing.Capital;

/// <summary>
/// Runs the joint residual bootstrap beside the copula. Whatever stops it leaves a notice, and the total stands.
/// </summary>
internal static class JointChallenge
{
    // Its time grows with the square of the lines, and it holds a vector for each.
    private const int MostLinesByDefault = 12, MostLines = 100;
    private const long MostValues = 1L << 25;

    public static Outcome<JointResidualResult> Of(
        ClosingRequest request, IReadOnlyList<Member> members, ModelSum sum, CancellationToken cancellation)
    {
        var (lines, wanted) = (sum.Lines, request.Company.JointResiduals);
        if (wanted == false || lines.Count < 2 || sum.Portfolio is not { } copula)
        {
            return Outcome.Refused<JointResidualResult>();
        }

        if (Obstacle(lines, wanted == true, request.Settings.Simulations) is { } obstacle)
        {
            return Skipped(obstacle);
        }

        var fits = lines.Select(line => (Line: line.ToPortfolioLine(), Fit: ChainLadderOf(line))).ToList();
        if (fits.Find(each => each.Fit is null).Line is { } unfitted)
        {
            return Skipped($"The chain ladder alone cannot value {unfitted.Name}.");
        }

        var outcome = JointResiduals.Of([.. fits.Select(each => (each.Line, each.Fit!))], request.Options, cancellation);
        if (outcome.Value is not ({ Summary: var summary } joint, var cells))
        {
            return Skipped(outcome.Notices[^1].Message);
        }

        var pairs = lines.SelectMany((first, index) => lines.Skip(index + 1).Select(second =>
            new LinePair(first.Name, second.Name, joint.Correlation(first.Name, second.Name),
                copula.Correlation(first.Name, second.Name))));
        var fallback = members.Where(member => member.IsFallback).Sum(member => member.Scr ?? 0);
        return Outcome.Of(new JointResidualResult(
            summary.Scr + fallback, summary.ScrStandardError, new Moments(summary.Cdr.Mean, summary.Cdr.Sd), cells, [.. pairs]));

        Outcome<JointResidualResult> Skipped(string cause) => Outcome.Refused<JointResidualResult>(new Notice(
            "joint-residuals-skipped",
            wanted == true ? Severity.Warning : Severity.Info,
            $"Residuals were not resampled jointly. {cause}"));
    }

    private static string? Obstacle(IReadOnlyList<Member> lines, bool isAskedFor, int paths) =>
        lines.Count > MostLines ? $"The limit is {MostLines} lines."
        : lines.Count > MostLinesByDefault && !isAskedFor ? $"With more than {MostLinesByDefault} lines it must be asked for."
        : (long)lines.Count * paths > MostValues ? $"The limit is {MostValues:N0} paths over all lines."
        : lines.DistinctBy(line => (line.Result.ValuationDate, (line.Snapshot.Dated.FirstAgeMonths - 1) / 12)).Count() > 1
            ? "The triangles do not start in one development year and end on one diagonal."
        : null;

    // The line's own exclusions, tail and pooling, without the rules that the joint bootstrap does not follow.
    private static Valuation? ChainLadderOf(Member line)
    {
        var assumptions = new Assumptions
        {
            ExcludedLinks = line.Result.Triangle?.LinksLeftOut ?? [],
            SelectedFactors = line.Result.SelectedFactors ?? [],
            Tail = line.Result.Tail is { } tail and not (1, 0) ? GivenTail.Like(tail) : null,
            Paid = line.Snapshot.Projected.Paid?.Triangle,
            NewestOriginShare = line.Snapshot.NewestOriginShare,
            PooledWith = line.Result.VarianceEstimates is { } estimates
                ? new Pooling(line.Line.LoadData()!, line.Snapshot.Dated).AsIn(estimates)
                : [],
        };
        return assumptions.Faults().Any()
            ? null
            : Valuation.Of(line.Snapshot.Projected.Triangle, assumptions, new SimulationOptions { Count = 0 }).Value;
    }
}
