using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Revaluing;

namespace ReserveRisk.Pipeline.Review.Bridges;

/// <summary>Works out a bridge from two runs' frozen inputs. A step that changes nothing reuses the stored figures.</summary>
internal static class Bridging
{
    public const string MergedCode = "bridge-step-merged", CurrencyCode = "bridge-currency-changed";
    public const string LinesMergedCode = "bridge-lines-merged";

    /// <summary>What a notice calls the company, among the names of lines.</summary>
    public const string Company = "the company";

    public static Bridge WithNoStart { get; } = new()
    {
        Notices = [Notice.Info("bridge-no-start", "No earlier date has an SCR, so there is no movement to explain.")],
    };

    public static Bridge NotSimulated { get; } = new()
    {
        Notices = [Notice.Info("bridge-not-simulated", "The run has no paths, so it has no SCR to explain.")],
    };

    /// <param name="store">The store.</param>
    /// <param name="fromRun">A closed run with paths.</param>
    /// <param name="toRun">Another, of the same date or a later one.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static Bridge Between(Store store, long fromRun, long toRun, CancellationToken cancellation)
    {
        var (from, to) = (BridgeEnd.Load(store, fromRun, namedAsRun: toRun), BridgeEnd.Load(store, toRun, namedAsRun: toRun));
        var revaluer = new Revaluer(cancellation);
        string[] names = [.. from.Figure.Lines.Keys.Union(to.Figure.Lines.Keys).Order(StringComparer.Ordinal)];
        string[] lacking = [.. names.Where(name => from.Lacks(name) || to.Lacks(name))];
        LineBridge[] lines = [.. names.Except(lacking).Select(name => LineBridge.Revalue(name, from, to, revaluer))];
        var incomplete = new[] { to, from }.FirstOrDefault(end => end.Figure.Total.Scr is null);
        var total = incomplete is null
            ? new CompanyBridge(from, to, lines, revaluer).Movement()
            : Outcome.Refused<Movement>(Notice.Warning(
                "bridge-incomplete",
                $"Run {incomplete.Run.Run.Id} has no SCR for the company, so only the lines are bridged. "
                + "A missing line would look like a change in risk."));
        var views = new ViewBridge(from, to, cancellation);
        var ofCompany = total.Value is { } movement ? views.AddTo(movement) : null;
        Movement[] ofLines = [.. lines.Select(line => views.AddTo(line.Movement()))];
        return new()
        {
            FromRun = fromRun,
            FromDate = from.Date,
            Total = ofCompany,
            Lines = ofLines,
            Notices = [.. total.Notices, .. Notices(from, to, lines, lacking), .. views.Notices],
        };
    }

    public static Notice Merged(BridgeCause cause, string subject, Notice? refusal) => Notice.Warning(
        MergedCode,
        ($"{subject} cannot be valued at the step \"{BridgeStep.LabelOf(cause)}\", so that movement is counted in the next step "
            + $"that can be. {refusal?.Message}").TrimEnd());

    private static IEnumerable<Notice> Notices(BridgeEnd from, BridgeEnd to, LineBridge[] lines, string[] lacking)
    {
        static bool Differ(string? first, string? second) => first is not null && second is not null && first != second;
        IEnumerable<string> Named(Func<LineBridge, bool> has) => lines.Where(has).Select(line => line.Name);
        return
        [
            .. NamedNotices.IfAny(
                Notice.Warning("bridge-line-lacking", "Lines with no SCR at one end are not bridged."), lacking),
            .. NamedNotices.IfAny(Notice.Info("bridge-lines-added", "Lines were added."), Named(line => line.Opening is null)),
            .. NamedNotices.IfAny(
                Notice.Info("bridge-lines-removed", "Lines were removed."), Named(line => line.Closing is null)),
            .. NamedNotices.IfAny(
                Notice.Info(
                    LinesMergedCode,
                    "These lines were merged with others, or parted from them. The effect is under lines added or removed."),
                Named(line => line.HasOtherParts)),
            .. lines.SelectMany(line => line.Refusals.Select(each => Merged(each.Cause, $"Line {line.Name}", each.Refusal))),
            .. lines.SelectMany(line => line.Experience.Notices),
            .. NamedNotices.IfAny(
                Notice.Info(
                    "bridge-restatement-unseen",
                    $"Past data was restated in cells that the triangle at {from.Date:O} does not read. "
                    + "Any effect is counted as new experience."),
                Named(line => line.IsRestatedUnseen)),
            .. NamedNotices.IfAny(
                Notice.Warning(CurrencyCode, "The currency changed, and the opening SCR is in the earlier one."),
                Named(line => Differ(line.Opening?.Result.Basis.Currency, line.Closing?.Result.Basis.Currency))
                    .Concat(Differ(from.Figure.Total.Currency, to.Figure.Total.Currency) ? [Company] : [])),
        ];
    }
}
