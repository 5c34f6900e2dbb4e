using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Api;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Dashboard.Pages.Runs;
using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Dashboard.Pages.Lines;

/// <summary>One line of one run.</summary>
internal sealed class LinePage : RunPage
{
    [FromQuery]
    public string? Name { get; set; }

    public LineResult Line { get; private set; } = null!;

    public Stability Stability { get; private set; } = null!;

    public string LineMoney => Show.Money(Line.Basis.Currency, Line.Basis.Unit);

    public double? LineScale => Show.Scale(Line.Scr, Line.BestEstimate);

    public string LineAmount(double? amount) => Show.Amount(amount, LineScale);

    public IActionResult OnPostSensitivities() => Act(User.MayAct(), () =>
    {
        SensitivityJob.Request(Store, Id, Name ?? "");
        return Links.Line(Id, Name!) + "#sensitivities";
    });

    protected override void Load()
    {
        base.Load();
        Line = View.Line(Name);
        Stability = Stability.Of(View, Line.Name, LineMoney, LineScale);
    }
}
