namespace ReserveRisk.Intake.Guessing;

/// <summary>How a table's amounts change from one cell to the next, along its rows or down its columns.</summary>
internal sealed class Movement
{
    private const int StepsToJudgeBy = 6;

    private readonly int steps;
    private readonly int rises;

    // 1 if every step is up or every step is down, as cumulative amounts are with age.
    private readonly double steadiness;

    // The mean relative step, once the steps at one position have cancelled. Increments rise and then fall with age, so they
    // are not steady, but all origins do so alike.
    private readonly double strength;

    /// <param name="amounts">The table, with zero where there is no amount.</param>
    /// <param name="rows">The rows that a step spans.</param>
    /// <param name="columns">The columns that a step spans.</param>
    public Movement(List<double[]> amounts, int rows, int columns)
    {
        var byPosition = new double[Math.Max(amounts.Count, amounts[0].Length)];
        for (var i = rows; i < amounts.Count; i++)
        {
            for (var j = columns; j < amounts[i].Length; j++)
            {
                var (from, to) = (amounts[i - rows][j - columns], amounts[i][j]);
                if (from != 0 && to != 0 && from != to)
                {
                    steps++;
                    rises += Math.Sign(to - from);
                    byPosition[rows > 0 ? i : j] += (to - from) / (Math.Abs(from) + Math.Abs(to));
                }
            }
        }

        steadiness = Math.Abs(rises) / Math.Max(1.0, steps);
        strength = byPosition.Sum(Math.Abs) / Math.Max(1, steps);
    }

    public bool IsSteady => steadiness > 0.7;

    /// <summary>Whether at least three steps in four are up.</summary>
    public bool Grows => 2 * rises >= steps;

    public bool IsSteadierThan(Movement other) =>
        steps >= StepsToJudgeBy && other.steps > 0 && IsSteady && steadiness > other.steadiness + 0.3;

    public bool IsStrongerThan(Movement other) => steps >= StepsToJudgeBy && other.steps > 0 && strength > other.strength;
}
