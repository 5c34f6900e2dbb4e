using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Checks;
using ReserveRisk.Claims.Merging;
using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing;

namespace ReserveRisk.Pipeline.Imports;

internal enum ImportChange
{
    New,
    Updated,
    Unchanged,
}

/// <summary>What an import did, or would do, to one line.</summary>
/// <param name="Name">The line.</param>
/// <param name="Change">Whether it told anything new.</param>
/// <param name="Version">The line's data version afterwards.</param>
/// <param name="CompleteThrough">The date through which the line's data is then complete.</param>
/// <param name="Notices">How the file was understood, the cells restated, and what the data checks found.</param>
internal sealed record ImportedLine(
    string Name, ImportChange Change, int Version, DateOnly CompleteThrough, IReadOnlyList<Notice> Notices)
{
    public const string NameMatchedCode = "line-name-matched";

    /// <summary>Whether a notice tells more than how the file was read, and so is logged and shown for every line.</summary>
    public static bool IsNews(Notice notice) => notice.Severity != Severity.Info || ControlTotal.IsVerdict(notice)
        || notice.Code is Restatement.Code or RepeatedRows.Code or NameMatchedCode;
}

/// <summary>Claims data that has been read and found fit to store. It is stored whole or not at all.</summary>
internal sealed record ClaimsImport
{
    private readonly string fileName;
    private readonly IReadOnlyList<LineReading> lines;

    /// <param name="fileName">Where the data came from, for the record.</param>
    /// <param name="lines">Each line under the name that it is to have.</param>
    /// <exception cref="BadInputException">Some line cannot be stored.</exception>
    public ClaimsImport(string fileName, IReadOnlyList<LineReading> lines)
    {
        (this.fileName, this.lines) = (StoreWrite.Storable(fileName), lines);
        Refuse([
            .. lines.Select(line => line.ObstacleToStoring).OfType<string>().Distinct(),
            .. lines.Where(line => line.Data.Measure == Measure.Incurred).Take(1).Select(_ =>
                "These are incurred amounts, and a stored line needs its paid claims. Choose the paid column with --value and "
                + "name this one with --incurred, or value the file without storing it with `reserverisk calc`."),
            .. UserText.LineNameFaults(Names, []),
            .. TwiceNamed(lines),
        ]);
    }

    public IReadOnlyList<LineReading> Lines => lines;

    /// <summary>
    /// Whether the data takes the place of all that is stored for its lines, as after an import of the wrong file.
    /// </summary>
    public bool Replaces { get; init; }

    /// <summary>The ledger's control total for all the file's lines together, if there is one.</summary>
    public decimal? LedgerTotal { get; init; }

    /// <summary>The SHA-256 of the file, by which an auditor can tell that a copy is the one that was imported.</summary>
    public string? FileHash { get; init; }

    /// <summary>Null unless the file's tables were picked one by one.</summary>
    public FileShape? Shape { get; init; }

    /// <summary>Whether its notices speak of the upload page's choices, and not of the command's options.</summary>
    public bool IsUpload { get; init; }

    private string[] Names => [.. lines.Select(line => line.Name)];

    /// <param name="path">The file.</param>
    /// <param name="options">How to read it.</param>
    /// <param name="line">The name for the file's only line. Without it, lines are named as the reader names them.</param>
    /// <param name="cancellation">Stops the reading.</param>
    /// <exception cref="BadInputException">With every fault in the file.</exception>
    public static ClaimsImport Read(string path, ReadOptions options, string? line, CancellationToken cancellation)
    {
        var file = ClaimsFile.Read(path, options, cancellation);
        var lines = file.Lines;
        return line is not null && lines.Count > 1
            ? throw new BadInputException(
                $"The file holds {lines.Count} lines, beginning with {lines[0].Name} and {lines[1].Name}, and --line "
                + "names only one. Leave --line out to store each under its own name.")
            : new(options.FileName ?? Path.GetFileName(path), line is null ? lines : [lines[0] with { Name = line.Trim() }])
            {
                FileHash = file.Sha256,
            };
    }

    /// <summary>The same import, with a further notice on each line.</summary>
    public ClaimsImport With(Notice notice) =>
        new(fileName, [.. lines.Select(line => line with { Notices = [.. line.Notices, notice] })])
        {
            FileHash = FileHash,
            Shape = Shape,
        };

