using ReserveRisk.Engine;

namespace ReserveRisk.Claims;

/// <summary>The most that claims data may hold, wherever it came from. docs/input.md states the same figures.</summary>
internal static class Limits
{
    public const int Years = Triangle.MaxSize;
    public const int FirstYear = 1700;
    public const int LastYear = 2400;
    public const int Lines = 10_000;
    public const decimal Amount = (decimal)Triangle.MaxAmount;
}
