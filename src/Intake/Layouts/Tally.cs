using System.Runtime.InteropServices;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Layouts;

/// <summary>A cell, by the indexes of its labels on the two axes.</summary>
internal readonly record struct CellKey(int Origin, int Development);

/// <summary>The rows that a table has for one origin and development period.</summary>
internal record struct CellSum(decimal Sum, int Count, Place Place);

/// <summary>A cell that holds something other than an amount.</summary>
internal sealed record FilledCell(CellKey Key, Filler Filler, string Text, Place Place);

/// <summary>A figure beside an origin's row that the reading should reproduce.</summary>
internal sealed record CheckFigure(int Origin, string Heading, decimal Amount, Place Place);

/// <summary>One line's amounts, by the indexes of their labels.</summary>
internal sealed class LineTally(string name)
{
    /// <summary>Empty when the table is a single line.</summary>
    public string Name => name;

    public Dictionary<CellKey, CellSum> Cells { get; } = [];

    public List<FilledCell> Fillers { get; } = [];

    /// <summary>The origins that have a row of their own in a wide table, be it blank.</summary>
    public HashSet<int> Rows { get; } = [];

    public List<CheckFigure> Checks { get; } = [];
}

/// <summary>
/// What a table holds, in any layout, before its labels are placed in time. Rows are added up as they stream by, so memory
/// grows with the cells of the triangle and not with the rows of the file.
/// </summary>
internal sealed class Tally(Axis origins, Axis developments, AmountReader amounts)
{
    private const int MostConflictsKept = 1000;
    private readonly Dictionary<string, LineTally> byName = new(StringComparer.OrdinalIgnoreCase);
    private int cells;

    public Axis Origins => origins;

    public Axis Developments => developments;

    public AmountReader Amounts => amounts;

    public required Layout Layout { get; set; }

    /// <summary>The texts that describe the amounts, the nearest first: a column's heading, titles, the sheet's name.</summary>
    public required List<string> Captions { get; init; }

    /// <summary>What the cells show of their own role.</summary>
    public required Figures Figures { get; init; }

    /// <summary>The options that state where the table is and which column holds what.</summary>
    public required ReadOptions Reading { get; init; }

    /// <summary>What the rows that were read call their amounts, which outranks the table's titles.</summary>
    public List<string> RowCaptions { get; private init; } = [];

    /// <summary>What the caller found the table to hold. If it is null, the captions say.</summary>
    public Meaning? Meaning { get; set; }

    /// <summary>The parts of the file that were not read, each with the reason.</summary>
    public List<string> LeftOut { get; private init; } = [];

    public bool ReversesSign { get; init; }

    /// <summary>Whether it is some of the lines of a table whose other lines are labelled in another way.</summary>
    public bool IsPart { get; private init; }

    /// <summary>Which rows and columns were read, in words for the user.</summary>
    public required string Where { get; init; }

    /// <summary>See <see cref="Sheet.HidesErrors"/>.</summary>
    public bool HidesErrors { get; init; }

    public List<LineTally> Lines { get; } = [];

    public List<Notice> Notices { get; private init; } = [];

    public RepeatWatch Repeats { get; } = new();

    /// <summary>Cells that were given two different amounts: a fault if they prove to be cumulative.</summary>
    public List<(Place First, Place Second, CellKey Key)> Conflicts { get; } = [];

    /// <summary>Names for ages from a column beside the valuation dates.</summary>
    public Dictionary<CellKey, string> AgeNames { get; } = [];

    /// <summary>Advice for a conflict, if another column might tell the rows apart.</summary>
    public string ConflictAdvice { get; init; } = "";

    public LineTally Line(string name)
    {
        var key = Words.Tidy(name);
        if (!byName.TryGetValue(key, out var line))
        {
            if (Lines.Count == Limits.Lines)
            {
                throw new BadInputException(
                    $"The file has more than {Limits.Lines:N0} lines, the limit. Check --by, or split the file.");
            }

            Lines.Add(byName[key] = line = new(Faults.Printable(name)));
        }

        return line;
    }

    public void Describe(RowFilter filter)
    {
        RowCaptions.AddRange(filter.Captions);
        LeftOut.AddRange(filter.LeftOut);
    }

    /// <summary>Some of the lines as a table of their own, whose axes have only their labels.</summary>
    public Tally Part(IReadOnlyList<LineTally> lines)
    {
        var part = new Tally(origins.Empty(), developments.Empty(), amounts)
        {
            Layout = Layout,
            Captions = Captions,
            Figures = Figures,
            Reading = Reading,
            RowCaptions = RowCaptions,
            Meaning = Meaning,
            LeftOut = LeftOut,
            Notices = Notices,
            Where = Where,
            HidesErrors = HidesErrors,
            ConflictAdvice = ConflictAdvice,
            IsPart = true,
        };
        int Origin(int index) => part.Origins.Add(origins.Entries[index]);
        CellKey Key(CellKey key) => new(Origin(key.Origin), part.Developments.Add(developments.Entries[key.Development]));
        foreach (var line in lines)
        {
            var copy = part.Line(line.Name);
            foreach (var (key, cell) in line.Cells)
            {
                copy.Cells[Key(key)] = cell;
                if (AgeNames.TryGetValue(key, out var name))
                {
                    part.AgeNames[Key(key)] = name;
                }
            }

            copy.Fillers.AddRange(line.Fillers.Select(cell => cell with { Key = Key(cell.Key) }));
            copy.Rows.UnionWith(line.Rows.Select(Origin));
            copy.Checks.AddRange(line.Checks.Select(check => check with { Origin = Origin(check.Origin) }));
            part.Conflicts.AddRange(Conflicts
                .Where(conflict => line.Cells.TryGetValue(conflict.Key, out var cell) && cell.Place == conflict.First)
                .Select(conflict => conflict with { Key = Key(conflict.Key) }));
        }

        return part;
    }

    /// <summary>The amount with the sign that a payment should have, or null with what stands in its place.</summary>
    public decimal? Read(Cell cell, Place place, out Filler filler)
    {
        var amount = amounts.Read(cell, place, out filler);
        return ReversesSign ? -amount : amount;
    }

    /// <summary>Takes a cell in, and returns its amount if it has one.</summary>
    public decimal? Add(LineTally line, int origin, int development, Cell cell, Place place)
    {
        var read = Read(cell, place, out var filler);
        if (origin < 0 || development < 0)
        {
            return read;
        }

        var isNew = true;
        if (read is { } amount)
        {
            var key = new CellKey(origin, development);
            ref var sum = ref CollectionsMarshal.GetValueRefOrAddDefault(line.Cells, key, out var exists);
            if (exists && Conflicts.Count < MostConflictsKept && amount * sum.Count != sum.Sum)
            {
                Conflicts.Add((sum.Place, place, key));
            }

            sum = new(sum.Sum + amount, sum.Count + 1, exists ? sum.Place : place);
            isNew = !exists;
        }
        else
        {
            line.Fillers.Add(new(new(origin, development), filler, cell.Text, place));
        }

        return isNew && ++cells > FileLimits.Cells
            ? throw new BadInputException(
                $"The file has more than {FileLimits.Cells:N0} different cells, the limit. Split it by line.")
            : read;
    }
}
