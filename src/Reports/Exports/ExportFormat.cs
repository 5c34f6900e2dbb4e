using ReserveRisk.Engine;

namespace ReserveRisk.Reports.Exports;

internal enum ExportFormat
{
    Excel,
    Csv,
    Parquet,
    Json,
    Html,
}

internal static class ExportFormats
{
    /// <summary>With or without its dot, in any case. Null if no format has it.</summary>
    public static ExportFormat? FromExtension(string extension) => extension.TrimStart('.').ToLowerInvariant() switch
    {
        "htm" => ExportFormat.Html,
        var given =>
            Enum.GetValues<ExportFormat>().Cast<ExportFormat?>().FirstOrDefault(format => format!.Value.Extension() == given),
    };

    public static string Extension(this ExportFormat format) =>
        format == ExportFormat.Excel ? "xlsx" : format.ToString().ToLowerInvariant();

    public static bool HoldsVectors(this ExportFormat format) => format is ExportFormat.Csv or ExportFormat.Parquet;

    public static string ContentType(this ExportFormat format) => format switch
    {
        ExportFormat.Excel => "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet",
        ExportFormat.Csv => "text/csv; charset=utf-8",
        ExportFormat.Parquet => "application/vnd.apache.parquet",
        ExportFormat.Json => "application/json",
        _ => "text/html; charset=utf-8",
    };
}

/// <summary>What to export. All but <see cref="Line"/> are for CSV and Parquet alone.</summary>
internal sealed record ExportOptions
{
    /// <summary>By default every line.</summary>
    public string? Line { get; init; }

    /// <summary>By default each line's official one.</summary>
    public string? Method { get; init; }

    /// <summary>The future year, counted from 1, which is the default.</summary>
    public int? Year { get; init; }

    /// <summary>By default the paths undiscounted and before the treaties.</summary>
    public ViewKind? View { get; init; }

    /// <summary>The company's vectors, without the lines'.</summary>
    public bool TotalOnly { get; init; }

    /// <summary>
    /// The lines' paths in the company's order, currency and unit, so that path by path they add up to its own.
    /// </summary>
    public bool Joint { get; init; }

    /// <summary>The supervisor's table as CSV, in place of the vectors.</summary>
    public bool SupervisorTable { get; init; }
}
