using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Guessing;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake;

/// <summary>
/// Reads a file a second time, for the case reserves or incurred amounts that --case-reserves or --incurred names, and gives
/// each line its own. The name is that of a column, of some rows, of a sheet, or a word of a table's title.
/// </summary>
/// <param name="path">The file, which can be read more than once.</param>
/// <param name="options">What the user said.</param>
/// <param name="cancellation">Stops the reading.</param>
internal sealed class OpenClaimsReader(string path, ReadOptions options, CancellationToken cancellation)
{
    private const string ReadBesideCode = "read-beside";

    private readonly bool areCaseReserves = options.CaseReserves is not null;
    private readonly string name = options.OpenClaims!;

    private string Option => areCaseReserves ? "--case-reserves" : "--incurred";

    private string What => OpenClaims.NameOf(areCaseReserves);

    /// <summary>Options that admit the one measure or the other.</summary>
    public static ReadOptions Wanting(ReadOptions options, bool areCaseReserves) => options with
    {
        Incurred = null,
        CaseReserves = null,
        Wanted = areCaseReserves ? Role.CaseReserves : null,
        Measure = areCaseReserves ? null : Measure.Incurred,
    };

    /// <summary>A line of payments with its second measure, and the account of how that was read.</summary>
    public static LineReading Join(LineReading paid, LineReading open, bool areCaseReserves)
    {
        var claims = new OpenClaims(open.Data, areCaseReserves);
        Notice Told(Notice notice) => notice.Code == LineReading.ReadAsCode
            ? Notice.Info(ReadBesideCode, $"The {claims.Name}: {notice.Message.Split(" As options:")[0]}")
            : notice with { Message = $"In the {claims.Name}: {notice.Message}" };

        // The payments are among what the second reading leaves out, and no loss.
        var news = open.Notices.Where(notice => notice.Code == LineReading.ReadAsCode
            || (notice.Severity != Severity.Info && paid.Notices.All(told => told.Message != notice.Message)));
        return paid with
        {
            Data = paid.Data with { Open = claims },
            Notices = [.. paid.Notices, .. news.Select(Told)],
            Tables = [.. paid.Tables, .. open.Tables],
        };
    }

    /// <summary>Each line of payments with the partner that is found for it among those not yet taken.</summary>
    /// <exception cref="BadInputException">A pair does not go together, or a partner has no payments.</exception>
    public static List<LineReading> Join(
        IReadOnlyList<LineReading> paid, IEnumerable<LineReading> open, bool areCaseReserves,
        Func<LineReading, List<LineReading>, LineReading?> partnerOf)
    {
        var what = OpenClaims.NameOf(areCaseReserves);
        var unpaired = open.Where(line => HasAmounts(line.Data)).ToList();
        List<LineReading> lines = [];
        foreach (var line in paid)
        {
            if (partnerOf(line, unpaired) is not { } partner)
            {
                var lacking = Notice.Warning("open-claims-absent", $"The file has no {what} for this line, only payments.");
                lines.Add(line with { Notices = [.. line.Notices, lacking] });
                continue;
            }

            unpaired.Remove(partner);
            CheckPair(line, partner, what);
            lines.Add(Join(line, partner, areCaseReserves));
        }

        return unpaired.Count == 0 ? lines : throw new BadInputException(
            $"There are {what} but no payments for {Faults.List(unpaired.Select(line => line.Name))}. Give each line both, "
            + "under one name.");
    }

    /// <summary>Incurred amounts that rise and fall may not show how they accumulate. They then do as the payments do.</summary>
    public static IReadOnlyList<LineReading> Accumulating(
        bool? isCumulative, ReadOptions paid, Func<bool?, IReadOnlyList<LineReading>> read)
    {
        try
        {
            return read(isCumulative);
        }
        catch (BadInputException) when (isCumulative is null)
        {
            return read(paid.Cumulative);
        }
    }

    /// <param name="paid">The file's lines of payments.</param>
    /// <param name="tables">Those among which they were chosen.</param>
    /// <exception cref="BadInputException">The second measure cannot be read, or does not go with the payments.</exception>
    public FileReading AddTo(FileReading paid, IReadOnlyList<Table> tables)
    {
        if (paid.Lines[0].Data.Measure != Measure.Paid)
        {
            throw new BadInputException(
                $"{Option} goes beside paid amounts, and those read are incurred. Choose the paid ones with --value or --sheet.");
        }

        var isOneLine = paid.Lines.Count == 1 && options.By.Count == 0;
        LineReading? Partner(LineReading line, List<LineReading> open) =>
            isOneLine && open is [var only] ? only : PartnerOf(line, open);

        return new(Join(paid.Lines, Read(paid.Lines[0].Reading, tables), areCaseReserves, Partner));
    }

    private static bool HasAmounts(ClaimsData data) =>
        data.Origins.Any(origin => origin.Changes.Count == 0 || origin.Changes.Any(change => change.Amount is not null));

