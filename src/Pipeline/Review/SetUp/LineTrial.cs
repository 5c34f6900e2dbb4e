using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.SetUp;

/// <summary>Values a line as a run would, but on few paths, to learn whether the model takes it.</summary>
/// <param name="settings">The configuration to try.</param>
/// <param name="name">The line.</param>
/// <param name="data">Its claims, valued at their own last diagonal.</param>
/// <param name="cancellation">Stops the work.</param>
internal sealed class LineTrial(Settings settings, string name, ClaimsData data, CancellationToken cancellation)
{
    private const int Paths = 1000;

    public LineResult AsConfigured => field ??= With(assumptions => assumptions);

    /// <summary>Why the model refuses the line; null if it does not.</summary>
    public string? Refusal => AsConfigured.Status == LineStatus.Refused
        ? string.Join(' ', AsConfigured.Notices.Where(notice => notice.Severity == Severity.Error).Select(each => each.Message))
        : null;

    public LineResult With(Func<LineAssumptions, LineAssumptions> change)
    {
        var line = settings.For(name);

        // Scaling waits for a booked reserve, which has no bearing on whether the triangle can be fitted.
        var request = new LineRequest(name, data, null)
        {
            Basis = line.Basis,
            Assumptions = change(line.Assumptions) with { Scale = null },
            Settings = settings.Run with { Simulations = Math.Min(settings.Run.Simulations, Paths) },
            OfficialOnly = true,
        };
        return LineValuation.Value(request, null, cancellation).Result;
    }
}
