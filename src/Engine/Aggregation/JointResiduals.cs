namespace ReserveRisk.Engine;

/// <summary>
/// Dependence at the level of the residuals, estimated from the triangles: a challenger to the copula. The triangles are
/// bootstrapped together, and each line's own paths are put in the order of its CDR there. The total therefore differs from the
/// copula's by the dependence alone, whatever method or rules made the lines' paths.
/// </summary>
/// <param name="Portfolio">The lines added up. Its correlations are those estimated from the residuals.</param>
/// <param name="CommonCells">The cells in which every line has a residual.</param>
public sealed record JointResiduals(Portfolio Portfolio, int CommonCells)
{
    /// <summary>
    /// Adds lines up as their residuals suggest, or refuses with the cause. It holds one vector a line in memory.
    /// </summary>
    /// <param name="lines">Each with its chain-ladder valuation. The triangles start at one age and end on one diagonal.</param>
    /// <param name="options">The number of paths that every line has, the seed, and the sources of error.</param>
    /// <param name="cancellation">Stops the work.</param>
    /// <exception cref="ArgumentException">The lines or the options have faults.</exception>
    public static Outcome<JointResiduals> Of(
        IReadOnlyList<(PortfolioLine Line, Valuation Valuation)> lines,
        SimulationOptions? options = null,
        CancellationToken cancellation = default)
    {
        options ??= new SimulationOptions();
        var sorted = Portfolio.Checked(lines.Select(each => each.Line), options, []);
        var names = Array.ConvertAll(sorted, line => line.Name);
        var projections = Array.ConvertAll(names, name => lines.First(each => each.Line.Name == name).Valuation.Projection);
        var refused = projections.SelectMany(line => JointBootstrap.Scope.Refused(line, options)).Distinct().ToList();
        if (refused.Count > 0)
        {
            var remedy = refused.Contains(Choice.PriorUltimates)
                ? "Give valuations with no priors."
                : $"It cannot honour {Choice.InWords(refused)}.";
            throw new ArgumentException($"The joint bootstrap is of the chain ladder. {remedy}", nameof(lines));
        }

        return CommonResiduals.Of(names, [.. projections.Select(projection => projection.Fit)]).Then(residuals =>
        {
            var factors = CorrelationRoot.Of(names, residuals.Correlation)
                ?? throw new InvalidOperationException("Correlations over the same cells must be positive semi-definite.");
            var cdrs = JointBootstrap.Run(projections, residuals, factors, options, cancellation);
            if (!cdrs.All(cdr => SampleMoments.Of(cdr).IsFinite))
            {
                return Outcome.Refused<JointResiduals>(Overflow.Notice);
            }

            double Correlation(PortfolioLine a, PortfolioLine b) =>
                residuals.Correlation(Array.IndexOf(names, a.Name), Array.IndexOf(names, b.Name));
            var structure = new Structure([new Cluster([.. sorted.Chunk(1)], cdrs)], [], Correlation)
            {
                Description = "Residuals resampled jointly, with correlated process errors",
            };
            return Portfolio.Of(sorted, structure, options, cancellation)
                .Then(portfolio => Outcome.Of(new JointResiduals(portfolio, residuals.Pools[0].Length)));
        });
    }
}
