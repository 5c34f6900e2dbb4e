using System.ComponentModel;
using Microsoft.AspNetCore.Http.Json;
using Microsoft.OpenApi;
using ReserveRisk.Dashboard.Hosting;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Dashboard.Api;

/// <summary>The JSON API. It only reads. A line's name may hold slashes and dots, so it always travels in the query.</summary>
internal static class ApiRoutes
{
    public static IServiceCollection AddApi(this IServiceCollection services) => services
        .Configure<JsonOptions>(json =>
        {
            json.SerializerOptions.NumberHandling = ResultJson.Compact.NumberHandling;
            ResultJson.Compact.Converters.ToList().ForEach(json.SerializerOptions.Converters.Add);
        })
        .AddOpenApi(options => options.AddDocumentTransformer((document, _, _) =>
        {
            document.Info =
                new() { Title = "ReserveRisk", Version = "1", Description = "Stored reserve-risk results. Read-only." };
            (document.Components ??= new()).SecuritySchemes = new Dictionary<string, IOpenApiSecurityScheme>
            {
                ["token"] = new OpenApiSecurityScheme { Type = SecuritySchemeType.Http, Scheme = "bearer" },
            };
            document.Security = [new() { [new("token", document)] = [] }];
            return Task.CompletedTask;
        }));

    public static void MapApi(this IEndpointRouteBuilder routes)
    {
        routes.MapOpenApi();
        var api = routes.MapGroup("/api").WithTags("Results").ProducesProblem(401);
        api.MapGet("/history", History)
            .Named("history", "One run for each valuation date: the official one, or else the latest.");
        api.MapGet("/runs", (Store store) => HistoryRow.List(store, everyRun: true)).Named("runs", "Every run.");
        api.MapGet("/backtest", (Store store) => TrackRecord.Read(store))
            .Named("backtest", "Each year's realised result against its prediction, and the breaches.");

        var run = api.MapGroup("/runs/{id:long}").ProducesProblem(404);
        run.MapGet("", (Store store, long id) => StoredReport.Read(store, store.Run(id).Run.Id))
            .Named("run", "A run with its provenance, its lines and its total, as `show --json` prints it.");
        run.MapGet("/progress", (Store store, long id) => store.Run(id).Progress)
            .Named("progress", "How far a run has come.");
        run.MapGet("/line", (Store store, long id, string name) => store.Run(id).Line(name))
            .Named("line", "One line's result.");
        run.MapGet("/snapshot", Snapshot).Produces<object>()
            .Named("snapshot", "The claims data that the run froze for a line: the very bytes behind its hash.");
        run.MapGet("/vectors", Downloads.ReadVectors)
            .Named("vectors", "The simulated CDR, payments and next best estimate, by path.");
        run.MapGet("/export", Downloads.Export).Produces<Stream>(200, "application/octet-stream").ProducesProblem(400)
            .Named("export", "The run as a file, as `export` writes it.");
    }

    /// <exception cref="NotFoundException">There is no such run.</exception>
    public static RunView Run(this Store store, long id) =>
        RunView.Find(store, id) ?? throw new NotFoundException($"There is no run {id}.");

    /// <exception cref="NotFoundException">The run has no result for the line.</exception>
    public static LineResult Line(this RunView run, string? name) =>
        run.FindLine(name ?? "") ?? throw new NotFoundException($"Run {run.Run.Id} has no result for a line named \"{name}\".");

    private static RouteHandlerBuilder Named(this RouteHandlerBuilder route, string name, string summary) =>
        route.WithName(name).WithSummary(summary);

    private static IReadOnlyList<HistoryRow> History(
        Store store, [Description("A line's name. Without it, the company's total.")] string? line)
    {
        var rows = HistoryRow.List(store, line: line);
        return line is not null && rows.Count == 0
            ? throw new NotFoundException($"The history has no line named \"{line}\".")
            : rows;
    }

    private static IResult Snapshot(Store store, long id, string line) => store.Run(id).FindSnapshot(line) is { } claims
        ? Results.Bytes(claims, "application/json")
        : throw new NotFoundException($"Run {id} holds no data for a line named \"{line}\".");
}
