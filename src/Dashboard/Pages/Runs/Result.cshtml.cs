using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Api;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Dashboard.Pages.Runs;

internal sealed class ResultPage : RunPage
{
    /// <summary>The line whose triangle is shown; by default the largest.</summary>
    [FromQuery]
    public string? Line { get; set; }

    public LineResult? Chosen { get; private set; }

    public Paged Paged { get; private set; } = null!;

    public IReadOnlyList<(LineSummary Summary, LineResult Result)> Listed { get; private set; } = [];

    public IActionResult OnPostCancel(string? reason) => Act(User.IsInRole(Roles.Run), () =>
    {
        RunEnding.Cancel(Store, Id, Signer(), reason);
        return Links.Run(Id);
    });

    protected override void Load()
    {
        base.Load();
        Paged = Paged.Of(Request, Lines.Count);
        Listed = [.. Paged.From(Lines).Select(line => (line, View.Line(line.Line)))];
        var shown = Line ?? Lines.FirstOrDefault(line => line.Status == "valued")?.Line;
        Chosen = shown is null
            ? Listed.Select(line => line.Result).FirstOrDefault(line => line.Triangle is not null)
            : View.Line(shown);
    }
}
