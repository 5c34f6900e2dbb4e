using ReserveRisk.Claims;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Guessing;

/// <summary>Picks the tables that hold the claims: one for each sheet, unless the user asks for each table.</summary>
internal sealed class TableChoice
{
    /// <summary>What --by takes to make a line of each table on a sheet.</summary>
    public const string ByTitle = "title";

    /// <summary>What --by takes to say that each sheet is a line, whatever its name and its amounts suggest.</summary>
    public const string BySheet = "sheet";

    /// <exception cref="BadInputException">The file does not make the choice plain.</exception>
    public TableChoice(List<Table> found, ReadOptions options)
    {
        Tables = found;
        if (options.Value is { } value)
        {
            KeepTitled(value);
        }

        if (options.Wanted is { } wanted)
        {
            Prefer(table => table.Meaning.Role == wanted || table.Long is not null, RoleOf);
        }

        var named = Tables;
        Prefer(table => table.Meaning.MayBeClaims || table.Meaning.Role == options.Wanted, RoleOf);
        LostLines = [.. named.Except(Tables).Where(NamesLineOfItsOwn).Select(table => table.Description)];
        if ((options.Measure ?? (options.OpenClaims is null ? null : Measure.Paid)) is { } measure)
        {
            Prefer(table => table.Meaning.Measure == measure, RoleOf);
        }

        Prefer(table => !new Words(table.Sheet.Name ?? "").Has(Vocabulary.AllLines), _ => "a total over the lines");
        if (options.Cumulative is { } cumulative)
        {
            Prefer(
                table => table.Names.All(words => Vocabulary.SaysCumulative(words) != !cumulative),
                _ => cumulative ? "increments" : "cumulative amounts");
        }

        if (options.By is not [ByTitle]
            && Tables.GroupBy(table => table.Sheet).FirstOrDefault(on => on.Count() > 1) is { } crowded)
        {
            throw new BadInputException(
                $"There are several tables: {Described(crowded)}. Choose one by its place, or by a word of its title with "
                + $"--value. If each is a line of business, give --by {ByTitle}.");
        }
    }

    public List<Table> Tables { get; private set; }

    /// <summary>Each table that was not chosen, with the reason.</summary>
    public List<string> LeftOut { get; } = [];

    /// <summary>The sheets that are named for a line, of which no table is read because its words gave it another role.</summary>
    public List<string> LostLines { get; }

    public static string Described(IEnumerable<Table> tables) =>
        string.Join("; ", tables.Take(12).Select(table => $"{table.Description} ({table.Meaning}: {table.Choice})"));

    private static string RoleOf(Table table) => $"{table.Meaning}, {table.Meaning.Evidence}".TrimEnd(',', ' ');

    private bool NamesLineOfItsOwn(Table table) =>
        new Caption(table.Sheet.Name ?? "").KnownLine is { Length: > 0 } line
        && Tables.TrueForAll(kept => new Caption(kept.Sheet.Name ?? "").KnownLine != line);

    /// <summary>Keeps the wide tables that --value names. In a long table it names a column, so those are kept too.</summary>
    private void KeepTitled(string value)
    {
        var wanted = new Words(value);
        var said = Caption.Read([value], Figures.Unseen);
        bool IsNamed(Table table) => table.Names.Any(name => name.Joined.Contains(wanted.Joined, StringComparison.Ordinal));
        bool HasBasis(Table table) => said.Basis == Basis.Unstated || table.Meaning.Basis == said.Basis;
        bool IsMeant(Table table) => new Caption(value).Subject.Count == 0 && said != Meaning.Unknown && HasBasis(table)
            && (said.Role == Role.Unknown || table.Meaning.Role == said.Role);
        bool IsUnlabelledPaid(Table table) => said.Role == Role.Paid && table.Meaning.Role == Role.Unknown && HasBasis(table);

        Predicate<Table>[] tests = [table => table.Long is not null || IsNamed(table) || IsMeant(table), IsUnlabelledPaid];
        var test = Array.Find(tests, Tables.Exists) ?? throw new BadInputException(
            $"--value {Faults.Quote(value)} is in the title of no table. Leave it out, and choose among {Described(Tables)}.");
        const string reason = "not named by --value";
        Prefer(test, _ => reason);

        // "Paid" also stands in "Incurred (paid plus outstanding)".
        Prefer(
            table => said.Role == Role.Unknown || table.Meaning.Role == said.Role || table.Meaning.Role == Role.Unknown, RoleOf);
        var exact = Tables.FindAll(table => table.Names.Any(name => name.Joined == wanted.Joined));
        Prefer(table => exact.Contains(table) || !exact.Exists(other => other.Sheet == table.Sheet), _ => reason);
    }

    /// <summary>Leaves out the tables that fail the test, unless all do.</summary>
    private void Prefer(Predicate<Table> test, Func<Table, string> reason)
    {
        if (Tables.FindAll(test) is { Count: > 0 } kept)
        {
            LeftOut.AddRange(Tables.Except(kept).Select(table => $"{table.Description} ({reason(table)})"));
            Tables = kept;
        }
    }
}
