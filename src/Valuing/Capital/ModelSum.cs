using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Capital;

/// <summary>The simulated lines added up. One line in the company's own money is its own total, and has no portfolio.</summary>
internal sealed record ModelSum(IReadOnlyList<Member> Lines, PathSummary Summary, SimulatedPaths Paths, Portfolio? Portfolio)
{
    /// <summary>The Engine's code for correlations that do not fit the lines.</summary>
    public const string UnusableCode = "correlation-unusable";

    public static Outcome<ModelSum> Of(ClosingRequest request, IReadOnlyList<Member> members, CancellationToken cancellation)
    {
        Member[] lines = [.. members.Where(member => member.Result.Simulation is not null)];
        return lines is [{ Conversion: 1, Result.Simulation: { } own } only]
            ? Outcome.Of(new ModelSum(lines, own, only.Line.LoadPaths(), null))
            : Portfolio.Of(
                lines.Select(line => line.ToPortfolioLine()), request.Company.Dependence, request.Options, cancellation)
                .Then(portfolio => Outcome.Of(new ModelSum(lines, portfolio.Summary, portfolio.Paths, portfolio)));
    }

    /// <summary>The SCR that <see cref="Of"/> would give.</summary>
    public static Outcome<PortfolioScr> ScrOf(
        ClosingRequest request, IReadOnlyList<Member> members, CancellationToken cancellation)
    {
        Member[] lines = [.. members.Where(member => member.Result.Simulation is not null)];
        return lines is [{ Conversion: 1, Result.Simulation: { } own }]
            ? Outcome.Of(new PortfolioScr(own.Scr, own.ScrStandardError))
            : PortfolioScr.Of(
                lines.Select(line => line.ToPortfolioLine()), request.Company.Dependence, request.Options, cancellation);
    }
}
