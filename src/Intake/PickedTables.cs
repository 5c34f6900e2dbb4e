using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Guessing;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Placing;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake;

/// <summary>Makes lines of the tables that were picked one by one, each with its role and its line.</summary>
/// <param name="search">The file's tables.</param>
/// <param name="unnamed">The name of a line that nothing else names.</param>
/// <param name="options">What holds for every table. They name no place.</param>
internal sealed class PickedTables(TableSearch search, string unnamed, ReadOptions options)
{
    private readonly Dictionary<string, Table> tables =
        TableNames.Of(search.Tables).Select(found => found.Key).Zip(search.Tables).ToDictionary();

    /// <summary>By key, the lines of each paid table; null if it has faults, or hides how it accumulates.</summary>
    private readonly Dictionary<string, IReadOnlyList<LineReading>?> plain = [];

    private ReadOptions ForPaid => options with { Measure = Measure.Paid };

    /// <param name="picks">The tables to read.</param>
    /// <param name="areVouchedFor">Whether a person chose them, so that lines which look related only get a warning.</param>
    /// <exception cref="BadInputException">With every fault in the picks and in their tables.</exception>
    public FileReading Read(IReadOnlyList<TablePick> picks, bool areVouchedFor)
    {
        if (picks.Count == 0)
        {
            throw new BadInputException("No table is chosen. Say which one holds the paid claims.");
        }

        if (!picks.All(pick => tables.ContainsKey(pick.Key)))
        {
            throw new BadInputException("With these choices the file has other tables than before. Choose among them again.");
        }

        foreach (var pick in picks.Where(pick => pick.Role == Role.Paid))
        {
            plain[pick.Key] = IfPlain(pick);
        }

        var faults = new Faults();
        List<(Table Table, LineReading Line)> read = [];
        foreach (var line in picks.GroupBy(pick => pick.Line.Trim(), StringComparer.OrdinalIgnoreCase))
        {
            faults.Gather(() => read.AddRange(LinesOf(line.Key, [.. line])));
        }

        faults.ThrowIfAny();
        Notice[] notices = [.. SeparateLines.CheckAmounts(read, areVouchedFor), .. Omissions(picks)];
        return new(read.ConvertAll(each => each.Line with { Notices = [.. each.Line.Notices, .. notices] }));
    }

    private IEnumerable<(Table, LineReading)> LinesOf(string name, List<TablePick> picks)
    {
        var (paid, others) = (picks.FindAll(pick => pick.Role == Role.Paid), picks.FindAll(pick => pick.Role != Role.Paid));
        var line = $"The line {Faults.Quote(name.Length > 0 ? name : unnamed)}";
        if (paid.Count != 1)
        {
            throw new BadInputException(paid.Count == 0
                ? $"{line} has no table of paid claims. Choose one, and give both of its tables the same line."
                : $"{line} has {paid.Count} tables of paid claims. Keep one, or give each a line of its own.");
        }

        if (others.Count > 1)
        {
            throw new BadInputException($"{line} has {others.Count} tables of incurred claims or case reserves. Keep one.");
        }

        var lines = plain[paid[0].Key] ?? LikeTheOthers(paid[0]);
        if (others is [var other])
        {
            lines = OpenClaimsReader.Join(
                lines, ReadBeside(other, lines[0]), areCaseReserves: other.Role == Role.CaseReserves,
                (each, open) => open.Find(partner => partner.Name == each.Name));
        }

        var named = lines.Select(each => each with { Name = NameOf(name, each), Given = options, Picks = picks });
        return named.Select(each => (tables[paid[0].Key], each));
    }

    private IReadOnlyList<LineReading>? IfPlain(TablePick paid)
    {
        try
        {
            var lines = ReadOne(paid, ForPaid);
            return lines[0].Notices.Any(notice => notice.Code == Accumulation.DoubtCode) ? null : lines;
        }
        catch (BadInputException)
        {
            // It is read again, and then gives its faults.
            return null;
        }
    }

    /// <summary>A thin line cannot show whether its amounts are cumulative, but the file's other lines may agree.</summary>
    private IReadOnlyList<LineReading> LikeTheOthers(TablePick paid)
    {
        var others = plain.Values.Select(lines => lines?[0].Reading.Cumulative).OfType<bool>().Distinct().ToList();
        if (options.Cumulative is not null || SaysCumulative(paid) is not null || others is not [var isCumulative])
        {
            return ReadOne(paid, ForPaid);
        }

        var doubt = Notice.Warning(
            Accumulation.DoubtCode,
            $"The amounts are too few to judge by, and were read as {Accumulation.Name(isCumulative)}, like the other lines'.");
        return With(ReadOne(paid, ForPaid with { Cumulative = isCumulative }), doubt);
    }

    private bool? SaysCumulative(TablePick pick) =>
        tables[pick.Key].Captions.Select(text => Vocabulary.SaysCumulative(new(text))).FirstOrDefault(said => said is not null);

    private static IReadOnlyList<LineReading> With(IEnumerable<LineReading> lines, Notice notice) =>
        [.. lines.Select(line => line with { Notices = [.. line.Notices, notice] })];

    private string NameOf(string picked, LineReading line)
    {
        var name = string.Join('/', new[] { picked, line.Name }.Where(part => part.Length > 0));
        return name.Length > 0 ? name : unnamed;
    }

    private IReadOnlyList<LineReading> ReadBeside(TablePick pick, LineReading paid)
    {
        var areCaseReserves = pick.Role == Role.CaseReserves;
        var wanted = OpenClaimsReader.Wanting(options, areCaseReserves);
        var isCumulative = SaysCumulative(pick) ?? (areCaseReserves || paid.Reading.Cumulative == true ? true : null);
        return OpenClaimsReader.Accumulating(
            isCumulative, paid.Reading, cumulative => ReadOne(pick, wanted with { Cumulative = cumulative }));
    }

    private IReadOnlyList<LineReading> ReadOne(TablePick pick, ReadOptions reading)
    {
        var table = tables[pick.Key];
        var alone = search with { Tables = [table], Notes = [], Doubtful = [] };
        var lines = new FileLines(alone, fileName: "", reading).Read().Lines;
        if (table.Meaning is not { Role: Role.Paid or Role.Incurred } found || found.Role == pick.Role)
        {
            return lines;
        }

        var doubt = Notice.Warning(
            Admission.DoubtCode,
            $"The amounts seem to be {found} ({found.Evidence}), but were read as {Meaning.Name(pick.Role)}, as asked.");
        return With(lines, doubt);
    }

    private IEnumerable<Notice> Omissions(IReadOnlyList<TablePick> picks)
    {
        var unread = search.Tables.Except(picks.Select(pick => tables[pick.Key])).Select(table => table.Description).ToList();
        if (unread.Count > 0)
        {
            yield return LeftOut.Notice(Severity.Info, "Other tables were not read.", unread);
        }

        if (search.Doubtful.Count > 0)
        {
            yield return FileLines.Unsearched(search);
        }
    }
}
