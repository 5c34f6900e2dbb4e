using System.Data.Common;
using System.Text;
using ReserveRisk.Claims;
using ReserveRisk.Intake.Rates;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing;

namespace ReserveRisk.Pipeline.Imports;

/// <param name="Line">The line's name today.</param>
/// <param name="Date">When it was booked.</param>
/// <param name="Amount">The file's.</param>
/// <param name="Before">What an earlier import gave for the line and date, if one did.</param>
internal sealed record ImportedReserve(string Line, DateOnly Date, double Amount, double? Before);

/// <summary>
/// A file of booked reserves. They are few, so each import's are kept in its entry of the log, which seals them and names their
/// author. A later import of the same line and date takes the earlier one's place.
/// </summary>
internal sealed record BookedImport(string FileName, IReadOnlyList<BookedRow> Rows)
{
    // Each line's job and each run in history needs them all. The hash of the newest entry stands for every entry before it.
    private static volatile Tuple<string, IReadOnlyDictionary<(string, DateOnly), double>>? lastRead;

    /// <exception cref="BadInputException">With the file's faults.</exception>
    public static BookedImport Read(string path, DateOnly? date) => new(Path.GetFileName(path), BookedFile.Read(path, date));

    /// <summary>The amounts that have been imported, by the lines' original names and by date.</summary>
    public static IReadOnlyDictionary<(string Line, DateOnly Date), double> Stored(DbConnection db)
    {
        Dictionary<(string, DateOnly), double> amounts = [];
        if (db.LogEntries(new() { Kind = LogKind.BookedReserves, Limit = 1 }) is not [var newest])
        {
            return amounts;
        }

        if (lastRead is { } read && read.Item1 == newest.Hash)
        {
            return read.Item2;
        }

        var newestFirst = db.LogEntries(new() { Kind = LogKind.BookedReserves, Limit = int.MaxValue });
        var documents = newestFirst.Select(entry => Encoding.UTF8.GetBytes(entry.Details!));
        foreach (var row in documents.SelectMany(json => ResultJson.FromBytes<BookedRow[]>(json)))
        {
            amounts.TryAdd((row.Line, row.Date), row.Amount);
        }

        lastRead = new(newest.Hash, amounts);
        return amounts;
    }

    /// <exception cref="BadInputException">The file names a line that the store does not have.</exception>
    public IReadOnlyList<ImportedReserve> Preview(Store store) => store.Read(db => Compare(db, LineNames.Read(db)));

    /// <summary>Stores the figures that are new or changed.</summary>
    /// <exception cref="BadInputException">The file names a line that the store does not have.</exception>
    public IReadOnlyList<ImportedReserve> Save(Store store, Actor actor) => store.Write(write =>
    {
        var names = LineNames.Read(write.Db);
        var reserves = Compare(write.Db, names);
        BookedRow[] news = [.. reserves.Where(each => each.Amount != each.Before)
            .Select(each => new BookedRow(names.Original(each.Line)!, each.Date, each.Amount))];
        if (news.Length > 0)
        {
            var summary = $"Imported booked reserves from {FileName}: {news.Length:N0} new or changed.";
            write.Append(new(LogKind.BookedReserves, actor, summary, Details: Encoding.UTF8.GetString(ResultJson.ToBytes(news))));
        }

        return reserves;
    });

    private List<ImportedReserve> Compare(DbConnection db, LineNames names)
    {
        if (Rows.FirstOrDefault(row => names.Original(row.Line) is null) is { } unknown)
        {
            throw new BadInputException(
                $"{FileName}: the store has no line named {unknown.Line}. Correct the name, or import the line's claims first.");
        }

        var alike = Rows.GroupBy(row => (Line: names.Current(row.Line), row.Date));
        if (alike.FirstOrDefault(rows => rows.Count() > 1) is { Key: var twice })
        {
            throw new BadInputException($"{FileName}: {twice.Line} is given for {twice.Date:O} under two names. Keep one.");
        }

        var stored = Stored(db);
        double? Before(BookedRow row) =>
            stored.TryGetValue((names.Original(row.Line)!, row.Date), out var amount) ? amount : null;

        return [.. Rows.Select(row => new ImportedReserve(names.Current(row.Line)!, row.Date, row.Amount, Before(row)))];
    }
}
