using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Configuration.Words;
using ReserveRisk.Pipeline.Review.Revaluing;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Revaluing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.Judgements;

/// <summary>Values a closed run again with one judgement at a time left out.</summary>
internal sealed class Omission(FrozenRun run, CompanyFigure stored, CompanyFigure with, CancellationToken cancellation)
{
    // Every omission adds all the lines up again, so the work grows as judgements × lines.
    private const int MostLinesAddedUp = 5_000;

    private static readonly HashSet<Setting> Treaties =
    [
        LineAssumptions.Definition[nameof(LineAssumptions.QuotaShares)],
        LineAssumptions.Definition[nameof(LineAssumptions.AdverseCovers)],
        CompanyAssumptions.Definition[nameof(CompanyAssumptions.AdverseCovers)],
    ];

    // These cannot move the SCR, so nothing is simulated for them.
    private static readonly HashSet<Setting> BesideTheScr =
    [
        LineAssumptions.Definition[nameof(LineAssumptions.Challengers)],
        CompanyAssumptions.Definition[nameof(CompanyAssumptions.JointResiduals)],
        CompanyAssumptions.Definition[nameof(CompanyAssumptions.Discount)],
        CompanyAssumptions.Definition[nameof(CompanyAssumptions.Stresses)],
        CompanyAssumptions.Definition[nameof(CompanyAssumptions.ReverseStress)],
        .. RiskMarginSettings.Definition.Settings,
    ];

    private DateOnly Date => run.Run.ValuationDate;

    /// <summary>It stores nothing. The run must have an SCR for the company.</summary>
    public static IReadOnlyList<JudgementEffect> OfEach(Store store, long runId, CancellationToken cancellation)
    {
        var run = FrozenRun.Load(store, runId);
        var stored = StoredFigures.Of(run);
        var omission = new Omission(run, stored, UpToDate(run, stored, cancellation), cancellation);
        var scrs = stored.Total.Lines.ToDictionary(line => line.Name, line => line.Scr ?? 0);
        var most = MostLinesAddedUp / stored.Lines.Count;
        var tooMany = $"With {stored.Lines.Count:N0} lines, only the first {most} are worked out, from the largest line down.";
        return
        [
            .. store.Read(db => JudgementScope.OfRun(db, run.Run)).Judgements()
                .OrderBy(clause => BesideTheScr.Contains(clause.Setting))
                .ThenByDescending(clause => clause.Line is null ? double.MaxValue : scrs.GetValueOrDefault(clause.Line))
                .Select((clause, place) => place < most || BesideTheScr.Contains(clause.Setting)
                    ? omission.Of(clause)
                    : JudgementEffect.Of(clause, tooMany)),
        ];
    }

    // A correction made to the calculation since the run must not pass for a judgement's effect.
    private static CompanyFigure UpToDate(FrozenRun run, CompanyFigure stored, CancellationToken cancellation)
    {
        static bool IsOld(LineFigure line) =>
            line.Result.Scr is not null && line.Result.CalculationVersion != Valuation.CalculationVersion;
        if (!stored.Lines.Values.Any(IsOld))
        {
            return stored;
        }

        var revaluer = new Revaluer(cancellation);
        var lines = stored.Lines.Select(line => IsOld(line.Value)
            ? revaluer.Value(run.Request(line.Key, run.Snapshot(line.Key).OrThrow()))
            : line.Value);
        return revaluer.Close(lines, run.Configuration.Company, run.Settings, run.Run.ValuationDate);
    }

    private static JudgementEffect None(Clause clause, string remark) =>
        JudgementEffect.Of(clause, remark) with { Scr = 0, BestEstimate = 0 };

    // Degrees of freedom go with their copula.
    private static Settings Without(Clause clause)
    {
        var settings = clause.Without();
        var (company, dependence) = (settings.Company, settings.Company.Dependence);
        return dependence.Copula == Copula.StudentT
            ? settings
            : settings with { Company = company with { Dependence = dependence with { DegreesOfFreedom = null } } };
    }

    private static string WhyNoScr(CompanyFigure company)
    {
        static string? Cause(IEnumerable<Notice> notices) =>
            notices.LastOrDefault(notice => notice.Severity == Severity.Error)?.Message.Split(". ")[0].TrimEnd('.');

        var inTotal = company.Total.Lines.Select(line => line.Name).ToHashSet();
        var refused = company.Lines.Values.Select(line => line.Result).FirstOrDefault(line => !inTotal.Contains(line.Name));
        var cause = refused is null ? Cause(company.Total.Notices) : Cause(refused.Notices);
        var what = refused is null ? "the lines cannot be added up" : $"{refused.Name} has no figure";
        return $"Without it {what}, so the company has no SCR.{(cause is null ? "" : $" {cause}.")}";
    }

