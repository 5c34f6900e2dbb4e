using System.Diagnostics.CodeAnalysis;
using Xunit;

namespace ReserveRisk.Tests.Support;

/// <summary>Something that a test needs and a machine may lack. In CI no test may be skipped for it.</summary>
public static class Prerequisite
{
    /// <summary>Skips the calling test if the thing is absent, or fails it if CI is set.</summary>
    public static void Require([DoesNotReturnIf(false)] bool isPresent, string whatIsMissing)
    {
        var isInCi = Environment.GetEnvironmentVariable("CI") is { Length: > 0 };
        Assert.False(!isPresent && isInCi, $"{whatIsMissing} With CI set, the test may not be skipped.");
        Assert.SkipUnless(isPresent, whatIsMissing);
    }
}
