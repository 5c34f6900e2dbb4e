namespace ReserveRisk.Engine;

/// <summary>One method's summary, and its vectors by future year.</summary>
internal sealed record Simulated(Method Method, Simulation Summary, IReadOnlyList<SimulatedPaths> Years);

/// <summary>The methods that gave a result, the official one first, and what became of each challenger.</summary>
internal sealed record Simulations(IReadOnlyList<Simulated> Results, IReadOnlyList<Challenger> Challengers);

/// <summary>Fits, runs and summarises the official method and its challengers, all in the same way.</summary>
internal static class Simulator
{
    public static Outcome<Simulations> Run(
        MethodCatalogue catalogue, Projection projection, SimulationOptions options, IProgress<double>? progress,
        CancellationToken cancellation)
    {
        if (options.Count == 0)
        {
            return Outcome.Of(new Simulations([], []));
        }

        var methods = options.Methods();
        Outcome<Simulated> RunOne(int index)
        {
            var stage = progress is null ? null : new Stage(progress, index, methods.Count);
            return Run(catalogue[methods[index]], projection, options, stage, cancellation);
        }

        return RunOne(0).Then(official =>
        {
            var others = Enumerable.Range(1, methods.Count - 1).Select(RunOne).ToList();
            Challenger[] challengers =
                [.. methods.Skip(1).Zip(others, (method, other) => new Challenger(method, other.Value?.Summary, other.Notices))];
            return Outcome.Of(
                new Simulations([official, .. others.Select(other => other.Value).OfType<Simulated>()], challengers),
                challengers.Where(challenger => challenger.Simulation is null).Select(challenger => Notice.Warning(
                    "challenger-refused",
                    $"The challenger {challenger.Method.Name()} has no result. {challenger.Notices[^1].Message}")));
        });
    }

    private static Outcome<Simulated> Run(
        MethodEntry entry, Projection projection, SimulationOptions options, IProgress<double>? progress,
        CancellationToken cancellation) => CashPayments.Fit(entry, projection, options, cancellation).Then(model =>
    {
        using var digest = new PathDigest();
        var sample = BlockRunner.Run(projection, options, entry.Years(options), model.NewSampler, progress, cancellation, digest);
        return PathSummary.Of(sample.Years[0], digest, options.Threads).Then(plain =>
        {
            var canDrift = !projection.IsChainLadder;
            var summary = canDrift ? plain.WithoutExpectedGain() : plain;
            if (FutureYear.Summarise(summary, sample.Years, canDrift, options.Threads, cancellation) is not { } byYear)
            {
                return Outcome.Refused<Simulated>(Overflow.Notice);
            }

            var exactSd = projection.Rescaling.Factor * model.ExactSd;
            var usesChosenLaw = entry.Scope.Honours.Contains(Choice.SkewedProcessError);
            var simulation = new Simulation(summary)
            {
                Method = entry.Method.Name(),
                SamplerVersion = entry.SamplerVersion(options),
                Seed = options.Seed,
                Errors = options.Errors,
                ProcessDistribution = usesChosenLaw ? options.ProcessDistribution : null,
                ExpectedResult = canDrift ? summary.Cdr.Mean : null,
                ByOrigin = sample.ByOrigin,
                ByYear = byYear,
                NegativePaths = sample.NegativePaths,
                SelfCheck = exactSd is { } exact ? SimulationNotices.Check(summary.Cdr, exact) : null,
                Scale = model.Scale,
                Convergence = model.Convergence,
            };
            return Outcome.Of(new Simulated(entry.Method, simulation, sample.Years), [
                .. entry.Notices(projection, options),
                .. model.ExactSd is null ? SimulationNotices.OfMean(simulation, projection.Rescaling.BestEstimate) : [],
                .. SimulationNotices.OfProportion(simulation, projection),
                .. SimulationNotices.OfPaths(simulation)]);
        });
    });

    private sealed class Stage(IProgress<double> whole, int index, int count) : IProgress<double>
    {
        public void Report(double value) => whole.Report((index + value) / count);
    }
}
