using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Api;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Pipeline.Review.Backtests;
using ReserveRisk.Pipeline.Review.Judgements;
using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Dashboard.Pages.Runs;

/// <summary>Whether a run can be trusted: its findings, the back-test, its steadiness, and what other methods say.</summary>
internal sealed class ValidationPage : RunPage
{
    public TrackRecord Record { get; private set; } = null!;

    public Stability Stability { get; private set; } = null!;

    public Paged Paged { get; private set; } = null!;

    public IReadOnlyList<(LineResult Result, Sensitivity? Sensitivity)> Listed { get; private set; } = [];

    public IActionResult OnPostSensitivities() => Act(User.MayAct(), () =>
    {
        SensitivityJob.Request(Store, Id);
        return Links.Run(Id, "validation") + "#sensitivities";
    });

    public IActionResult OnPostEffects() => Act(User.MayAct(), () =>
    {
        EffectsJob.Request(Store, Id);
        return Links.Register(Store.Run(Id).Run);
    });

    protected override void Load()
    {
        base.Load();
        (Record, Stability) = (TrackRecord.Read(Store, Id), Stability.Of(View, null, Money, Scale));
        Paged = Paged.Of(Request, Lines.Count);
        Listed = [.. Paged.From(Lines).Select(line => (View.Line(line.Line), View.FindSensitivity(line.Line)))];
    }
}