    /// <summary>The picks that would read those of the file's tables that were read.</summary>
    public List<TablePick> PicksAmong(IReadOnlyList<FoundTable> tables) =>
    [
        .. (from line in lines
            from read in line.Tables
            join table in tables on (read.Sheet, read.Range) equals (table.Sheet, table.Range)
            let name = line.Picks.Count > 0 ? line.Picks[0].Line : line.Name
            select new TablePick(table.Key, read.Role, line.Picks.Count == 0 && line.Reading.By.Count > 0 ? table.Line : name))
        .DistinctBy(pick => pick.Key),
    ];

    /// <summary>What <see cref="Save"/> would do. A null store is one that does not exist yet.</summary>
    public IReadOnlyList<ImportedLine> Preview(Store? store) =>
        [.. (store?.Read(Merge) ?? Check(null, [.. lines.Select(First)])).Select(step => step.Line)];

    /// <summary>
    /// Stores a new version of each line that the data changes. The same data again changes nothing, not even the log.
    /// </summary>
    public IReadOnlyList<ImportedLine> Save(Store store, Actor actor)
    {
        // Merging and checking a large book is too slow for the write lock. It is done again if others wrote meanwhile.
        while (true)
        {
            var (inputs, steps) = store.Read(db => (db.InputCount(), Merge(db)));
            if (store.Write(write => TrySave(write, inputs, steps, actor)))
            {
                return [.. steps.Select(step => step.Line)];
            }
        }
    }

    private bool TrySave(StoreWrite write, long inputsMerged, Step[] steps, Actor actor)
    {
        if (write.Db.InputCount() != inputsMerged)
        {
            return false;
        }

        Step[] changed = [.. steps.Where(step => step.Line.Change != ImportChange.Unchanged)];
        if (changed.Length > 0)
        {
            string[] hash = FileHash is null ? [] : [$"SHA-256 of the file: {FileHash}"];
            var what = changed.Length == 1 ? $"line {changed[0].Line.Name}" : $"{changed.Length} lines";
            write.Append(
                new(LogKind.Import, actor, $"{(Replaces ? "Replaced" : "Imported")} {what} from {fileName}.",
                    Details: string.Join('\n', changed.Select(Describe).Concat(hash))),
                changed.Select(step => new DataVersion
                {
                    Line = step.OriginalName,
                    Version = step.Line.Version,
                    CompleteThrough = step.Line.CompleteThrough,
                    FileName = fileName,
                    FileHash = FileHash,
                    Reading = step.Reading,
                    DataHash = write.Keep(step.Data.ToBytes()),
                    NoticesHash = write.Keep(ResultJson.ToBytes(step.Line.Notices)),
                    At = write.Now,
                    Actor = actor,
                }));
        }

        return true;
    }

    private Step[] Merge(DbConnection db)
    {
        var (stored, names, settings) = (db.LatestData(), LineNames.Read(db), Configurations.Newest(db).Settings);
        var named = lines.Select(line => UnderStoredName(line, names)).ToList();
        var inUse = stored.Keys.Select(name => names.Current(name)!).Concat(settings.Lines.Keys);
        List<string> faults = [.. UserText.LineNameFaults([.. named.Select(line => line.Name)], inUse), .. TwiceNamed(named)];
        List<Step> steps = [];
        foreach (var line in named)
        {
            try
            {
                steps.Add(settings.For(line.Name).Source is not null
                    ? throw new BadInputException(
                        "It is read from a SQL source, so an import would never be used. Remove the source first.")
                    : stored.TryGetValue(settings.OriginalName(line.Name), out var last) ? Next(line, last, db)
                    : First(line) with { OriginalName = settings.OriginalName(line.Name) });
                steps[^1] = steps[^1] with { Reading = StoredReading.TextOf(line, Shape) };
            }
            catch (BadInputException refusal)
            {
                faults.AddRange(refusal.Faults.Select(fault => $"Line {line.Name}: {fault}"));
            }
        }

        if (stored.Keys.Union(steps.Select(step => step.OriginalName)).Count() > Limits.Lines)
        {
            faults.Add($"The store would hold more than {Limits.Lines:N0} lines, the limit.");
        }

        Refuse(faults);
        return Check(db, steps);
    }

