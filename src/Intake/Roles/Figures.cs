using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Roles;

/// <summary>How figures move with age.</summary>
internal enum Trend
{
    /// <summary>Their order is not known yet, as in a list.</summary>
    Unseen,

    /// <summary>They grow, or the user says that they are increments. Neither fits a balance that runs off.</summary>
    LikePayments,
    Other,
}

/// <summary>What a table's cells show of their own role. Size can rule a role out, but is never evidence for one.</summary>
internal sealed record Figures
{
    public const string LikeLinkRatios = "since they fall towards 1, as link ratios do";

    /// <summary>A loss ratio of 1,000%, or a link ratio of 1,000.</summary>
    private const decimal LargestRatio = 1000;

    /// <summary>For a name whose figures have not been seen.</summary>
    public static Figures Unseen { get; } = new();

    public bool MayBeRatios { get; private init; } = true;

    public bool MayBeCounts { get; private init; } = true;

    /// <summary>Why the figures are ratios whatever their title says, or null.</summary>
    public string? ShowRatios { get; init; }

    public Trend Trend { get; init; }

    /// <summary>Whether other numbers, such as premiums, stand between the origins and the amounts.</summary>
    public bool HaveColumnBeside { get; init; }

    public static Figures Of(IEnumerable<Cell> cells)
    {
        var (numbers, percentages, areSmall, areWhole) = (0, 0, true, true);
        foreach (var cell in cells.Where(cell => !cell.IsBlank))
        {
            var text = AmountText.Of(cell);
            var isPercentage = cell.IsPercentage || (cell.Text[^1] == '%' && cell.Text.Any(char.IsAsciiDigit));
            percentages += isPercentage ? 1 : 0;
            numbers += isPercentage || text.IsNumber ? 1 : 0;
            if (text.IsNumber)
            {
                areSmall &= Math.Abs(text.WithPoint ?? decimal.MaxValue) <= LargestRatio
                    || Math.Abs(text.WithComma ?? decimal.MaxValue) <= LargestRatio;
                areWhole &= text.WithPoint % 1 == 0 || text.WithComma % 1 == 0;
            }
        }

        return new()
        {
            MayBeRatios = areSmall,
            MayBeCounts = areWhole,
            ShowRatios = 2 * percentages > numbers ? "since they are shown as percentages" : null,
        };
    }
}
