using ReserveRisk.Claims;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Configuration;

/// <summary>The whole configuration: assumptions, sources and schedule. Every part is optional.</summary>
internal sealed record Settings
{
    /// <summary>The first valuation date to which it applies; null for every date.</summary>
    public DateOnly? EffectiveFrom { get; init; }

    public RunSettings Run { get; init; } = new();

    public IReadOnlyDictionary<string, LineSettings> Lines { get; init; } = new Dictionary<string, LineSettings>();

    /// <summary>For imported lines that <see cref="Lines"/> does not name.</summary>
    public LineSettings OtherLines { get; init; } = new();

    public CompanyAssumptions Company { get; init; } = new();

    /// <summary>Taken from the newest version, whatever its date. Without it, runs start only on request.</summary>
    public ScheduleSettings? Schedule { get; init; }

    /// <summary>
    /// The most that lines × paths × years × methods may come to, at 24 bytes each. Taken from the newest version.
    /// </summary>
    public long MaxRunSize { get; init; } = 250_000_000;

    public LineSettings For(string line) => Lines.GetValueOrDefault(line) ?? OtherLines;

    /// <summary>These settings with one line's changed, as when a reviewer excludes a link ratio.</summary>
    public Settings WithLine(string line, LineSettings settings) =>
        this with { Lines = new Dictionary<string, LineSettings>(Lines) { [line] = settings } };

    /// <summary>Whether the two would give the same results, whatever their dates, schedules and limits.</summary>
    public bool ValuesLike(Settings other) => ConfigurationJson.Same(
        this with { EffectiveFrom = other.EffectiveFrom, Schedule = other.Schedule, MaxRunSize = other.MaxRunSize }, other);

    public IEnumerable<string> Faults() =>
    [
        .. Run.Faults(Lines.Values.Append(OtherLines).Select(line => line.Assumptions)).Select(fault => $"run: {fault}"),
        .. UserText.LineNameFaults([.. Lines.Keys], []),
        .. Lines.Count > Limits.Lines ? [$"There are more than {Limits.Lines:N0} lines, the limit."] : Array.Empty<string>(),
        .. Lines.SelectMany(line => line.Value.Faults().Select(fault => $"lines.{line.Key}: {fault}")),
        .. OtherLines.Faults().Select(fault => $"otherLines: {fault}"),
        .. OtherLines.Source is null ? Array.Empty<string>() : ["otherLines cannot have a source. Name the line under lines."],
        .. Company.Faults().Concat(Company.FaultsWith(Lines.ToDictionary(line => line.Key, line => line.Value.Basis)))
            .Select(fault => $"company: {fault}"),
        .. Schedule?.Faults() ?? [],
        .. MaxRunSize > 0 ? Array.Empty<string>() : ["maxRunSize must be positive."],
    ];
}

internal sealed record LineSettings
{
    public LineBasis Basis { get; init; } = new();

    public LineAssumptions Assumptions { get; init; } = new();

    /// <summary>Without it, the line's data comes from imports.</summary>
    public SourceQuery? Source { get; init; }

    public IEnumerable<string> Faults() => [.. Basis.Faults(), .. Assumptions.Faults(), .. Source?.Faults() ?? []];
}
