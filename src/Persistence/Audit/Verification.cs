using System.Data.Common;
using System.Globalization;
using ReserveRisk.Persistence.Vectors;
using Row = System.Collections.Generic.IReadOnlyDictionary<string, string>;

namespace ReserveRisk.Persistence.Audit;

/// <summary>One thing that is not as the log says.</summary>
internal sealed record Discrepancy(string Subject, string Problem);

/// <param name="Head">The newest entry.</param>
/// <param name="Records">How many rows were compared with the log.</param>
/// <param name="Findings">What differs.</param>
/// <param name="Archived">The runs whose vectors are in folders.</param>
internal sealed record VerificationReport(
    ChainHead Head, long Records, IReadOnlyList<Discrepancy> Findings, IReadOnlyList<ArchivedRun> Archived)
{
    public bool Passed => Findings.Count == 0;

    /// <summary>A sentence for each folder: which runs are archived there, and whether their files were looked at.</summary>
    public IEnumerable<string> ArchiveNotes() => Archived.GroupBy(run => (run.Folder, run.Checked), (where, runs) =>
    {
        var outcome = where.Checked
            ? "The files were checked."
            : "The folder is not there, so the files were NOT checked. If it has moved, name it with `verify --archive FOLDER`.";
        return $"Archived to {where.Folder}: the vectors of run {string.Join(", ", runs.Select(run => run.Id))}. {outcome}";
    });
}

/// <summary>Checks the chain, then every stored row and byte against the chain, in both directions.</summary>
internal sealed class Verification
{
    private const int LongestValueShown = 70;

    private readonly DbConnection db;
    private readonly IReadOnlyList<string> tables;
    private readonly CancellationToken cancellation;
    private readonly List<Discrepancy> findings = [];
    private readonly List<(Seal Seal, string Entry)> seals = [];
    private readonly Dictionary<string, bool> documentIsIntact = [];
    private readonly HashSet<string> documentsInUse = [];
    private long records;

    private Verification(DbConnection db, IReadOnlyList<string> tables, CancellationToken cancellation) =>
        (this.db, this.tables, this.cancellation) = (db, tables, cancellation);

    /// <param name="store">It may be in use: one moment of it is checked.</param>
    /// <param name="notedHead">The hash of a head noted earlier, which must still be in the chain.</param>
    /// <param name="cancellation">Stops the check.</param>
    public static VerificationReport Check(Store store, string? notedHead = null, CancellationToken cancellation = default) =>
        store.Read(db => new Verification(db, store.Database.Tables(db), cancellation).Check(notedHead, store.NamedArchives));

    private VerificationReport Check(string? notedHead, IReadOnlyList<ArchiveFolder> namedArchives)
    {
        var head = CheckChain(notedHead);
        foreach (var document in Rows("documents"))
        {
            documentIsIntact[Column(document, "hash")] = Column(document, Seal.BytesColumn) == Column(document, "hash");
        }

        foreach (var table in SealedTable.All)
        {
            CheckTable(table);
        }

        findings.AddRange(documentIsIntact.Keys.Except(documentsInUse)
            .Select(hash => new Discrepancy($"document {hash}", "belongs to no record")));
        var archived = CheckVectorBytes(namedArchives);
        return new(head, records, findings, archived);
    }

    private IReadOnlyList<ArchivedRun> CheckVectorBytes(IReadOnlyList<ArchiveFolder> namedArchives)
    {
        Dictionary<string, bool> contentIsIntact = [];
        foreach (var content in Rows("vector_contents"))
        {
            contentIsIntact[Column(content, "hash")] = Column(content, Seal.BytesColumn) == Column(content, "hash");
        }

        Dictionary<long, ArchiveFolder> archives = [];
        foreach (var (seal, _) in SealsOf(SealedTable.Archives))
        {
            archives[Number(seal.Row, "run_id")] = new(Column(seal.Row, "folder"));
        }

        var check = new VectorCheck(contentIsIntact, archives, namedArchives);
        var table = SealedTable.All.Single(each => each.Name == SealedTable.Vectors);
        foreach (var (seal, entry) in SealsOf(table.Name))
        {
            cancellation.ThrowIfCancellationRequested();
            var problems = check.Problems(Number(seal.Row, "run_id"), Column(seal.Row, "hash"), entry);
            findings.AddRange(problems.Select(problem => new Discrepancy(table.Describe(table.KeyOf(seal.Row)), problem)));
        }

        // Bytes that were never sealed are what a crash leaves, and no fault. But a later run would take them on trust.
        var changed = contentIsIntact.Where(content => !content.Value).Select(content => content.Key);
        findings.AddRange(changed.Except(SealsOf(table.Name).Select(each => Column(each.Seal.Row, "hash"))).Select(hash =>
            new Discrepancy($"vector {hash}", "belongs to no run and was changed: `reserverisk archive --collect` removes it")));
        return check.Archived;
    }

    private IEnumerable<(Seal Seal, string Entry)> SealsOf(string table) => seals.Where(pair => pair.Seal.Table == table);

