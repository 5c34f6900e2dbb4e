using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Configuration;

/// <summary>The whole configuration: assumptions, sources and schedule. Every part is optional.</summary>
internal sealed record Settings
{
    public static SettingGroup Definition { get; } = new(typeof(Settings),
    [
        new(nameof(EffectiveFrom), "Effective from", "The first valuation date to which this version applies.")
        {
            Otherwise = "every date",
        },
        new(nameof(Run), "Run", "How every line of a run is simulated.") { Parts = RunSettings.Definition },
        new(nameof(Lines), "Lines", "By the line's name, its basis, assumptions and source.")
        {
            Parts = LineSettings.Definition,
        },
        new(nameof(OtherLines), "Other lines",
            "The basis and assumptions of imported lines that are not named. A named line inherits nothing from them.")
        {
            Parts = LineSettings.Definition,
        },
        new(nameof(Company), "Company", "How the lines add up, and what the regulation's formulas need.")
        {
            Parts = CompanyAssumptions.Definition,
        },
        new(nameof(BookedSource), "Source of booked reserves", "A SQL query that each run asks for its lines' booked reserves.")
        {
            Parts = BookedQuery.Definition,
            Otherwise = "they come from imports and from the company's lines",
        },
        new(nameof(Schedule), "Schedule", "When valuations are due. It is taken from the newest version.")
        {
            Parts = ScheduleSettings.Definition,
            Otherwise = "runs start only on request",
        },
        new(nameof(MaxRunSize), "Largest run",
            "The most that lines × paths × years × methods may come to, at 24 bytes each. It is taken from the newest "
            + "version.")
        {
            Limits = new(1),
        },
    ]);

    public DateOnly? EffectiveFrom { get; init; }

    public RunSettings Run { get; init; } = new();

    public IReadOnlyDictionary<string, LineSettings> Lines { get; init; } = new Dictionary<string, LineSettings>();

    public LineSettings OtherLines { get; init; } = new();

    public CompanyAssumptions Company { get; init; } = new();

    public BookedQuery? BookedSource { get; init; }

    public ScheduleSettings? Schedule { get; init; }

    public long MaxRunSize { get; init; } = 250_000_000;

    public LineSettings For(string line) => Lines.GetValueOrDefault(line) ?? OtherLines;

    /// <summary>These settings with one line's changed, as when a reviewer excludes a link ratio.</summary>
    public Settings WithLine(string line, LineSettings settings) =>
        this with { Lines = new Dictionary<string, LineSettings>(Lines) { [line] = settings } };

    /// <summary>The lines' and the company's settings alone. A run may be given other paths than its version has.</summary>
    public Settings Bearing() => new() { Lines = Lines, OtherLines = OtherLines, Company = Company.Unnamed() };

    public LineBooks BooksOf(string line) => Company.Lines.GetValueOrDefault(line) ?? new();

    /// <summary>These settings with one line's books changed. Only a line that is named can have books, so it names it.</summary>
    public Settings WithBooks(string line, LineBooks books) => WithLine(line, For(line)) with
    {
        Company = Company with { Lines = new Dictionary<string, LineBooks>(Company.Lines) { [line] = books } },
    };

    /// <summary>Whether the two would give the same results, whatever their names, dates, schedules and limits.</summary>
    public bool ValuesLike(Settings other)
    {
        var alike = this with
        {
            EffectiveFrom = other.EffectiveFrom,
            Company = Company with { Name = other.Company.Name },
            Schedule = other.Schedule,
            MaxRunSize = other.MaxRunSize,
        };
        var names = this.NamesIn(other);
        return ConfigurationJson.Same(alike.Renamed(names), other.Renamed(names.Values.Distinct().ToDictionary(name => name)));
    }

    public IEnumerable<string> Faults() =>
    [
        .. Run.Faults(Lines.Values.Append(OtherLines).Select(line => line.Assumptions)).Select(fault => $"run: {fault}"),
        .. UserText.LineNameFaults([.. Lines.Keys], []),
        .. this.RenamingFaults(),
        .. this.MergingFaults(),
        .. Lines.Count > Limits.Lines ? [$"There are more than {Limits.Lines:N0} lines, the limit."] : Array.Empty<string>(),
        .. Lines.SelectMany(line => line.Value.Faults().Select(fault => $"lines.{line.Key}: {fault}")),
        .. OtherLines.Faults().Select(fault => $"otherLines: {fault}"),
        .. OtherLines.Source is null ? Array.Empty<string>() : ["otherLines cannot have a source. Name the line under lines."],
        .. Company.Faults().Concat(Company.FaultsWith(Lines.ToDictionary(line => line.Key, line => line.Value.Basis)))
            .Select(fault => $"company: {fault}"),
        .. BookedSource?.Faults().Select(fault => $"bookedSource: {fault}") ?? [],
        .. Treaty.Faults(
            Lines.Append(new("otherLines", OtherLines)).DistinctBy(line => line.Key)
                .ToDictionary(line => line.Key, line => (line.Value.Basis, line.Value.Assumptions)),
            Company.AdverseCovers),
        .. Schedule?.Faults() ?? [],
        .. Definition.Faults(this),
    ];
}

internal sealed record LineSettings
{
    public static SettingGroup Definition { get; } = new(typeof(LineSettings),
    [
        new(nameof(Basis), "Basis", "What the line's amounts are.") { Parts = LineBasis.Definition },
        new(nameof(Assumptions), "Assumptions", "The line's tail, method, exclusions and other judgements.")
        {
            Parts = LineAssumptions.Definition,
        },
        new(nameof(Source), "Source", "A SQL query to read the line from.")
        {
            Parts = SourceQuery.Definition,
            Otherwise = "its data comes from imports",
        },
    ]);

    public LineBasis Basis { get; init; } = new();

    public LineAssumptions Assumptions { get; init; } = new();

    public SourceQuery? Source { get; init; }

    public IEnumerable<string> Faults() => [.. Basis.Faults(), .. Assumptions.Faults(), .. Source?.Faults() ?? []];
}
