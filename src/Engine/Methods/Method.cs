using System.Text.Json;
using System.Text.Json.Serialization;

namespace ReserveRisk.Engine;

/// <summary>A model of next year's claims. All yield the same three vectors.</summary>
public enum Method
{
    /// <summary>The recursive bootstrap of 4.3. It alone has a closed form.</summary>
    Recursive,

    /// <summary>The first GLM bootstrap (3.2.3.1), which re-reserves on the pseudo-triangle and its new diagonal.</summary>
    Glm,

    /// <summary>The improved GLM bootstrap (3.2.3.2), which resamples the triangle and the new diagonal together.</summary>
    [JsonStringEnumMemberName("glm-improved")]
    GlmImproved,

    /// <summary>As <see cref="Glm"/>, but re-reserving on the real triangle and the new diagonal.</summary>
    [JsonStringEnumMemberName("glm-reserving")]
    GlmReserving,

    /// <summary>The Bayesian chain ladder (3.2.2), by Gibbs sampling.</summary>
    Bayesian,

    /// <summary>The chain ladder's best estimate and re-reserving, with a spread that was fitted to real outcomes.</summary>
    Calibrated,
}

/// <summary>How methods are spelt.</summary>
public static class MethodNames
{
    /// <summary>The name in results, such as <c>glm-improved</c>.</summary>
    public static string Name(this Method method) => JsonNamingPolicy.KebabCaseLower.ConvertName(method.ToString());
}

/// <summary>Another method's view of the same triangle and assumptions.</summary>
/// <param name="Method">Which.</param>
/// <param name="Simulation">Null if the method refused.</param>
/// <param name="Notices">What the method has to tell, or why it refused.</param>
public sealed record Challenger(Method Method, Simulation? Simulation, IReadOnlyList<Notice> Notices);
