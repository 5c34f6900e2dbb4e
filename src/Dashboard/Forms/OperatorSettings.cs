using ReserveRisk.Claims.Definitions;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Dashboard.Forms;

/// <summary>The settings that would give a browser the server's own powers: its logins, its files or its disk.</summary>
internal static class OperatorSettings
{
    private const string Queries = "Only the server's operator can set this, because a query runs with the server's own login.";

    public static Setting RunSize => Settings.Definition[nameof(Settings.MaxRunSize)];

    /// <summary>Null if a form may change it.</summary>
    /// <param name="setting">The setting.</param>
    /// <param name="held">Its value at present.</param>
    public static string? WhyWithheld(Setting setting, object? held)
    {
        var record = setting.Group.Record;
        if (record == typeof(SourceQuery))
        {
            // These two say only how the rows are read.
            return setting.Name is nameof(SourceQuery.Cumulative) or nameof(SourceQuery.YearEnd) ? null : Queries;
        }

        if (record == typeof(BookedQuery) || (IsSource(setting) && held is null))
        {
            return Queries;
        }

        if (setting == CurveSettings.Definition[nameof(CurveSettings.Folder)])
        {
            return "Only the server's operator can set this, because it names a folder on the server.";
        }

        return setting == LineBasis.Definition[nameof(LineBasis.OriginalName)] ? "Renaming the line sets this." : null;
    }

    /// <summary>A form can neither add nor remove a source, so it cannot put an upload in the place of the ledger.</summary>
    public static bool IsSource(Setting setting) => setting.Type == typeof(SourceQuery) || setting.Type == typeof(BookedQuery);

    /// <summary>The most to which a form may set the largest run, which guards the server's disk.</summary>
    public static long MostRunSize(long held) => Math.Max(held, (long)RunSize.Default!);

    public static string RunSizeRule(long held) => $"Only the server's operator can raise it above {MostRunSize(held):N0}.";
}
