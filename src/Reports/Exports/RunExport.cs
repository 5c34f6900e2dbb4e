using System.Text;
using System.Text.Json;
using System.Text.Json.Nodes;
using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Reports.Exports.Report;
using ReserveRisk.Reports.Exports.Vectors;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Reports.Exports;

/// <summary>An export whose request has been checked, ready to be written to a file or a response.</summary>
internal sealed class RunExport
{
    private const int LongestNamePart = 60;

    private readonly Store store;
    private readonly Func<Stream, CancellationToken, Task> write;

    private RunExport(Store store, string fileName, string contentType, Func<Stream, CancellationToken, Task> write) =>
        (this.store, FileName, ContentType, this.write) = (store, fileName, contentType, write);

    /// <summary>Of ASCII letters, digits and hyphens, whatever the line is called.</summary>
    public string FileName { get; }

    public string ContentType { get; }

    /// <exception cref="BadInputException">There is no such run, line or vector, or the run has not ended.</exception>
    public static RunExport Prepare(Store store, long runId, ExportFormat format, ExportOptions options)
    {
        var run = store.Read(db => db.FindRunSummary(FrozenRun.Find(db, runId).Id)!);
        if (Fault(store, run, format, options) is { } fault)
        {
            throw new BadInputException(fault);
        }

        string?[] parts =
        [
            $"reserverisk run {runId} {run.ValuationDate:O}", options.Line, options.Method, options.View?.Name(),
            options.Year is { } year ? $"year {year}" : null, options.TotalOnly ? "total" : null, options.Joint ? "joint" : null,
            options.SupervisorTable ? "supervisor table" : null,
        ];
        var name = string.Join('-', parts.OfType<string>().Select(Slug).Where(part => part.Length > 0));
        return new(store, $"{name}.{format.Extension()}", format.ContentType(), Writer(store, runId, format, options));
    }

    /// <summary>
    /// Makes the export in a private temporary file and then copies it. So a failure comes before the first byte, and the
    /// stream need allow neither seeking nor blocking writes.
    /// </summary>
    public async Task WriteAsync(Stream target, CancellationToken cancellation)
    {
        await using var spool = new FileStream(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.None, 1 << 16, FileOptions.DeleteOnClose);
        await write(spool, cancellation);
        spool.Position = 0;
        await spool.CopyToAsync(target, cancellation);
    }

    /// <summary>The file appears whole or not at all.</summary>
    /// <exception cref="BadInputException">The file cannot be made, or is there and may not be replaced.</exception>
    public Task SaveAsync(string path, bool replace, CancellationToken cancellation) =>
        ExportFile.SaveAsync(path, replace, store.Database.Name, stream => write(stream, cancellation), cancellation);

    private static string? Fault(Store store, RunSummary run, ExportFormat format, ExportOptions options) =>
        run.Status == RunStatus.Running
            ? $"Run {run.Id} has not finished. Export it once it has."
        : options.Line is { } line && store.Read(db => db.FindLineOutcome(run.Id, line)) is null
            ? $"Run {run.Id} has no result for a line named {line}. `reserverisk show {run.Id}` lists its lines."
        : options.SupervisorTable && (format != ExportFormat.Csv || options != new ExportOptions { SupervisorTable = true })
            ? "The supervisor's table is the whole company's, as .csv, and takes no other choice. The workbook has it as a sheet."
        : !format.HoldsVectors() && options with { Line = null } != new ExportOptions()
            ? "A method, a year, a view, the total and joint paths choose among vectors. Export those as .csv or .parquet."
        : null;

    private static Func<Stream, CancellationToken, Task> Writer(
        Store store, long runId, ExportFormat format, ExportOptions options)
    {
        if (options.SupervisorTable)
        {
            var table = Encoding.UTF8.GetBytes(SupervisorCsv.Of(store.Read(db => RunResults.Total(db, runId))));
            return (stream, cancellation) => stream.WriteAsync(table, cancellation).AsTask();
        }

        if (format.HoldsVectors())
        {
            var vectors = VectorChoice.Of(store, runId, options);
            return format == ExportFormat.Csv
                ? (stream, cancellation) => VectorCsv.WriteAsync(vectors(cancellation), stream, cancellation)
                : (stream, cancellation) => VectorParquet.WriteAsync(vectors(cancellation), runId, stream, cancellation);
        }

        Action<RunPack, Stream> summarise = format switch
        {
            ExportFormat.Excel => (pack, stream) => RunWorkbook.Write(pack, FrozenRun.Load(store, runId), stream),
            ExportFormat.Html => HtmlReport.Write,
            _ => WriteJson,
        };
        RunPack Read(CancellationToken cancellation)
        {
            var pack = RunPack.Read(store, runId, options.Line);
            return format == ExportFormat.Json ? pack : pack.WithEffectsIfSigned(store, cancellation);
        }

        return (stream, cancellation) => Task.Run(() => summarise(Read(cancellation), stream), cancellation);
    }

    private static void WriteJson(RunPack pack, Stream stream)
    {
        static JsonObject Node<T>(T value) => JsonSerializer.SerializeToNode(value, ResultJson.Compact)!.AsObject();
        var json = Node(pack.Run);
        var additions = new
        {
            Backtests = pack.TrackRecord.Years,
            pack.Convergence,
            pack.Sensitivities,
            ChangesSince = pack.Changes,
            ChainHead = pack.Head,
            pack.ExportedAt,
            Limits = ModelLimits.All,
        };
        foreach (var (name, value) in Node(additions))
        {
            json[name] = value?.DeepClone();
        }

        JsonSerializer.Serialize(stream, json, ResultJson.Indented);
        stream.WriteByte((byte)'\n');
    }

    private static string Slug(string text) => string.Join(
        '-', string.Concat(text.Take(LongestNamePart).Select(c => char.IsAsciiLetterOrDigit(c) ? c : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries));
}
