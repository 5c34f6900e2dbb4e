using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Cli;

internal static class ExitCode
{
    public const int Done = 0;

    /// <summary>A fault, or a check that failed.</summary>
    public const int Fault = 1;

    /// <summary>Bad input or usage; nothing was stored.</summary>
    public const int BadInput = 2;

    /// <summary>Done, but some line was refused or is waiting.</summary>
    public const int Incomplete = 3;

    /// <summary>The shell's convention for a program stopped by Ctrl-C.</summary>
    public const int Interrupted = 130;

    /// <summary>A total that was refused, as when currencies differ, is as incomplete as a line that was.</summary>
    public static int Of(RunReport report) =>
        report.Lines.All(line => line.Status == LineStatus.Valued)
        && report.Total?.Notices.All(notice => notice.Severity != Engine.Severity.Error) == true
            ? Done
            : Incomplete;
}
