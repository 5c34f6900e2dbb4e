using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Revaluing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Stresses;

/// <summary>Revalues the lines and the total under each of the company's stresses, on the run's own random numbers.</summary>
internal sealed class Stressing
{
    private static readonly Notice BeforeTreaties = Notice.Info(
        "stresses-before-treaties", "The reverse stress is on the claims before quota shares and adverse development covers.");

    private readonly ClosingRequest request;
    private readonly IReadOnlyList<Member> members;
    private readonly CompanyFigure before;
    private readonly ViewStress views;
    private readonly CancellationToken cancellation;

    private Stressing(ClosingRequest request, IReadOnlyList<Member> members, TotalResult total, CancellationToken cancellation)
    {
        (this.request, this.members, this.cancellation) = (request, members, cancellation);
        var lines = request.Lines.ToDictionary(line => line.Result.Name, line => LineFigure.Of(line.Result, line.LoadPaths));
        before = new CompanyFigure(total, lines, request.Company.Dependence, request.Settings);
        views = new ViewStress(request, [.. members.Where(member => !member.IsFallback)], total, cancellation);
    }

    /// <summary>The total with the stresses and the reverse stress that its assumptions ask for.</summary>
    public static TotalResult AddTo(
        TotalResult total, ClosingRequest request, IReadOnlyList<Member> members, ModelSum? sum, CancellationToken cancellation)
    {
        var company = request.Company;
        if (request.ScrOnly || (company.Stresses.Count == 0 && !company.ReverseStress))
        {
            return total;
        }

        var stressing = new Stressing(request, members, total, cancellation);
        StressResult[] results = [.. company.Stresses.Select(stressing.Apply)];
        var reverse = company.ReverseStress ? ReverseStress.Of(total, members, sum, cancellation) : null;
        return total with
        {
            Stresses = results.Length > 0 ? results : null,
            ReverseStress = reverse?.Value,
            Notices =
            [
                .. total.Notices,
                .. results.SelectMany(result => result.Notices),
                .. reverse?.Notices ?? [],
                .. total.Net is null || reverse?.Value is null ? Array.Empty<Notice>() : [BeforeTreaties],
            ],
        };
    }

    private StressResult Apply(StressSettings stress)
    {
        Notice Named(Notice notice) => notice with { Message = $"Stress \"{stress.Name}\": {notice.Message}" };

        if (stress.Lines.Except(before.Lines.Keys).ToList() is { Count: > 0 } absent)
        {
            var unknown = Notice.Warning(
                "stress-line-absent", "It names lines that this run does not have, so it has no figures. Correct them.");
            return new(stress, new(new(null), []), Discounted: null, [Named(unknown.At(absent))]);
        }

        var revaluer = new Revaluer(cancellation);
        var moved = members.Where(member => !member.IsFallback && stress.Moves(member.Name)).ToList();
        var lines = before.Lines.ToDictionary();
        List<Notice> notices = [.. Caveats(stress)];
        foreach (var member in moved)
        {
            var after = revaluer.Stress(lines[member.Name], member.Line.LoadValuation!, stress.ToStress());
            lines[member.Name] = after;
            notices.AddRange(Refusals(after.Result.Notices, $"{member.Name} has no figures, nor has the company."));
        }

        var company = Stressed(request.Company, stress);
        var total = revaluer.Close(lines.Values, company, request.Settings, request.Date);
        notices.AddRange(before.Total.IsComplete ? Refusals(total.Total.Notices, "The company has no figures.") : []);
        var effects = new StressEffects(OfCompany(total), [.. moved.Select(member => OfLine(member, lines[member.Name]))]);

        var isAnyRefused = effects.Lines.Any(line => line.BestEstimate is null);
        var viewed = isAnyRefused ? null : views.Apply(stress, company);
        notices.AddRange(Refusals(viewed?.Notices ?? [], "It lacks discounted or net figures."));
        StressEffects? In(ViewKind view) => viewed?.Value?.GetValueOrDefault(view);
        return new(stress, effects, In(ViewKind.Discounted), [.. notices.Select(Named)])
        {
            Net = In(ViewKind.Net),
            NetDiscounted = In(ViewKind.NetDiscounted),
        };
    }

    private static CompanyAssumptions Stressed(CompanyAssumptions company, StressSettings stress) =>
        stress.Correlation is { } correlation ? company with { Dependence = company.Dependence.WithOne(correlation) } : company;

    // An error is the cause of a run's refusal, and this run stands.
    private static IEnumerable<Notice> Refusals(IEnumerable<Notice> notices, string consequence) => notices
        .Where(notice => notice.Severity == Severity.Error)
        .Select(notice => Notice.Warning("stress-refused", $"{consequence} {notice.Message}"));

    private IEnumerable<Notice> Caveats(StressSettings stress)
    {
        var unmodelled = members.Where(member => member.IsFallback && stress.Moves(member.Name)).Select(member => member.Name);
        foreach (var notice in NamedNotices.IfAny(ReverseStress.FallbackUnmoved, unmodelled))
        {
            yield return notice;
        }

        if (stress.Correlation is not null && members.Count(member => member.Result.Simulation is not null) < 2)
        {
            yield return Notice.Warning("stress-one-line", "A correlation changes nothing without two simulated lines.");
        }
    }

    private StressEffect OfLine(Member member, LineFigure after)
    {
        var (own, stressed) = (before.Lines[member.Name], after.Result);
        var effect = StressEffect.Of(
            member.Name, (own.Result.BestEstimate, own.Result.Scr), (stressed.BestEstimate, stressed.Scr), member.Conversion);
        return effect.ScrChange is null
            ? effect
            : effect with { StandardError = member.Conversion * SharedNoise.OfChange(own, after, own.Result.Basis.Unit) };
    }

    private StressEffect OfCompany(CompanyFigure after)
    {
        var (own, stressed) = (before.Total, after.Total);
        if (!own.IsComplete || !stressed.IsComplete)
        {
            return new(null);
        }

        var effect = StressEffect.Of(null, (own.BestEstimate, own.Scr), (stressed.BestEstimate, stressed.Scr), conversion: 1);
        return effect.ScrChange is null ? effect : effect with { StandardError = SharedNoise.OfChange(before, after, own.Unit) };
    }
}