    private JudgementEffect Of(Clause clause)
    {
        if (BesideTheScr.Contains(clause.Setting))
        {
            return None(clause, "It bears only on figures beside the SCR.");
        }

        var other = run with { Configuration = Without(clause) };
        var revaluer = new Revaluer(cancellation);
        JudgementEffect Against(IEnumerable<LineFigure> figures) =>
            Compared(clause, revaluer.Close(figures, other.Configuration.Company, run.Settings, Date));

        if (clause.Line is { } line && !with.Lines.ContainsKey(line))
        {
            return clause.Setting.Name == nameof(LineBasis.MergeInto)
                ? Against(Unmerging.Of(line, run, other, with.Lines, revaluer))
                : JudgementEffect.Of(clause, "The SCR has nothing for this line, and the run holds no data to value it on.");
        }

        if (Treaties.Contains(clause.Setting))
        {
            return None(clause, $"The SCR is before the treaties.{OnNetScr(clause, other)}");
        }

        return Against(
            with.Lines.Values.Select(each => each.Result.Name == clause.Line ? Revalued(each, other, revaluer) : each));
    }

    private LineFigure Revalued(LineFigure line, FrozenRun other, Revaluer revaluer)
    {
        var name = line.Result.Name;
        string AssumptionsIn(FrozenRun each) =>
            Fingerprint.Of(PinnedDefaults.Current.Fill(each.Configuration.For(name).Assumptions));

        return AssumptionsIn(run) != AssumptionsIn(other) && run.Snapshot(name).Value is { } data
            ? revaluer.Value(other.Request(name, data))
            : line.On(other.Configuration.For(name).Basis);
    }

    private JudgementEffect Compared(Clause clause, CompanyFigure without)
    {
        if (without.Total.Scr is null || with.Total.Scr is null)
        {
            return JudgementEffect.Of(clause, WhyNoScr(without.Total.Scr is null ? without : with));
        }

        var (scr, bestEstimate) = (with.Total.Scr - without.Total.Scr, with.Total.BestEstimate - without.Total.BestEstimate);
        if (scr == 0 && bestEstimate == 0)
        {
            return None(clause, "It moves neither figure at this date.");
        }

        return JudgementEffect.Of(clause, WhatTakesItsPlace(clause, without)) with
        {
            Scr = scr,
            StandardError = SharedNoise.OfChange(without, with, with.Total.Unit),
            BestEstimate = bestEstimate,
        };
    }

    private string? WhatTakesItsPlace(Clause clause, CompanyFigure without)
    {
        if (without.Total.Lines.Count(line => line.IsFallback) > with.Total.Lines.Count(line => line.IsFallback))
        {
            return "Without it the model refuses a line, which goes on the standard formula.";
        }

        return clause.Value is Segment ? "A line with no segment does not diversify." : null;
    }

    // The net figures take a full closing. The gross paths are the stored ones, since no treaty touches them.
    private string OnNetScr(Clause treaty, FrozenRun other)
    {
        var company = other.Configuration.Company with { Stresses = [], ReverseStress = false, JointResiduals = false };
        other = other with { Configuration = other.Configuration with { Company = company } };
        var hasOthers = company.AdverseCovers.Count > 0
            || stored.Lines.Keys.Any(line => other.Configuration.For(line).Assumptions.HasTreaties());
        var without = stored.Total.Scr;
        if (hasOthers && stored.Total.Net is not null)
        {
            var lines = stored.Lines.OrderBy(line => line.Key, StringComparer.Ordinal)
                .Select(line => line.Key == treaty.Line ? other.Value(line.Key, null, cancellation).Result : line.Value.Result);
            without = other.Close(lines, line => stored.Lines[line.Name].LoadPaths(), null, cancellation).Total.Net?.Scr;
        }

        var scale = Math.Max(Math.Abs(stored.Total.Scr ?? 0), Math.Abs(stored.Total.BestEstimate ?? 0));
        return stored.Total.Net?.Scr is { } net && without is not null
            ? $" Net of them it is {Figures.Amount(net, scale)}, and {Figures.Amount(without, scale)} without this one."
            : "";
    }
}