    /// <summary>Sheets such as "Motor paid" and "Motor incurred" are one line.</summary>
    private LineReading? PartnerOf(LineReading paid, List<LineReading> open)
    {
        if (open.Find(line => line.Name == paid.Name) is { } namesake)
        {
            return namesake;
        }

        // A lone sheet's lines are not named after it, so the sheet is put back before the names are compared.
        string Subject(LineReading line) => line.Reading.By.Count == 0
            ? new Caption($"{line.Reading.Sheet} {(options.By.Count > 0 ? line.Name : "")}").SubjectText
            : $"{new Caption(line.Reading.Sheet ?? "").SubjectText}/{line.Name.Split('/', 2)[^1]}";

        return open.FindAll(line => Subject(line) == Subject(paid)) is [var only] ? only : null;
    }

    private static void CheckPair(LineReading paid, LineReading open, string what)
    {
        var (basis, otherBasis) = (paid.Meaning.Basis, open.Meaning.Basis);
        if (basis != otherBasis && basis != Basis.Unstated && otherBasis != Basis.Unstated)
        {
            throw new BadInputException(
                $"The file's {paid.Meaning} do not go with its {open.Meaning}. Choose both on one basis.");
        }

        // Origins that are only numbered are matched by their places, which holds only if both begin alike.
        var beginAlike = paid.Data.IsDated || paid.Data.Origins.ElementAtOrDefault(0)?.Label == open.Data.Origins[0].Label;
        if (paid.Data.IsDated != open.Data.IsDated || !beginAlike)
        {
            throw new BadInputException($"The payments and the {what} name their origins differently. Give both the same names.");
        }
    }

    private IReadOnlyList<LineReading> Read(ReadOptions paid, IReadOnlyList<Table> tables)
    {
        try
        {
            var place = Place(paid, tables);
            var isCumulative = IsCumulative(isOfPaymentRows: paid.Layout == Layout.Payments && place.Sheet == options.Sheet);
            return Accumulating(
                isCumulative,
                paid,
                cumulative => ClaimsFile.Read(path, place with { Cumulative = cumulative }, cancellation).Lines);
        }
        catch (BadInputException refusal)
        {
            throw new BadInputException([.. refusal.Faults.Select(fault =>
                $"Reading the {What}: {fault.Replace($"--value {Faults.Quote(name)}", $"{Option} {Faults.Quote(name)}")}")]);
        }
    }

    private ReadOptions Place(ReadOptions paid, IReadOnlyList<Table> tables)
    {
        var wanted = Wanting(options, areCaseReserves);
        if (tables.Any(table => table.Long is not null && table.HasColumn(name)))
        {
            return wanted with { Value = name, Sheet = options.Sheet ?? SheetOfOnly(tables) };
        }

        var conditions = options.Conditions();
        if (name.Split('=', 2, StringSplitOptions.TrimEntries) is [var column, var value])
        {
            return wanted with { Where = Instead(conditions, column, value) };
        }

        var elsewhere = wanted with { Sheet = null, Range = null, Value = null };
        if (paid.Sheet is not null && ClaimsFile.Survey(path, elsewhere with { Where = [] }, cancellation)
            .Any(table => Words.Tidy(table.Sheet ?? "").Equals(Words.Tidy(name), StringComparison.OrdinalIgnoreCase)))
        {
            return elsewhere with { Sheet = name };
        }

        var ofMeasure = conditions.FindAll(condition => new Caption(condition.Value).RoleOf(Figures.Unseen) == Role.Paid);
        return ofMeasure is [var sorting, ..]
            ? wanted with { Where = Instead(conditions, sorting.Column, name) }
            : elsewhere with { Value = name };
    }

    private string? SheetOfOnly(IReadOnlyList<Table> tables) =>
        tables.Where(table => table.Long is not null && table.HasColumn(name)).ToList() is [var only] ? only.Sheet.Name : null;

    private static string[] Instead(List<(string Column, string Value)> conditions, string column, string value) =>
    [
        .. conditions.Where(condition => new Words(condition.Column).Joined != new Words(column).Joined)
            .Append((Column: column, Value: value))
            .Select(condition => $"{condition.Column}={condition.Value}"),
    ];

    /// <summary>Null leaves it to the titles and the amounts.</summary>
    private bool? IsCumulative(bool isOfPaymentRows)
    {
        var words = new Words(name);
        var said = words.Has("movement* change* delta") ? false : Vocabulary.SaysCumulative(words);
        if (isOfPaymentRows && said != false)
        {
            throw new BadInputException(
                $"Beside single payments, {Faults.Quote(name)} may be each claim's balance, which cannot be added up. If it is "
                + "the movement in that balance, put the word movement in its name. Otherwise give both by valuation date.");
        }

        return said ?? (areCaseReserves || options.Cumulative == true ? true : null);
    }
}
