namespace ReserveRisk.Engine;

/// <summary>A choice that a method runs without, and the notice that says so.</summary>
internal sealed record SetAside(Choice Choice, Notice Notice);

/// <summary>What a method does with each <see cref="Choice"/>. It refuses any that is in none of these lists.</summary>
internal sealed record MethodScope
{
    /// <summary>The choices that its paths follow.</summary>
    public IReadOnlyList<Choice> Honours { get; init; } = [];

    /// <summary>The choices about something that is no part of its model. There is nothing to tell the reader.</summary>
    public IReadOnlyList<Choice> HasNoUseFor { get; init; } = [];

    /// <summary>The choices that it does not follow, but accepts with a notice.</summary>
    public IReadOnlyList<SetAside> SetsAside { get; init; } = [];

    public IReadOnlyList<Choice> Refused(Projection projection, SimulationOptions options) =>
        [.. Choice.All.Where(choice => !Accepts(choice) && choice.IsMade(projection, options))];

    public IEnumerable<Notice> Notices(Projection projection, SimulationOptions options) =>
        SetsAside.Where(aside => aside.Choice.IsMade(projection, options)).Select(aside => aside.Notice);

    private bool Accepts(Choice choice) =>
        Honours.Contains(choice) || HasNoUseFor.Contains(choice) || SetsAside.Any(aside => aside.Choice == choice);
}
