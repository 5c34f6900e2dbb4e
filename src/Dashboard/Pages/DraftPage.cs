using ReserveRisk.Dashboard.Display;
using ReserveRisk.Dashboard.Forms;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Sensitivities;

namespace ReserveRisk.Dashboard.Pages;

/// <summary>A page that can show its user's draft of the assumptions, and preview it.</summary>
internal abstract class DraftPage : DashboardPage
{
    public AssumptionDraft Draft
    {
        get => Drafts.Of(HttpContext);
        protected set => Drafts.Keep(HttpContext, value);
    }

    public DraftedSettings Drafted { get; private set; } = null!;

    /// <summary>The names of all the lines, retired ones included.</summary>
    public IReadOnlyList<string> LineNames { get; private set; } = [];

    public RunSummary? LastRun => Draft.LastRun(Store);

    public DateOnly? ProposedDate => Draft.ProposedDate(Store);

    /// <summary>Why the draft could not be saved as it stands, as after a change that another needs has been dropped.</summary>
    public IReadOnlyList<string> DraftFaults => AssumptionDraft.Faults(Store, Drafted.Settings);

    public AssumptionPreview? Preview { get; private set; }

    private Drafts Drafts => Drafts.In(HttpContext);

    protected static string OfferToRun(ConfigurationChange saved) =>
        Links.With("/runs/new", ("date", saved.EffectiveFrom?.ToString("O")), ("saved", $"{saved.Version}"));

    protected override void Load()
    {
        Drafted = Draft.Over(Store);
        LineNames = AssumptionDraft.Lines(Store, Drafted.Settings);
    }

    /// <summary>With no run yet there is nothing to set the draft against, and the page says so.</summary>
    protected void WorkOutPreview()
    {
        if (LastRun is { } run)
        {
            Preview = AssumptionPreview.Of(Store, run.Id, Draft.Over(Store).Settings, HttpContext.RequestAborted);
        }
    }
}
