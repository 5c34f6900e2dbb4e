using System.Globalization;

namespace ReserveRisk.Engine;

/// <summary>
/// Cumulative claims by origin year and development year, whose last diagonal is the valuation date.
/// Origins are consecutive years, oldest first, and both origins and ages are indexed from 0.
/// A cell is an amount (zero is one), missing, or in the future.
/// </summary>
public sealed class Triangle
{
    /// <summary>The most origins, and the most ages, that a triangle may have.</summary>
    public const int MaxSize = 200;

    /// <summary>The largest size of an amount. Beyond it, squares and fourth powers lose their meaning.</summary>
    public const double MaxAmount = 1e18;

    private readonly double?[][] rows;

    private Triangle(double?[][] rows, string[] origins, string[] ages, PriorClaims? olderClaims)
    {
        this.rows = rows;
        Origins = Array.AsReadOnly(origins);
        Ages = Array.AsReadOnly(ages);
        Prior = olderClaims;
    }

    /// <summary>The origins' labels, oldest first.</summary>
    public IReadOnlyList<string> Origins { get; }

    /// <summary>The ages' labels, youngest first.</summary>
    public IReadOnlyList<string> Ages { get; }

    /// <summary>Claims older than the first origin, if there are any.</summary>
    public PriorClaims? Prior { get; }

    /// <summary>
    /// The age in months of the first column, as <see cref="WithFirstAge"/> stated it; the others follow 12 months apart. Where
    /// it is null, the first column is taken to be a whole year old.
    /// </summary>
    public int? FirstAgeMonths { get; private init; }

    /// <summary>The amount in a cell, or null when it is missing or in the future.</summary>
    public double? this[int origin, int age] => age <= LatestAge(origin) ? rows[origin][age] : null;

    /// <summary>A triangle with no missing cell. <see cref="FromCells"/> gives the shape of the rows.</summary>
    public static Triangle FromCumulative(
        IEnumerable<IEnumerable<double>> rows, IEnumerable<string>? origins = null, IEnumerable<string>? ages = null) =>
        FromCells(rows.Select(row => row.Select(amount => (double?)amount)), origins, ages, prior: null);

    /// <summary>A triangle, a trapezoid (more origins than ages), or a book in run-off (no new origins).</summary>
    /// <param name="rows">
    /// One row an origin, oldest first, ending at the valuation date or at the last age; null is a missing cell.
    /// So each row is one cell longer than the next, until rows reach the last age.
    /// </param>
    /// <param name="origins">Distinct labels; 1, 2, ... by default.</param>
    /// <param name="ages">Distinct labels; 1, 2, ... by default.</param>
    /// <param name="prior">Claims older than the first origin.</param>
    /// <exception cref="ArgumentException">
    /// The rows do not end on one diagonal, or a label, an amount or a size is wrong.
    /// </exception>
    public static Triangle FromCells(
        IEnumerable<IEnumerable<double?>> rows, IEnumerable<string>? origins, IEnumerable<string>? ages, PriorClaims? prior)
    {
        double?[][] cells = [.. rows.Select(row => row.ToArray())];
        if (cells.Length is 0 or > MaxSize || cells[0].Length > MaxSize || cells[^1].Length == 0)
        {
            throw new ArgumentException($"A triangle has from 1 to {MaxSize} origins and ages.", nameof(rows));
        }

        for (var origin = 0; origin < cells.Length; origin++)
        {
            var expected = Math.Min(cells[0].Length, cells[^1].Length + cells.Length - 1 - origin);
            if (cells[origin].Length != expected)
            {
                throw new ArgumentException(
                    $"Row {origin + 1} has {cells[origin].Length} cells, but needs {expected} to end on the last diagonal.",
                    nameof(rows));
            }
        }

        if (cells.SelectMany(row => row).Append(prior?.Paid).Any(cell => cell is { } amount && !(Math.Abs(amount) <= MaxAmount)))
        {
            throw new ArgumentException("Amounts must be numbers no larger than 1e18.", nameof(rows));
        }

        return new Triangle(
            cells, Labels(origins, cells.Length, nameof(origins)), Labels(ages, cells[0].Length, nameof(ages)), prior);
    }

    /// <summary>The same amounts, with the first column so many months old: 3 for accident years read at 31 March.</summary>
    /// <exception cref="ArgumentOutOfRangeException">The age is not from 1 month to <see cref="MaxSize"/> years.</exception>
    public Triangle WithFirstAge(int months)
    {
        ArgumentOutOfRangeException.ThrowIfLessThan(months, 1);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(months, 12 * MaxSize);
        return new Triangle(rows, [.. Origins], [.. Ages], Prior) { FirstAgeMonths = months };
    }

    /// <summary>The index of the origin's age at the valuation date, or of the last age if it is past that.</summary>
    public int LatestAge(int origin) => rows[origin].Length - 1;

    /// <summary>The origin's cells up to its latest age; null is a missing cell.</summary>
    public IReadOnlyList<double?> Row(int origin) => Array.AsReadOnly(rows[origin]);

    /// <summary>The index of the origin's age at the valuation date, even if that is past the last age.</summary>
    public int YearsBack(int origin) => LatestAge(rows.Length - 1) + rows.Length - 1 - origin;

    /// <summary>How old an origin is in a column, or in one that would follow the last.</summary>
    internal DevelopmentAge AgeAt(int column) => new((FirstAgeMonths ?? 12) + (12 * column));

    /// <summary>This part or extension of another triangle, with the other's ages.</summary>
    internal Triangle AgedAs(Triangle other) => other.FirstAgeMonths is { } months ? WithFirstAge(months) : this;

    /// <summary>The origin's last amount that is not missing; null if it has none.</summary>
    internal double? LastKnown(int origin) => rows[origin].LastOrDefault(cell => cell is not null);

    private static string[] Labels(IEnumerable<string>? given, int count, string parameter)
    {
        string[] labels = [.. given ?? Enumerable.Range(1, count).Select(n => n.ToString(CultureInfo.InvariantCulture))];
        return labels.Length == count && labels.Distinct().Count() == count
            ? labels
            : throw new ArgumentException($"There must be {count} labels, all different.", parameter);
    }
}

/// <summary>
/// Claims older than a triangle's first origin, such as a part year at the start of the data.
/// They stay out of the fit and carry only the tail.
/// </summary>
/// <param name="Origin">The label under which results show them.</param>
/// <param name="Paid">The cumulative amount at the valuation date.</param>
public sealed record PriorClaims(string Origin, double Paid)
{
    /// <summary>How much older they are than the first origin. It grows when empty origins between the two are dropped.</summary>
    internal int YearsOlder { get; init; } = 1;
}