    // A vector's row used to hold its bytes, which its seal gave as their hash. The row now holds that same hash.
    private static Seal InPresentForm(Seal seal)
    {
        if (seal.Table != SealedTable.Vectors)
        {
            return seal;
        }

        var row = new Dictionary<string, string>(seal.Row);
        if (row.Remove(Seal.BytesColumn, out var hash))
        {
            row["hash"] = hash;
        }

        return seal with { Row = row };
    }

    private ChainHead CheckChain(string? notedHead)
    {
        var head = ChainHead.Empty;
        var notedIsFound = notedHead is null || notedHead == head.Hash;
        foreach (var entry in Rows("log_entries", "ORDER BY sequence"))
        {
            var sequence = Number(entry, "sequence");
            var name = $"log entry {sequence}";
            if (sequence > head.Sequence + 1)
            {
                var gap = sequence == head.Sequence + 2
                    ? $"entry {sequence - 1}"
                    : $"entries {head.Sequence + 1} to {sequence - 1}";
                findings.Add(new($"log {gap}", "missing from the chain"));
            }
            else if (Column(entry, "previous_hash") != head.Hash)
            {
                findings.Add(new(name, "does not follow the entry before it, so one of the two was rewritten"));
            }

            if (Seal.ChainHash(entry) != Column(entry, "hash"))
            {
                findings.Add(new(name, "was changed: its content no longer gives its hash"));
            }

            seals.AddRange(Seal.Read(Column(entry, "seals")).Select(seal => (InPresentForm(seal), name)));
            head = new(sequence, Column(entry, "hash"));
            notedIsFound |= notedHead == head.Hash;
        }

        if (!notedIsFound)
        {
            findings.Add(new(
                $"noted head {notedHead}", "is not in the chain: the log was rewritten or shortened, or this is another store"));
        }

        return head;
    }

    private void CheckTable(SealedTable table)
    {
        var logged = new Dictionary<string, (Row Row, string Entry)>();
        foreach (var (seal, entry) in SealsOf(table.Name))
        {
            documentsInUse.UnionWith(Documents(seal.Row).Select(column => column.Value));
            if (!logged.TryAdd(string.Join('\0', table.KeyOf(seal.Row)), (seal.Row, entry)))
            {
                findings.Add(new(table.Describe(table.KeyOf(seal.Row)), $"is logged a second time, in {entry}"));
            }
        }

        foreach (var row in Rows(table.Name))
        {
            records++;
            documentsInUse.UnionWith(Documents(row).Select(column => column.Value));
            var problems = logged.Remove(string.Join('\0', table.KeyOf(row)), out var seal)
                ? Differences(row, seal.Row, seal.Entry)
                : ["is in the store, but no log entry records it"];
            findings.AddRange(problems.Select(problem => new Discrepancy(table.Describe(table.KeyOf(row)), problem)));
        }

        findings.AddRange(logged.Values.Select(seal =>
            new Discrepancy(table.Describe(table.KeyOf(seal.Row)), $"is missing from the store, but {seal.Entry} records it")));
    }

    private IEnumerable<string> Differences(Row row, Row logged, string entry)
    {
        foreach (var column in row.Keys.Union(logged.Keys))
        {
            var (now, then) = (row.GetValueOrDefault(column), logged.GetValueOrDefault(column));
            if (now != then)
            {
                yield return column == "hash"
                    ? $"its bytes differ from those recorded in {entry}"
                    : $"{column} is {Shown(now)}, but {entry} recorded {Shown(then)}";
            }
        }

        foreach (var (column, hash) in Documents(logged))
        {
            var isThere = documentIsIntact.TryGetValue(hash, out var isIntact);
            if (!isIntact)
            {
                var what = column[..^"_hash".Length];
                yield return $"its stored {what} {(isThere ? "was changed" : "is missing")} (document {hash})";
            }
        }
    }

    private static IEnumerable<KeyValuePair<string, string>> Documents(Row row) =>
        row.Where(column => column.Value is not null && NamesDocument(column.Key));

    // An imported file is known by its hash, but is not kept.
    private static bool NamesDocument(string column) =>
        column.EndsWith("_hash", StringComparison.Ordinal) && column != "file_hash";

    private static string Column(Row row, string name) => row.GetValueOrDefault(name) ?? "";

    private static long Number(Row row, string name) =>
        long.TryParse(Column(row, name), CultureInfo.InvariantCulture, out var number) ? number : 0;

    private static string Shown(string? value) =>
        value is null ? "empty" : value.Length > LongestValueShown ? $"{value[..LongestValueShown]}..." : value;

    private IEnumerable<Row> Rows(string table, string order = "")
    {
        if (!tables.Contains(table))
        {
            findings.Add(new($"table {table}", "is missing"));
            yield break;
        }

        using var command = db.CreateCommand();
        command.CommandText = $"SELECT * FROM {table} {order}";
        command.CommandTimeout = 0;
        using var reader = command.ExecuteReader();
        while (reader.Read())
        {
            cancellation.ThrowIfCancellationRequested();
            yield return Seal.RowOf(reader);
        }
    }
}
