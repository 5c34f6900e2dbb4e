using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;

namespace ReserveRisk.Valuing.Views;

/// <summary>
/// Draws the views of valued lines, since a result holds only their summaries. The back-test and the exports draw them on the
/// run's own terms. The bridge and the stresses change the request's curves, treaties or valuations first.
/// </summary>
/// <param name="Request">The lines and the company. Each valued line can load its claims and its valuation.</param>
/// <param name="Cancellation">Stops the work.</param>
internal sealed record ViewDrawing(ClosingRequest Request, CancellationToken Cancellation)
{
    // Past this, a line's valuation is dropped, and simulated again each time that it is needed.
    private const long MostBytesKept = 256L << 20;

    /// <summary>By a line's name, the extra inflation on its claims; none by default.</summary>
    public Func<string, ExtraInflation?> InflationOf { get; init; } = _ => null;

    /// <summary>Simulates each line once as far as memory allows, and adds up the very paths that it takes apart.</summary>
    public static ViewDrawing Of(ClosingRequest request, CancellationToken cancellation)
    {
        var linesKept = MostBytesKept / (3L * sizeof(double) * Math.Max(1, request.Settings.Simulations));
        ClosingLine Keeping(ClosingLine line, int index)
        {
            Valuation? kept = null;
            Valuation Load() => index < linesKept ? kept ??= line.LoadValuation!() : line.LoadValuation!();
            return line with { LoadValuation = Load, LoadPaths = () => Load().Paths! };
        }

        return new(request with { Lines = [.. request.Lines.Select(Keeping)] }, cancellation);
    }

    public Outcome<ViewTerms> TermsOf(string name)
    {
        var line = LineNamed(name);
        return LineViews.TermsOf(line.Result, line.Assumptions, line.LoadData()!, Request.Company)
            .Then(terms => Outcome.Of(terms with { Inflation = InflationOf(name) }));
    }

    public Outcome<CompanyTerms> TermsOfCompany()
    {
        var money = CompanyValuation.MoneyOf(Request).OrThrow();
        return CompanyViews.TermsOf(Request, money.Currency, Member.All(Request, money).OrThrow());
    }

    /// <param name="name">A valued line; null for the company.</param>
    public Outcome<RiskViews> Draw(string? name) => name is null
        ? TermsOfCompany().Then(OfCompany)
        : TermsOf(name).Then(terms => LineNamed(name).LoadValuation!().View(terms, Cancellation));

    private Outcome<RiskViews> OfCompany(CompanyTerms terms)
    {
        // Lines that cannot be added up have no total in any view, and the total's own notices say why.
        var sum = CompanyValuation.SumOf(Request, Cancellation);
        if (sum is null && Request.Settings.Simulations > 0)
        {
            return Outcome.Refused<RiskViews>();
        }

        var lines = terms.Lines.Select(line => line with { Terms = line.Terms with { Inflation = InflationOf(line.Name) } });
        return PortfolioViews.Of(sum?.Portfolio, [.. lines], terms.Covers, terms.Curve, Cancellation)
            .Then(views => Outcome.Of(views.Total));
    }

    private ClosingLine LineNamed(string name) => Request.Lines.Single(line => line.Result.Name == name);
}
