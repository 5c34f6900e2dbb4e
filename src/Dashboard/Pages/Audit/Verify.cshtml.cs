using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Claims;
using ReserveRisk.Persistence.Audit;

namespace ReserveRisk.Dashboard.Pages.Audit;

/// <summary>Verifying writes nothing, so any viewer may.</summary>
internal sealed class VerifyPage : DashboardPage
{
    [FromQuery]
    public string? Head { get; set; }

    public VerificationReport Report { get; private set; } = null!;

    protected override void Load()
    {
        Head = Head?.Trim().ToLowerInvariant();
        Report = Head is null || (Head.Length == ChainHead.Empty.Hash.Length && Head.All(char.IsAsciiHexDigit))
            ? Verification.Check(Store, Head, HttpContext.RequestAborted)
            : throw new BadInputException("A head is the 64 characters that the audit log or a report showed.");
    }
}
