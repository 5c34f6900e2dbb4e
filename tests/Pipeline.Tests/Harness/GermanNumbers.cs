using System.Runtime.InteropServices;
using System.Text;

namespace ReserveRisk.Pipeline.Tests.Harness;

/// <summary>Gives this thread's C library a decimal comma, which PostgreSQL's ODBC driver then writes in its numbers.</summary>
internal sealed class GermanNumbers : IDisposable
{
    private const int NumericMask = 1 << 1;

    private readonly nint german;
    private readonly nint previous;

    public GermanNumbers()
    {
        Prerequisite.Require(File.Exists("/usr/share/i18n/locales/de_DE"), "Install locales.");
        using var folder = new ScratchFolder();
        PostgreSqlCluster.Run("localedef", "-i", "de_DE", "-f", "ISO-8859-1", folder.File("de_DE"));
        Assert.Equal(0, setenv(Text("LOCPATH"), Text(folder.Path), 1));
        german = newlocale(NumericMask, Text("de_DE"), 0);
        Assert.Equal(0, unsetenv(Text("LOCPATH")));
        Assert.NotEqual(0, german);
        previous = uselocale(german);
    }

    public void Dispose()
    {
        uselocale(previous);
        freelocale(german);
    }

    private static byte[] Text(string text) => Encoding.UTF8.GetBytes(text + '\0');

    [DllImport("libc")]
    private static extern int setenv(byte[] name, byte[] value, int overwrite);

    [DllImport("libc")]
    private static extern int unsetenv(byte[] name);

    [DllImport("libc")]
    private static extern nint newlocale(int categories, byte[] name, nint basis);

    [DllImport("libc")]
    private static extern nint uselocale(nint locale);

    [DllImport("libc")]
    private static extern void freelocale(nint locale);
}
