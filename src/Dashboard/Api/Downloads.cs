using System.ComponentModel;
using Microsoft.Net.Http.Headers;
using ReserveRisk.Claims;
using ReserveRisk.Dashboard.Hosting;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Reports.Exports;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Dashboard.Api;

/// <summary>The three vectors of one line or of the company, path by path.</summary>
internal sealed record Vectors(
    string? Line, string Method, int Year, string Digest,
    ReadOnlyMemory<double> Cdr, ReadOnlyMemory<double> Payments, ReadOnlyMemory<double> BestEstimateNext);

/// <summary>The only routes that read vectors.</summary>
internal static class Downloads
{
    private const string LineNote = "A line's name.";
    private const string MethodNote = "A challenger's name. By default the line's official method.";
    private const string YearNote = "A future year, from 1, which is the default.";
    private const string ViewNote = "discounted, ceded, net or net-discounted. By default undiscounted, before the treaties.";

    public static Vectors ReadVectors(
        Store store,
        long id,
        [Description(LineNote + " Without it, the company.")] string? line,
        [Description(MethodNote)] string? method,
        [Description(YearNote)] int? year,
        [Description(ViewNote)] string? view,
        CancellationToken cancellation)
    {
        var run = store.Run(id);
        var found = Viewed.Named(view) switch
        {
            null => run.FindPaths(line, method, year ?? 1),
            { } kind when method is null && year is null or 1 => FindView(store, id, line, kind, cancellation),
            _ => null,
        };
        var (name, future, paths) = found ?? throw new NotFoundException($"Run {id} holds no such vectors.");
        return new(line, name, future, paths.Digest(), paths.Cdr, paths.Payments, paths.BestEstimateNext);
    }

    public static Task Export(
        Store store,
        HttpResponse response,
        long id,
        [Description("xlsx, html or json for the results; csv or parquet for the vectors.")] string format,
        [Description(LineNote + " Without it, every line.")] string? line,
        [Description(MethodNote)] string? method,
        [Description(YearNote)] int? year,
        [Description(ViewNote)] string? view,
        [Description("The company's vectors alone.")] bool total = false,
        [Description("The lines' paths in the company's order and money, so that they add up to its own.")] bool joint = false,
        [Description("With csv, the reserve-risk rows of S.26.13.01.04 in place of the vectors.")] bool supervisorTable = false)
    {
        store.Run(id);
        var name = line is null ? null : UserText.AsStored(line);
        var export = RunExport.Prepare(
            store,
            id,
            ExportFormats.FromExtension(format) ?? throw new BadInputException("The format is xlsx, html, json, csv or parquet."),
            new()
            {
                Line = name,
                Method = method,
                Year = year,
                View = Viewed.Named(view),
                TotalOnly = total,
                Joint = joint,
                SupervisorTable = supervisorTable,
            });
        response.ContentType = export.ContentType;
        response.GetTypedHeaders().ContentDisposition =
            new ContentDispositionHeaderValue("attachment") { FileName = export.FileName };
        return export.WriteAsync(response.Body, response.HttpContext.RequestAborted);
    }

    private static MethodPaths? FindView(Store store, long id, string? line, ViewKind view, CancellationToken cancellation)
    {
        var vectors = ViewVectors.Load(store, id);
        return vectors.Has(line, view) ? vectors.Draw(line, view, vectors.Drawing(cancellation)) : null;
    }
}
