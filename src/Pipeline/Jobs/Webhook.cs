using System.Data.Common;
using System.Text;
using System.Text.Json;
using ReserveRisk.Claims;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Jobs;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Valuing;

namespace ReserveRisk.Pipeline.Jobs;

/// <summary>
/// Tells another system that a run ended or a quarter is overdue. The address may hold a secret, so it is never shown.
/// </summary>
internal sealed class Webhook(Uri address)
{
    private const string Variable = "RESERVERISK_WEBHOOK";
    private const string FormatVariable = "RESERVERISK_WEBHOOK_FORMAT";

    private static readonly Lazy<HttpClient> Client = new(() =>
        new(new SocketsHttpHandler { AllowAutoRedirect = false, PooledConnectionLifetime = TimeSpan.FromMinutes(5) })
        {
            Timeout = TimeSpan.FromSeconds(10),
        });

    /// <summary>Whether messages carry a card for Microsoft Teams.</summary>
    public bool IsForTeams { get; init; }

    public static Webhook? FromEnvironment() =>
        From(Environment.GetEnvironmentVariable(Variable), Environment.GetEnvironmentVariable(FormatVariable));

    /// <summary>Null without an address.</summary>
    public static Webhook? From(string? address, string? format)
    {
        if (string.IsNullOrEmpty(address))
        {
            return null;
        }

        if (!Uri.TryCreate(address, UriKind.Absolute, out var url) || url.Scheme is not ("http" or "https"))
        {
            throw new BadInputException($"{Variable} must be an address that begins with https:// or http://.");
        }

        var isForTeams = format?.Trim().ToLowerInvariant() switch
        {
            null or "" => TeamsCard.IsWorkflow(url),
            "teams" => true,
            "json" => false,
            _ => throw new BadInputException($"{FormatVariable} must be json or teams."),
        };
        return new(url) { IsForTeams = isForTeams };
    }

    public void Send(Store store, JobKey job, CancellationToken cancellation)
    {
        var message = job.RunId == 0
            ? AboutQuarter(job.Subject)
            : store.Read(db => AboutRun(db, job.RunId));
        var body = JsonSerializer.SerializeToNode(message, ResultJson.Compact)!.AsObject();
        if (IsForTeams)
        {
            var open = message.Findings.Where(finding => finding.IsOpen);
            TeamsCard.AttachTo(body, [message.Text, .. open.Select(each => $"{each.Line ?? "Company"}: {each.Message}")]);
        }

        using var request = new HttpRequestMessage(HttpMethod.Post, address)
        {
            Content = new StringContent(body.ToJsonString(ResultJson.Compact), Encoding.UTF8, "application/json"),
        };
        using var response = Client.Value.Send(request, HttpCompletionOption.ResponseHeadersRead, cancellation);
        response.EnsureSuccessStatusCode();
    }

    private static Message AboutQuarter(string date) =>
        new($"overdue-{date}", "quarter.overdue", date, null, null, $"ReserveRisk: the valuation at {date} is overdue.");

    private static Message AboutRun(DbConnection db, long runId)
    {
        var run = db.FindRunSummary(runId).OrDamaged("a run");
        var findings = new RunFindings(db).Of(run);
        var (date, status) = ($"{run.ValuationDate:O}", run.Status.ToString().ToLowerInvariant());
        var scr = run.Scr is { } figure ? $", SCR {figure:N0}" : "";
        var doubts = findings.Count(finding => finding.IsOpen) is > 0 and var open ? $" Findings to answer: {open}." : "";
        var text = $"ReserveRisk: run {run.Id} at {date}: {status}{scr}.{doubts}";
        return new($"run-{run.Id}", $"run.{status}", date, run.Id, run.Scr, text) { Findings = findings };
    }

    private sealed record Message(string Id, string Event, string ValuationDate, long? RunId, double? Scr, string Text)
    {
        public IReadOnlyList<Finding> Findings { get; init; } = [];
    }
}
