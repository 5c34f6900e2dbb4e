using Microsoft.AspNetCore.Authorization;
using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Api;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Dashboard.Forms;
using ReserveRisk.Dashboard.Pages.Runs;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Sensitivities;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Dashboard.Pages.Lines;

/// <summary>Changes a line's judgements: first a preview, and then the same change saved with a reason.</summary>
[Authorize(Roles.Run)]
internal sealed class ChangePage : RunPage
{
    private const string Prefix = "assumptions";

    [FromQuery]
    public string? Name { get; set; }

    [BindProperty]
    public string[] Exclude { get; set; } = [];

    [BindProperty]
    public int[] Restore { get; set; } = [];

    [BindProperty(Name = "tail.kind")]
    public TailKind TailKind { get; set; }

    [BindProperty]
    public int BasedOn { get; set; }

    /// <summary>The tail as it was sent, unless the page starts afresh from the assumptions in effect.</summary>
    public TailForm Tail { get => field ?? TailForm.Sent(TailKind, Request); private set; }

    /// <summary>The selected factors as they were sent, and otherwise as they are in effect.</summary>
    public IReadOnlyList<FactorEntry> Factors { get; private set; } = [];

    public static Setting ScaleSetting => LineAssumptions.Definition[nameof(LineAssumptions.Scale)];

    /// <summary>The line's single settings as they were sent, unless the page starts afresh.</summary>
    public SettingsForm Fields { get => field ?? SettingsForm.Sent(Prefix, Request); private set; }

    public LineResult Line { get; private set; } = null!;

    public LineAssumptions Current { get; private set; } = new();

    public AssumptionPreview? Preview { get; private set; }

    public static string FieldOf(FactorEntry entry) => $"factor.{entry.FromMonths}";

    public IActionResult OnPost() => Act(permitted: true, () =>
    {
        Preview = Change().Preview(Store, HttpContext.RequestAborted);
        return null;
    });

    public IActionResult OnPostSave(string? reason) => Act(permitted: true, () =>
    {
        var saved = Change().Save(Store, reason, Signer());
        return $"{Links.NewRun(Store.Run(Id).Run.ValuationDate)}&saved={saved.Version}";
    });

    protected override void Load()
    {
        base.Load();
        Line = View.Line(Name);
        var newest = Configurations.NewestIn(Store);
        Current = newest.Settings.For(Line.Name).Assumptions;
        if (!Request.HasFormContentType || BasedOn != newest.Version)
        {
            (Tail, Restore, BasedOn) = (TailForm.Of(Current.Tail), [], newest.Version);
            Fields = SettingsForm.Showing(Prefix, Current);
            Factors = FactorEntry.Of(Store, Id, Line.Name, Current.SelectedFactors);
        }
        else
        {
            var sent = SentFactors().ToDictionary(entry => entry.FromMonths);
            Factors = [.. FactorEntry.Of(Store, Id, Line.Name, Current.SelectedFactors)
                .Select(entry => sent.GetValueOrDefault(entry.FromMonths, entry))];
        }
    }

    private IEnumerable<FactorEntry> SentFactors() => FactorEntry.Of(Store, Id, Store.Run(Id).Line(Name).Name, [])
        .Where(entry => Request.HasFormContentType && Request.Form.ContainsKey(FieldOf(entry)))
        .Select(entry => entry with { Text = $"{Request.Form[FieldOf(entry)]}" });

    private AssumptionChange Change() => new(Id, Store.Run(Id).Line(Name).Name, BasedOn)
    {
        Exclude = [.. Exclude.OfType<string>()],
        Restore = Restore,
        Scale = Fields.Apply(new LineAssumptions(), [ScaleSetting]).Scale,
        Factors = [.. SentFactors()],
        Tail = Tail.ToSettings(),
    };
}
