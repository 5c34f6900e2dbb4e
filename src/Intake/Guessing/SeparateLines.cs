using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Guessing;

/// <summary>Lets several tables into one company only if they are plainly different lines of one measure and basis.</summary>
internal static class SeparateLines
{
    /// <summary>More lines than this are a portfolio, in which some pair would look related by chance.</summary>
    private const int MostCompared = 40;

    /// <param name="tables">The tables that were chosen.</param>
    /// <param name="areVouchedFor">Whether the user said that each is a line.</param>
    /// <exception cref="BadInputException">Their names do not show it.</exception>
    public static void CheckNames(List<Table> tables, bool areVouchedFor)
    {
        if (tables.Count < 2)
        {
            return;
        }

        var lines = tables.ConvertAll(table => (table.Meaning, Name: NameOf(table, tables)));
        var sharesName = lines.DistinctBy(line => line.Name.SubjectText).Count() < lines.Count;
        var bases = lines.Select(line => line.Meaning.Basis).Distinct().ToList();
        var mixesBases = bases.Count > 1 && bases.Exists(basis => basis is Basis.Net or Basis.Ceded);
        var repeatsLine = lines.GroupBy(line => line.Name.SubjectText)
            .Any(same => same.DistinctBy(l => l.Meaning.Basis).Count() > 1);
        if (lines.DistinctBy(line => line.Meaning.Measure).Count() > 1 || repeatsLine)
        {
            throw new BadInputException(
                $"The tables show claims in different ways, and cannot be added: {TableChoice.Described(tables)}. Choose one "
                + "with --sheet or --range, or all of one kind with --value and a word such as paid or net.");
        }

        if (areVouchedFor)
        {
            return;
        }

        // Beside a table that is called paid, one that is not must at least be named for a line.
        var hasStranger = lines.Exists(line => line.Meaning.Role != Role.Unknown)
            && lines.Exists(line =>
                line.Meaning.Role == Role.Unknown && !IsNamedForOwnLine(line.Name, lines.Select(l => l.Name)));
        if (mixesBases || sharesName || hasStranger || lines.Exists(line => line.Name.Subject.Count == 0))
        {
            throw Doubt("The sheets are not plainly different lines of one measure and basis", tables);
        }
    }

    /// <summary>The rows of a table may show a measure that its titles did not.</summary>
    /// <exception cref="BadInputException">The lines are not all of one measure.</exception>
    public static void CheckMeasures(List<(Table Table, LineReading Line)> read)
    {
        if (read.DistinctBy(each => each.Line.Data.Measure).ToList() is [var first, var second])
        {
            throw new BadInputException(
                $"{Faults.Quote(first.Line.Name)} holds {first.Line.Meaning} and {Faults.Quote(second.Line.Name)} "
                + $"{second.Line.Meaning}, which cannot be added. Choose one with --sheet.");
        }
    }

    /// <summary>Looks at the amounts of lines whose names leave room for doubt.</summary>
    /// <returns>A warning, if the user said that they are lines.</returns>
    /// <exception cref="BadInputException">Two seem to be the same claims, and the user has not said otherwise.</exception>
    public static IEnumerable<Notice> CheckAmounts(List<(Table Table, LineReading Line)> read, bool areVouchedFor)
    {
        // The lines that a column of lines or companies names need no second look.
        var areNamedAsLines = read.Exists(each => each.Line.Reading.By.Any(column => new Words(column).Has(Vocabulary.Line)));
        if (areNamedAsLines || read.Count is < 2 or > MostCompared || Suspicion(read) is not { } suspicion)
        {
            return [];
        }

        return areVouchedFor
            ? [Notice.Warning(
                "lines-related", $"{suspicion}. Check that they are different claims, or the total counts them twice.")]
            : throw Doubt(suspicion, read.Select(each => each.Table).Distinct());
    }

    private static string? Suspicion(List<(Table Table, LineReading Line)> read)
    {
        var tables = read.ConvertAll(each => each.Table);
        var names = read.ConvertAll(each => each.Line.Reading.By.Count > 0 ? new(each.Line.Name) : NameOf(each.Table, tables));
        foreach (var (index, (table, line)) in read.Index())
        {
            var others = read.Where((_, other) => other != index).Select(each => each.Line.Data).ToList();
            if (names[index].KnownLine.Length == 0 && Kinship.IsSum(line.Data, others))
            {
                return $"{Faults.Quote(line.Name)} is the sum of the other lines";
            }

            foreach (var (otherIndex, (_, other)) in read.Index().Where(each => each.Index != index))
            {
                var (own, theirs) = (names[index].KnownLine, names[otherIndex].KnownLine);
                var isNamedApart = own.Length > 0 && own != theirs;
                if (!isNamedApart && Sign(table, line, other) is { } sign)
                {
                    return $"{Faults.Quote(line.Name)} and {Faults.Quote(other.Name)} {sign}";
                }
            }
        }

        return null;
    }

    private static string? Sign(Table table, LineReading line, LineReading other)
    {
        if (line.Meaning.Basis is Basis.Net or Basis.Ceded && other.Meaning.Basis != line.Meaning.Basis)
        {
            return "are on different bases of reinsurance";
        }

        var isUnlabelled = table.Meaning.Role == Role.Unknown && table.Names.All(name => Vocabulary.SaysCumulative(name) is null);
        if (isUnlabelled && line.Reading.Cumulative == false && other.Reading.Cumulative == true && table.Block is not null)
        {
            return "differ in kind: the first falls away with age, as case reserves do, and the second grows";
        }

        return Kinship.Between(line.Data, other.Data);
    }

    private static bool IsNamedForOwnLine(Caption name, IEnumerable<Caption> all) =>
        name.KnownLine.Length > 0 && all.Count(other => other.KnownLine == name.KnownLine) == 1;

    /// <summary>The sheet's name, unless it leaves the naming of the line to the title.</summary>
    private static Caption NameOf(Table table, List<Table> chosen)
    {
        var sheet = new Caption(table.Sheet.Name ?? "");
        var title = new Caption(table.Title);
        var sharesSheet = chosen.Exists(other => other != table && other.Sheet == table.Sheet);
        return sheet.Subject.Count > 0 && !sharesSheet ? sheet : new($"{sheet.SubjectText} {title.SubjectText}");
    }

    private static BadInputException Doubt(string cause, IEnumerable<Table> tables) => new(
        $"{cause}. There is {TableChoice.Described(tables)}. Choose one with --sheet. If each is a line of its own, give "
        + $"--by {TableChoice.BySheet}, before any columns that --by names.");
}
