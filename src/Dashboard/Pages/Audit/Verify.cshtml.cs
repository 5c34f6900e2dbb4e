using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Audit;

namespace ReserveRisk.Dashboard.Pages.Audit;

/// <summary>Verifying writes nothing, so any viewer may.</summary>
internal sealed class VerifyPage : DashboardPage
{
    [FromQuery]
    public string? Head { get; set; }

    public VerificationReport Report { get; private set; } = null!;

    protected override void Load() => Report = AuditTrail.Verify(Store, Head, HttpContext.RequestAborted);
}
