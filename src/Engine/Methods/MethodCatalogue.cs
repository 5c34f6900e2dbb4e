namespace ReserveRisk.Engine;

/// <summary>Every method, with what it honours and its samplers. A method that has no entry does not run.</summary>
internal sealed class MethodCatalogue(params IReadOnlyList<MethodEntry> entries)
{
    private static readonly SetAside FirstYearOnly = new(Choice.LaterYears, Notice.Warning(
        "one-year-only",
        "This method simulates the first year only. Later years need the recursive bootstrap, "
        + "as the official method or as a challenger."));

    private static readonly SetAside OwnProcessError = new(Choice.SkewedProcessError, Notice.Warning(
        "own-process-error", "This method has its own process error. The chosen law applies to the recursive bootstrap alone."));

    private static readonly SetAside OwnVariances = new(Choice.PooledVariances, Notice.Warning(
        "own-variances", "This method estimates its own variances from the latest triangle, so its paths are not pooled."));

    public static MethodCatalogue Standard { get; } = new(
        Recursive(),
        Glm(Method.Glm, new GlmVariant(GlmDiagonal.Gamma, GlmTriangle.Pseudo)),
        Glm(Method.GlmImproved, new GlmVariant(GlmDiagonal.Resampled, GlmTriangle.Pseudo)),
        Glm(Method.GlmReserving, new GlmVariant(GlmDiagonal.Gamma, GlmTriangle.Real)),
        Bayesian(),
        Calibrated());

    /// <exception cref="InvalidOperationException">The method has no entry, which is a bug.</exception>
    public MethodEntry this[Method method] =>
        Find(method) ?? throw new InvalidOperationException($"The method {method} has no entry in the catalogue.");

    public MethodEntry? Find(Method method) => entries.SingleOrDefault(entry => entry.Method == method);

    private static MethodEntry Recursive() => new(
        Method.Recursive,
        new MethodScope
        {
            Honours =
            [
                Choice.Tail, Choice.ExcludedLinks, Choice.LinkRules, Choice.PriorUltimates, Choice.LogLinearSigma,
                Choice.PartYear, Choice.OneSourceOfError, Choice.LaterYears, Choice.SkewedProcessError, Choice.PooledVariances,
                Choice.SelectedFactors, Choice.BookedScaling, Choice.IncurredClaims,
            ],
        },
        new Dictionary<int, ModelFitter> { [1] = (projection, options, _) => RecursiveYears.Fit(projection, options) });

    private static MethodEntry Glm(Method method, GlmVariant variant) => new(
        method,
        new MethodScope
        {
            Honours = [Choice.Tail, Choice.PartYear, Choice.OneSourceOfError, Choice.BookedScaling],
            HasNoUseFor = [Choice.LogLinearSigma],
            SetsAside = [FirstYearOnly, OwnProcessError, OwnVariances],
        },
        new Dictionary<int, ModelFitter> { [1] = (projection, options, _) => GlmBootstrap.Fit(variant, projection, options) })
    {
        Limit = new KnownLimit(
            [Choice.ExcludedLinks, Choice.LinkRules, Choice.PriorUltimates],
            Reason: "models every increment",
            Remedy: "Use the recursive or the bayesian method, or value the line without them."),
    };

    private static MethodEntry Bayesian() => new(
        Method.Bayesian,
        new MethodScope
        {
            Honours =
            [
                Choice.Tail, Choice.ExcludedLinks, Choice.LinkRules, Choice.PriorUltimates, Choice.PartYear,
                Choice.OneSourceOfError, Choice.BookedScaling, Choice.IncurredClaims,
            ],
            HasNoUseFor = [Choice.LogLinearSigma],
            SetsAside = [FirstYearOnly, OwnProcessError, OwnVariances],
        },
        new Dictionary<int, ModelFitter> { [1] = BayesianChainLadder.Fit });

    private static MethodEntry Calibrated() => new(
        Method.Calibrated,
        new MethodScope
        {
            Honours =
            [
                Choice.Tail, Choice.ExcludedLinks, Choice.LinkRules, Choice.PriorUltimates, Choice.PartYear,
                Choice.OneSourceOfError, Choice.LaterYears, Choice.PooledVariances, Choice.SelectedFactors, Choice.BookedScaling,
                Choice.IncurredClaims,
            ],
            HasNoUseFor = [Choice.LogLinearSigma],
            SetsAside = [OwnProcessError],
        },
        new Dictionary<int, ModelFitter> { [1] = (projection, options, _) => CalibratedYears.Fit(projection, options) });
}
