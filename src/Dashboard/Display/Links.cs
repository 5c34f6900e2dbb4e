using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Reports.Presentation;

namespace ReserveRisk.Dashboard.Display;

/// <summary>Addresses that hold a run or a line. A name goes in the query, where <c>../x</c> is only text.</summary>
internal static class Links
{
    public const string ChangePath = "/assumptions/change";

    public const string Draft = "/assumptions#draft";

    public const string SetUp = "/data/set-up";

    public static string Run(long id, string? part = null) => part is null ? $"/runs/{id}" : $"/runs/{id}/{part}";

    public static string Line(long run, string name) => With(Run(run, "line"), ("name", name));

    public static string ChangeAssumptions(long run, string name) => With(Run(run, "line/assumptions"), ("name", name));

    public static string ChangeLine(string name) => With(ChangePath, ("name", name));

    public static string LineHistory(string name) => With("/", ("line", name));

    public static string Snapshot(long run, string line) => With($"/api/runs/{run}/snapshot", ("line", line));

    public static string Export(long run, string format, string? line = null, string? view = null) =>
        With($"/api/runs/{run}/export", ("format", format), ("line", line), ("view", view));

    public static string NewRun(DateOnly date) => $"/runs/new?date={date:O}";

    public static string Assumptions(int version) => $"/assumptions?version={version}";

    public static string Register(RunSummary run) => $"{Assumptions(run.ConfigurationVersion)}&run={run.Id}#register";

    public static string Compare(long before, long after) => $"/compare?a={before}&b={after}";

    public static string To(Place place) => place switch
    {
        Place.Run run => Run(run.Id),
        Place.RunValidation run => Run(run.Id, "validation"),
        Place.Line line => Line(line.RunId, line.Name),
        Place.LineBridge line => With(Run(line.RunId, "bridge"), ("line", line.Name)),
        Place.LineHistory line => LineHistory(line.Name),
        Place.LineBacktest line => With("/backtest", ("line", line.Name)),
        Place.Assumptions assumptions => Assumptions(assumptions.Version),
        _ => throw new ArgumentOutOfRangeException(nameof(place), place, "The dashboard has no address for it."),
    };

    /// <summary>The control that puts a finding right; null if none does.</summary>
    public static string? To(RunSummary run, Finding finding)
    {
        var (page, control, _) = Remedy.Of(finding);
        return page switch
        {
            RemedyPage.Line when finding.Line is { } line => $"{ChangeAssumptions(run.Id, line)}#{control}",
            RemedyPage.Line when Remedy.Of(finding).IsAskedAtSetUp => SetUp,
            RemedyPage.Line => "/assumptions#change",
            RemedyPage.Company => $"{ChangePath}?id={run.Id}#{control}",
            RemedyPage.Data => "/data",
            RemedyPage.NewRun => NewRun(run.ValuationDate),
            RemedyPage.SignOff => $"{Run(run.Id, "sign-off")}#{control}",
            _ => null,
        };
    }

    /// <summary>Where to look into a finding.</summary>
    public static string About(RunSummary run, Finding finding) => finding switch
    {
        { Code: RetiredLines.Code } => Assumptions(run.ConfigurationVersion),
        { Code: FindingKinds.LargeMove } => Run(run.Id, "bridge"),
        { Code: FindingKinds.ExtremeOutcome or FindingKinds.PastBreaches } => With("/backtest", ("line", finding.Line)),
        { Line: { } line } => Line(run.Id, line),
        _ => Run(run.Id) + "#lines",
    };

    /// <summary>The path with those of the values that are set.</summary>
    public static string With(string path, params (string Key, string? Value)[] query) =>
        path + QueryString.Create(
            query.Where(pair => pair.Value is not null).Select(pair => KeyValuePair.Create(pair.Key, pair.Value)));

    /// <summary>The present address with one value changed.</summary>
    public static string Changing(this HttpRequest request, string key, object value) => With(
        request.Path,
        [.. request.Query.Where(pair => pair.Key != key).Select(pair => (pair.Key, (string?)pair.Value)), (key, $"{value}")]);
}
