using ReserveRisk.Engine;

namespace ReserveRisk.Claims.Definitions;

/// <summary>The range in which a number must lie. Both ends are allowed, unless it says otherwise.</summary>
internal sealed record Bounds(double Least, double? Most = null)
{
    public static Bounds Fraction { get; } = new(0, 1);

    public static Bounds Amount { get; } = new(0, Triangle.MaxAmount);

    public static Bounds MonthOfYear { get; } = new(1, 12);

    public bool ExcludesLeast { get; init; }

    public bool ExcludesMost { get; init; }

    public static Bounds AboveZero(double? most = null) => new(0, most) { ExcludesLeast = true };

    public bool Hold(double value)
    {
        var most = Most ?? double.MaxValue;
        var isHighEnough = ExcludesLeast ? value > Least : value >= Least;
        var isLowEnough = ExcludesMost ? value < most : value <= most;
        return isHighEnough && isLowEnough;
    }

    /// <summary>Such as "from 0 to 1", or "above 0 and at most 1".</summary>
    public string InWords()
    {
        var least = SettingText.Write(Least);
        var lower = ExcludesLeast ? $"above {least}" : $"at least {least}";
        if (Most is null)
        {
            return lower;
        }

        var most = SettingText.Write(Most);
        var upper = ExcludesMost ? $"below {most}" : $"at most {most}";
        return ExcludesLeast || ExcludesMost ? $"{lower} and {upper}" : $"from {least} to {most}";
    }
}
