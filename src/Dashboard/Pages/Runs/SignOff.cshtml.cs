using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Findings;
using ReserveRisk.Pipeline.Review.Judgements;

namespace ReserveRisk.Dashboard.Pages.Runs;

internal sealed class SignOffPage : RunPage
{
    public ApprovalTerms Terms { get; private set; } = null!;

    public ChainHead Head { get; private set; } = ChainHead.Empty;

    /// <summary>What the first page of the report quotes from the signer.</summary>
    public Signature? Quoted { get; private set; }

    /// <summary>Withdrawing an approved run undoes an approval.</summary>
    public bool MayWithdraw => Run.Approved ? User.IsInRole(Roles.Approve) : User.MayAct();

    /// <summary>What the form held for a finding when it was refused, or else the reason that was accepted last time.</summary>
    public string? AnswerTo(Finding finding) =>
        SentAnswers().TryGetValue(finding.Key, out var sent) ? sent : Terms.AcceptedBefore.GetValueOrDefault(finding.Key);

    public IActionResult OnPostApprove(string? reason) => Act(User.IsInRole(Roles.Approve), () =>
    {
        var reasons = new Reasons(reason)
        {
            ByFinding = SentAnswers(),
            OnlyThoseListed = Sent("listed") is not null,
            Commentary = Sent("commentary"),
        };
        RunReview.Approve(Store, Id, Signer(), reasons, HttpContext.RequestAborted);
        EffectsJob.Request(Store, Id);
        return Links.Run(Id, "sign-off");
    });

    public IActionResult OnPostCommentary(string? commentary) => Act(User.IsInRole(Roles.Approve), () =>
    {
        Commentary.Write(Store, Id, Signer(), commentary);
        return Links.Run(Id, "sign-off") + "#commentary";
    });

    public IActionResult OnPostWithdraw(string? why)
    {
        base.Load();
        return Act(MayWithdraw, () =>
        {
            RunWithdrawal.Withdraw(Store, Id, Signer(), why);
            return Links.Run(Id, "sign-off");
        });
    }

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
        Quoted = Commentary.Find(Store, Id);
    }

    private Dictionary<string, string?> SentAnswers() => Request.HasFormContentType
        ? Request.Form["finding"].Zip(Request.Form["answer"]).DistinctBy(pair => pair.First)
            .ToDictionary(pair => pair.First ?? "", pair => pair.Second)
        : [];
}
