using System.Text.Json;
using System.Text.Json.Serialization;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Intake.Tables;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Configuration;

namespace ReserveRisk.Pipeline.Imports;

/// <summary>What tells a file whose tables were picked from others like it.</summary>
/// <param name="FileName">The words of its name, without dates.</param>
/// <param name="Unread">The keys of the tables that were not picked.</param>
internal sealed record FileShape(string FileName, IReadOnlyList<string> Unread);

/// <summary>The tables that were picked for a line, and the file that they were picked from.</summary>
internal sealed record StoredChoice(IReadOnlyList<TablePick> Picks, FileShape Shape);

/// <summary>How a line's file was read, kept so that the next is read the same way or the difference is named.</summary>
/// <param name="Options">The reading with nothing left to infer.</param>
/// <param name="Given">The options that the user had to give, without those that move on each quarter.</param>
/// <param name="Wording">See <see cref="LineReading.Wording"/>.</param>
/// <param name="Basis">Gross, net or ceded, where the file said so.</param>
internal sealed record StoredReading(string Options, string Given, string Wording, string Basis)
{
    private const int MostTried = 10;

    private static readonly JsonSerializerOptions Json =
        new(JsonSerializerOptions.Web) { Converters = { new JsonStringEnumConverter(JsonNamingPolicy.CamelCase) } };

    /// <summary>What the file said of the line. It is empty in readings that were stored without it.</summary>
    public IReadOnlyList<Title> Titles { get; init; } = [];

    /// <summary>Null unless the line's tables were picked one by one.</summary>
    public StoredChoice? Choice { get; init; }

    /// <summary>The text to store; null for claims that came from no file.</summary>
    public static string? TextOf(LineReading line, FileShape? shape)
    {
        var reading = Of(line) with { Titles = line.Titles, Choice = shape is null ? null : new(line.Picks, shape) };
        return line.Reading.Range is null ? null : JsonSerializer.Serialize(reading, Json);
    }

    public static StoredReading Parse(string text) => JsonSerializer.Deserialize<StoredReading>(text, Json)!;

    /// <summary>The user's options, with earlier ones for whatever they leave out.</summary>
    public static ReadOptions Beneath(ReadOptions options, ReadOptions before) =>
        OptionText.Apply(OptionText.Write(options), options.Where.Count > 0 ? before with { Where = [] } : before);

    /// <summary>The latest reading of each line that has one. A null store is one that does not exist yet.</summary>
    public static Dictionary<string, StoredReading> AllIn(Store? store) => store?.Read(db =>
    {
        var names = LineNames.Read(db);
        return db.LatestData().Where(line => line.Value.Reading is not null)
            .ToDictionary(line => names.Current(line.Key) ?? line.Key, line => Parse(line.Value.Reading!));
    }) ?? [];

    /// <summary>
    /// Reads a file for import. If it needs options that were not given, those of its lines' last import are tried. They count
    /// only if they lead to tables with the same titles and headings as then.
    /// </summary>
    /// <exception cref="BadInputException">With every fault in the file.</exception>
    public static ClaimsImport Read(
        string path, ReadOptions options, string? line, Func<Dictionary<string, StoredReading>> earlier,
        CancellationToken cancellation)
    {
        try
        {
            return ClaimsImport.Read(path, options, line, cancellation);
        }
        catch (BadInputException refusal) when (File.Exists(path) && !options.Faults().Any())
        {
            var stored = earlier();
            var candidates = stored.Where(each => line is null || each.Key == line.Trim()).Select(each => each.Value.Given);
            foreach (var given in candidates.Where(given => given.Length > 0).Distinct().Take(MostTried))
            {
                if (Repeated(path, options, line, given, stored, cancellation) is { } import)
                {
                    return import;
                }
            }

            if (line is null || !stored.TryGetValue(line.Trim(), out var last))
            {
                throw;
            }

            throw new BadInputException([.. refusal.Faults, $"The line's last file was read with: {last.Options}"]);
        }
    }

    /// <summary>Names what differs from the reading of the line's last file.</summary>
    public static IEnumerable<Notice> Changes(DataVersion last, LineReading line)
    {
        if (last.Reading is null || line.Reading.Range is null)
        {
            return [];
        }

        var (before, after) = (Parse(last.Reading), Of(line));
        var (then, now) = (OptionText.Apply(before.Options, new()), OptionText.Apply(after.Options, new()));
        var changed = ReadOptions.Definition.Settings.Where(setting => Differs(setting, then, now)).ToList();
        var differences = changed.ConvertAll(setting => $"{Shown(setting, now)}, where it had {Shown(setting, then)}");
        var changesBasis = before.Basis != after.Basis;
        if (changesBasis)
        {
            differences.Add($"its basis is {after.Basis}, where it was {before.Basis}");
        }

        if (differences.Count == 0)
        {
            return [];
        }

        // A table that has only moved, or a file of another layout altogether, is no surprise to the one who sends it.
        var isExpected = then.Layout != now.Layout || changed.TrueForAll(setting => setting.Name == nameof(ReadOptions.Range));
        var message = $"This file was not read as the line's last one was: {string.Join("; ", differences)}.";
        return [new("reading-changed", isExpected && !changesBasis ? Severity.Info : Severity.Warning, message)];
    }

    private static StoredReading Of(LineReading line)
    {
        var given = line.Given with { Date = null, Since = null, Range = Corner(line.Given.Range) };
        var basis = line.Meaning.Basis == Intake.Roles.Basis.Unstated ? "not stated" : SettingText.Write(line.Meaning.Basis);
        return new(OptionText.Write(line.Reading), OptionText.Write(given), line.Wording, basis);
    }

    private static ClaimsImport? Repeated(
        string path,
        ReadOptions options,
        string? line,
        string given,
        Dictionary<string, StoredReading> stored,
        CancellationToken cancellation)
    {
        try
        {
            var before = OptionText.Apply(given, new() { FileName = options.FileName });
            var import = ClaimsImport.Read(path, Beneath(options, before), line, cancellation);
            var known = import.Lines.Where(each => stored.ContainsKey(each.Name)).ToList();
            if (known.Count == 0 || known.Exists(each => stored[each.Name].Wording != each.Wording))
            {
                return null;
            }

            var notice =
                Notice.Warning("read-as-before", $"The file needs options, and was read with those of the last import: {given}");
            return import.With(notice);
        }
        catch (BadInputException)
        {
            // The caller reports the refusal of the options that the user did give.
            return null;
        }
    }

    /// <summary>A triangle grows each quarter, so only the corner at which it begins can be expected to stay.</summary>
    private static string? Corner(string? range) =>
        range is not null && CellRange.Parse(range)?.Areas is [var only] ? new Area(only.Top, only.Left).ToString() : range;

    private static bool Differs(Setting setting, ReadOptions then, ReadOptions now)
    {
        var (before, after) = (OptionText.Write(setting, then), OptionText.Write(setting, now));
        return setting.Name switch
        {
            nameof(ReadOptions.Date) or nameof(ReadOptions.Since) => false,
            nameof(ReadOptions.Range) => Corner(then.Range) != Corner(now.Range),

            // A file with only whole numbers, or with no date that reads both ways, has no need of these.
            nameof(ReadOptions.DecimalMark) or nameof(ReadOptions.DateOrder) => before != after && before != "" && after != "",
            _ => before != after,
        };
    }

    private static string Shown(Setting setting, ReadOptions options) =>
        OptionText.Write(setting, options) is { Length: > 0 } text ? text : $"no {setting.Option}";
}
