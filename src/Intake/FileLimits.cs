namespace ReserveRisk.Intake;

/// <summary>The most that a file or a query may hold. docs/input.md states the same figures.</summary>
internal static class FileLimits
{
    public const int Rows = 20_000_000;
    public const int Columns = 4_096;
    public const int RowBytes = 1 << 20;

    /// <summary>Distinct pairs of origin and development period over all lines, which is what memory grows with.</summary>
    public const int Cells = 20_000_000;

    /// <summary>Cells of a sheet that is read whole, as one with triangles is.</summary>
    public const int GridCells = 10_000_000;

    public const long TextBytes = 8L << 30;
    public const long WorkbookBytes = 1L << 30;
}
