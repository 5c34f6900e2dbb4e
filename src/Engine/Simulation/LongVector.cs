using System.Runtime.InteropServices;

namespace ReserveRisk.Engine;

/// <summary>
/// Makes room for a value on every path. The first write to each page of fresh memory can cost more than drawing the paths that
/// fill it, so on Linux a long vector asks for pages of 2 MB rather than 4 kB, as NumPy's arrays do.
/// </summary>
internal static class LongVector
{
    private const int HugePage = 2 << 20;

    // MADV_HUGEPAGE. It is only advice: if the system refuses it, the vector has ordinary pages and the same values.
    private const int WantHugePages = 14;

    /// <summary>Its values are not set.</summary>
    public static double[] Allocate(int count)
    {
        var vector = GC.AllocateUninitializedArray<double>(count);
        var bytes = (nint)count * sizeof(double);
        if (OperatingSystem.IsLinux() && bytes >= 2 * HugePage)
        {
            var pin = GCHandle.Alloc(vector, GCHandleType.Pinned);
            var start = pin.AddrOfPinnedObject();
            var beforeFirstPage = -start & (HugePage - 1);
            _ = Advise(start + beforeFirstPage, (bytes - beforeFirstPage) / HugePage * HugePage, WantHugePages);
            pin.Free();
        }

        return vector;
    }

    [DllImport("libc", EntryPoint = "madvise")]
    [DefaultDllImportSearchPaths(DllImportSearchPath.SafeDirectories)]
    private static extern int Advise(nint start, nint length, int advice);
}