    private static LineReading UnderStoredName(LineReading line, LineNames names)
    {
        if (names.Current(line.Name) is not { } name || name == line.Name)
        {
            return line;
        }

        var why = NameKey.Of(name) == NameKey.Of(line.Name)
            ? "differs only in its spaces or in how its accents are encoded from"
            : "is a former name of";
        var notice = Notice.Info(
            ImportedLine.NameMatchedCode,
            $"The name {line.Name} {why} the line {name}, which takes the data.");
        return line with { Name = name, Notices = [.. line.Notices, notice] };
    }

    private static IEnumerable<string> TwiceNamed(IEnumerable<LineReading> lines) => lines
        .GroupBy(line => NameKey.Of(line.Name)).Where(alike => alike.Count() > 1)
        .Select(alike => $"The file has the line {alike.First().Name} under {alike.Count()} names or spellings. Give it one.");

    private Step[] Check(DbConnection? db, List<Step> steps)
    {
        var found = ImportChecks.Of(db, steps.ToDictionary(step => step.Line.Name, step => step.Data));
        Notice[] verdict = LedgerTotal is { } ledger
            ? [ControlTotal.Reconcile(ledger, [.. steps.Select(step => step.Data)], [.. lines.Select(line => line.Data)])]
            : [];
        return [.. steps.Select(step =>
        {
            Notice[] notices = [.. step.Line.Notices, .. found[step.Line.Name], .. verdict];
            var line = step.Line with { Notices = IsUpload ? Array.ConvertAll(notices, Reworded) : notices };

            // The same figures with another control total are a new version, so that runs learn of it.
            var hasNewVerdict = line.Change == ImportChange.Unchanged && verdict.Length > 0
                && !ImportedData.Notices(db!, step.OriginalName, line.Version).Any(old => old.Message == verdict[0].Message);
            var updated = line with { Change = ImportChange.Updated, Version = line.Version + 1 };
            return step with { Line = hasNewVerdict ? updated : line };
        })];
    }

    private static Notice Reworded(Notice notice) => notice with { Message = OptionWords.Of(notice.Message) };

    private static Step First(LineReading line) =>
        new(new(line.Name, ImportChange.New, 1, line.Data.CompleteThrough!.Value, line.Notices), line.Data, line.Name);

    private Step Next(LineReading line, DataVersion last, DbConnection db)
    {
        var stored = ClaimsData.FromBytes(db.ReadDocument(last.DataHash));
        line = line with { Notices = [.. line.Notices, .. StoredReading.Changes(last, line)] };
        var merged = Replaces ? Replacement(stored, line.Data) : stored.Merge(line.Data);
        var (change, version) = merged.IsChanged
            ? (ImportChange.Updated, last.Version + 1)
            : (ImportChange.Unchanged, last.Version);
        return new(new(line.Name, change, version, merged.Data.CompleteThrough!.Value, [.. line.Notices, .. merged.Notices]),
            merged.Data, last.Line);
    }

    private static MergedClaims Replacement(ClaimsData stored, ClaimsData fresh)
    {
        if (stored.ToBytes().AsSpan().SequenceEqual(fresh.ToBytes()))
        {
            return new(stored, IsChanged: false, [], []);
        }

        var restated = fresh.RestatedSince(stored);
        var replaced = Notice.Info(
            "data-replaced", $"This replaced all the line's data, which was complete through {stored.CompleteThrough:O}.");
        return new(fresh, IsChanged: true, restated, [replaced, .. Restatement.Notices(restated, stored)]);
    }

    private static string Describe(Step step) => string.Join(' ', step.Line.Notices
        .Where(ImportedLine.IsNews).Select(notice => notice.Message)
        .Prepend($"{step.Line.Name}: version {step.Line.Version}, complete through {step.Line.CompleteThrough:O}."));

    private static void Refuse(List<string> faults)
    {
        if (faults.Count > 0)
        {
            throw new BadInputException(faults);
        }
    }

    private sealed record Step(ImportedLine Line, ClaimsData Data, string OriginalName)
    {
        /// <summary>How the file was read, as it is stored.</summary>
        public string? Reading { get; init; }
    }
}
