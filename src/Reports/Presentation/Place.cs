namespace ReserveRisk.Reports.Presentation;

/// <summary>What an entry leads to. The dashboard knows the address of each, and the other media have no links.</summary>
internal abstract record Place
{
    public sealed record Run(long Id) : Place;

    public sealed record RunValidation(long Id) : Place;

    public sealed record Line(long RunId, string Name) : Place;

    public sealed record LineBridge(long RunId, string Name) : Place;

    public sealed record LineHistory(string Name) : Place;

    public sealed record LineBacktest(string Name) : Place;

    public sealed record Assumptions(int Version) : Place;
}
