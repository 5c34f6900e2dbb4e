using static System.FormattableString;

namespace ReserveRisk.Engine;

/// <summary>One version of a method's sampler: fits the method to a line, or refuses with the cause.</summary>
internal delegate Outcome<Model> ModelFitter(Projection projection, SimulationOptions options, CancellationToken cancellation);

/// <summary>Why a method can never honour some choices, and what to do instead.</summary>
/// <param name="Choices">The choices that the reason explains.</param>
/// <param name="Reason">Follows "The glm method", as in "models every increment".</param>
/// <param name="Remedy">A whole sentence.</param>
internal sealed record KnownLimit(IReadOnlyList<Choice> Choices, string Reason, string Remedy);

/// <summary>All that the simulation knows of one method.</summary>
/// <param name="Method">Which.</param>
/// <param name="Scope">What it does with each choice. This holds for every version of its sampler.</param>
/// <param name="Samplers">By version. A released version stays for good, so that stored runs replay.</param>
internal sealed record MethodEntry(Method Method, MethodScope Scope, IReadOnlyDictionary<int, ModelFitter> Samplers)
{
    /// <summary>Only words a refusal. What is refused depends on <see cref="Scope"/> alone.</summary>
    public KnownLimit? Limit { get; init; }

    public int Years(SimulationOptions options) => Scope.Honours.Contains(Choice.LaterYears) ? options.Years : 1;

    /// <summary>The version that the options ask for, or else the newest.</summary>
    public int SamplerVersion(SimulationOptions options) =>
        options.SamplerVersions.TryGetValue(Method, out var version) ? version : Samplers.Keys.Max();

    public Outcome<Model> Fit(Projection projection, SimulationOptions options, CancellationToken cancellation)
    {
        var version = SamplerVersion(options);
        if (!Samplers.TryGetValue(version, out var fit))
        {
            return Outcome.Refused<Model>(UnknownSampler(version));
        }

        var refused = Scope.Refused(projection, options);
        if (refused.Count > 0)
        {
            return Outcome.Refused<Model>(Notice.Error("method-cannot-honour", CannotHonour(refused)));
        }

        return fit(projection, options, cancellation);
    }

    /// <summary>A challenger is there to differ, so its notices only inform. The official method's are warnings.</summary>
    public IEnumerable<Notice> Notices(Projection projection, SimulationOptions options)
    {
        var notices = Scope.Notices(projection, options);
        return Method == options.Method ? notices : notices.Select(notice => notice with { Severity = Severity.Info });
    }

    private Notice UnknownSampler(int version) => Notice.Error(
        "unknown-sampler",
        Invariant($"The {Method.Name()} method has no sampler of version {version} in this release, ")
        + $"which has only version {string.Join(" and ", Samplers.Keys.Order())}. "
        + "Use the release that has it, or ask for no version to get the newest.");

    private string CannotHonour(IReadOnlyList<Choice> refused)
    {
        var choices = Choice.InWords(refused);
        if (Limit is { } limit && refused.All(limit.Choices.Contains))
        {
            return $"The {Method.Name()} method {limit.Reason}, so it cannot honour {choices}. {limit.Remedy}";
        }

        return $"The {Method.Name()} method cannot honour {choices}. Use another method, or change what is asked for.";
    }
}
