namespace ReserveRisk.Engine;

/// <summary>Each future year's SCR, for a line whose priors or link rules the closed-form run-off cannot follow.</summary>
internal static class SimulatedRunOff
{
    // Only the ratios between the years are used. On this many paths each has a Monte Carlo error of about 2%.
    private const int MostPaths = 32 * PathBlock.Size;

    public static Outcome<IReadOnlyList<double>> Of(
        Projection projection, SimulationOptions given, CancellationToken cancellation)
    {
        var years = Math.Max(1, projection.Fit.Columns.Count - projection.Origins[^1].Age);
        var options = given with { Method = Method.Recursive, Count = Math.Min(given.Count, MostPaths), Years = years };
        return MethodCatalogue.Standard[Method.Recursive].Fit(projection, options, cancellation).Then(model =>
        {
            var sample = BlockRunner.Run(projection, options, years, model.NewSampler, progress: null, cancellation);
            List<double> scrs = [];
            foreach (var year in sample.Years)
            {
                var moments = SampleMoments.Of(year.Cdr.Span);
                if (!moments.IsFinite)
                {
                    return Outcome.Refused<IReadOnlyList<double>>(Overflow.Notice);
                }

                scrs.Add(Math.Max(0, PathSummary.ScrOf(year.Cdr).Scr + moments.Mean));
            }

            return Outcome.Of<IReadOnlyList<double>>(scrs);
        });
    }
}
