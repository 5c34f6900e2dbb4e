using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Api;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Review.Backtests;

namespace ReserveRisk.Dashboard.Pages.Runs;

internal sealed class SignOffPage : RunPage
{
    public ApprovalTerms Terms { get; private set; } = null!;

    public IReadOnlyList<Remark> Remarks { get; private set; } = [];

    public ChainHead Head { get; private set; } = ChainHead.Empty;

    public IActionResult OnPostApprove(string? reason) => Act(User.IsInRole(Roles.Approve), () =>
    {
        RunReview.Approve(Store, Id, Signer(), reason);
        return Links.Run(Id, "sign-off");
    });

    public IActionResult OnPostComment(string? comment) => Act(User.MayAct(), () =>
    {
        RunReview.Comment(Store, Id, Signer(), comment);
        return Links.Run(Id, "sign-off") + "#comments";
    });

    protected override void Load()
    {
        base.Load();

        // A holder of the shared token has no name until the form gives one.
        (Terms, Head) = (RunReview.Terms(Store, Id, User.Person() ?? Actor.Unverified("")), AuditTrail.Head(Store));
        Remarks = Attention.Of(Store, Run, Lines);
        if (TrackRecord.Read(Store, Id).Total is { Breaches: > 0 } count)
        {
            Remarks = [.. Remarks, new(Notice.Warning("", count.Warning()), "Back-test", "/backtest")];
        }
    }
}
