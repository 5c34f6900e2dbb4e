using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake;
using ReserveRisk.Intake.Guessing;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Persistence;

namespace ReserveRisk.Pipeline.Imports;

/// <summary>
/// Reads an upload. Unless the user has chosen its tables, it takes those that were chosen in the last file of the same shape,
/// or else pairs paid and incurred tables by their titles, or else reads it as <c>import</c> would.
/// </summary>
/// <param name="path">The file.</param>
/// <param name="options">What the user said of it, with its name.</param>
/// <param name="line">The name for the file's only line, if the user gave one.</param>
/// <param name="cancellation">Stops the reading.</param>
internal sealed class UploadReading(string path, ReadOptions options, string? line, CancellationToken cancellation)
{
    /// <summary>More tables than this are too many to choose among one by one.</summary>
    public const int MostTables = 100;

    /// <summary>Every table in the file; none if it cannot be searched, for a reason that reading it gives.</summary>
    public IReadOnlyList<FoundTable> Tables => field ??= Survey();

    /// <summary>Whether the options themselves say where the amounts are.</summary>
    public bool NamesPlace => options != WithoutPlace(options) || options.By is [TableChoice.ByTitle or TableChoice.BySheet, ..];

    private string FileStem => Path.GetFileNameWithoutExtension(options.FileName ?? path);

    /// <param name="store">For how its lines were read before.</param>
    /// <param name="picks">The user's choice of tables; null if they made none.</param>
    /// <exception cref="BadInputException">With every fault in the file.</exception>
    public ClaimsImport Read(Store store, IReadOnlyList<TablePick>? picks)
    {
        if (picks is not null)
        {
            return NamesPlace
                ? throw new BadInputException(
                    "Choose the tables one by one, or say where they are, not both. Clear --sheet, --range, --value, --incurred, "
                    + "--case-reserves and --measure, and leave the words sheet and title out of --by.")
                : Picked(picks, options, areVouchedFor: true);
        }

        var stored = StoredReading.AllIn(store);
        ClaimsImport Usual() => StoredReading.Read(path, options, line, () => stored, cancellation);
        if (NamesPlace || Tables.Count is < 2 or > MostTables)
        {
            return Usual();
        }

        if (AsBefore(stored) is { } again)
        {
            return again;
        }

        if (TablePairs.Plain(Tables) is not { } pairs || pairs.TrueForAll(pick => pick.Role == Role.Paid))
        {
            return Usual();
        }

        // A line that the command line imported keeps the name and the reading that it got there.
        var usual = stored.Count == 0 ? null : Attempt(Usual);
        return usual?.Lines.Any(each => stored.GetValueOrDefault(each.Name) is { Choice: null }) == true
            ? usual
            : Picked(Named(pairs), options, areVouchedFor: false);
    }

    private static ReadOptions WithoutPlace(ReadOptions options) =>
        options with { Sheet = null, Range = null, Value = null, Incurred = null, CaseReserves = null, Measure = null };

    private static T? Attempt<T>(Func<T> read)
        where T : class
    {
        try
        {
            return read();
        }
        catch (BadInputException)
        {
            return null;
        }
    }

    private IReadOnlyList<FoundTable> Survey() =>
        Attempt(() => ClaimsFile.Survey(path, WithoutPlace(options), cancellation)) ?? [];

    private List<TablePick> Named(List<TablePick> picks)
    {
        if (line is null)
        {
            return picks;
        }

        return picks.DistinctBy(pick => pick.Line, StringComparer.OrdinalIgnoreCase).Count() == 1
            ? picks.ConvertAll(pick => pick with { Line = line })
            : throw new BadInputException("The file holds several lines, and --line names only one. Leave it blank.");
    }

    private ClaimsImport Picked(IReadOnlyList<TablePick> picks, ReadOptions given, bool areVouchedFor)
    {
        // A line that took its name from the file must keep it when next year's file has another.
        var named = given.By.Count > 0
            ? picks
            : [.. picks.Select(pick => string.IsNullOrWhiteSpace(pick.Line) ? pick with { Line = line ?? FileStem } : pick)];
        var file = ClaimsFile.Read(path, given, named, areVouchedFor, cancellation);
        var unread = Tables.Select(table => table.Key).Except(picks.Select(pick => pick.Key));
        return new(options.FileName ?? Path.GetFileName(path), file.Lines)
        {
            FileHash = file.Sha256,
            Shape = new(TableNames.Timeless(FileStem), [.. unread]),
        };
    }

    /// <summary>Null if no earlier file had this one's shape.</summary>
    private ClaimsImport? AsBefore(Dictionary<string, StoredReading> stored)
    {
        var keys = Tables.Select(table => table.Key).ToHashSet();
        var alike = stored.Where(each => line is null || each.Key == line).Select(each => each.Value)
            .Where(reading => reading.Choice?.Picks.Any(pick => pick.Role == Role.Paid && keys.Contains(pick.Key)) == true)
            .ToList();

        // Sheets called "Paid" and "Incurred" could be any line's, and two companies may use one template. The name tells.
        var namesakes = alike.FindAll(reading => reading.Choice!.Shape.FileName == TableNames.Timeless(FileStem));
        var earlier = namesakes.Count > 0 ? namesakes : alike;
        var picks = earlier.SelectMany(reading => reading.Choice!.Picks)
            .Where(pick => keys.Contains(pick.Key)).Distinct().ToList();
        var isKnown = namesakes.Count > 0 || earlier.Count > 1 || (earlier.Count == 1 && line is not null);
        if (!isKnown || picks.DistinctBy(pick => pick.Key).Count() < picks.Count)
        {
            return null;
        }

        var seen = earlier.SelectMany(reading => reading.Choice!.Shape.Unread).Concat(picks.Select(pick => pick.Key)).ToHashSet();
        var fresh = Tables.Where(table => !seen.Contains(table.Key)).ToList();
        var added = TablePairs.Plain(fresh) is { } plain && plain.TrueForAll(pick => IsNewLine(pick, picks)) ? plain : [];
        var before = OptionText.Apply(earlier[0].Given, new() { FileName = options.FileName });
        var import = Picked([.. picks, .. added], StoredReading.Beneath(options, before), areVouchedFor: true)
            .With(Notice.Info("tables-as-before", "The tables were chosen as in the last file of this shape."));
        var doubtful = fresh.FindAll(table => table.MayBePicked);
        return added.Count > 0 || doubtful.Count == 0 ? import : import.With(Notice.Warning(
            "tables-new", "Some tables were not in the last file, and were not read. Choose any that should be.")
            .At(doubtful.Select(table => $"{table.Sheet} {table.Range}".Trim())));
    }

    private static bool IsNewLine(TablePick pick, List<TablePick> known) =>
        pick.Line.Length > 0 && !known.Exists(other => other.Line.Equals(pick.Line, StringComparison.OrdinalIgnoreCase));
}
