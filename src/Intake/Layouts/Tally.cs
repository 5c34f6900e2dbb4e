using System.Runtime.InteropServices;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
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
    private Measure?[]? said;

    public Axis Origins => origins;

    public Axis Developments => developments;

    public AmountReader Amounts => amounts;

    public required Layout Layout { get; set; }

    /// <summary>The texts that describe the amounts, the nearest first: a column's heading, titles, the sheet's name.</summary>
    public required IReadOnlyList<string> Captions { get; init; }

    public Measure? SaysMeasure =>
        (said ??= [.. Captions.Select(caption => Vocabulary.SaysMeasure(new(caption)))]).FirstOrDefault(each => each is not null);

    /// <summary>Which rows and columns were read, in words for the user.</summary>
    public required string Where { get; init; }

    /// <summary>See <see cref="Sheet.HidesErrors"/>.</summary>
    public bool HidesErrors { get; init; }

    public List<LineTally> Lines { get; } = [];

    public List<Notice> Notices { get; } = [];

    public RepeatWatch Repeats { get; } = new();

    /// <summary>Cells that were given two different amounts: a fault if they prove to be cumulative.</summary>
    public List<(Place First, Place Second, CellKey Key)> Conflicts { get; } = [];

    /// <summary>Names for ages from a column beside the valuation dates.</summary>
    public Dictionary<CellKey, string> AgeNames { get; } = [];

    /// <summary>Advice for a conflict, if another column might tell the rows apart.</summary>
    public string ConflictAdvice { get; init; } = "";

    public LineTally Line(string name)
    {
        if (!byName.TryGetValue(name, out var line))
        {
            if (Lines.Count == Limits.Lines)
            {
                throw new BadInputException(
                    $"The file has more than {Limits.Lines:N0} lines, the limit. Check --by, or split the file.");
            }

            Lines.Add(byName[name] = line = new(Faults.Printable(name)));
        }

        return line;
    }

    /// <summary>Takes a cell in, and returns its amount if it has one.</summary>
    public decimal? Add(LineTally line, int origin, int development, Cell cell, Place place)
    {
        var read = amounts.Read(cell, place, out var filler);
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
