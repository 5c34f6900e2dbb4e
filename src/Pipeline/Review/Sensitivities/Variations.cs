using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Revaluing;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.Sensitivities;

/// <summary>The changes that are tried on a run, one at a time.</summary>
internal static class Variations
{
    private const int ExtraTailYears = 5;

    private static readonly double[] Correlations = [0, 0.25, 0.5, 0.75, 1];

    public static Sensitivity OfLine(FrozenRun run, LineFigure line, CancellationToken cancellation)
    {
        var request = run.Request(line.Result.Name, run.Snapshot(line.Result.Name).OrThrow());
        var assumptions = request.Assumptions;
        WhatIf Try(SensitivityKind kind, string label, LineRequest changed) =>
            WhatIf.Of(kind, label, line, new Revaluer(cancellation).Value(changed));

        var tails = Tails(assumptions.Tail, line.Result).Where(each => each.Tail?.Faults(isStored: false).Any() != true);
        var laws = Enum.GetValues<ProcessDistribution>()
            .Where(law => assumptions.Method == Method.Recursive && law != assumptions.ProcessDistribution);
        return new(line.Result.Name, line.Result.Scr, [
            .. tails.Select(each =>
                Try(SensitivityKind.Tail, each.Label, request with { Assumptions = assumptions with { Tail = each.Tail } })),
            .. laws.Select(law => Try(
                SensitivityKind.ProcessDistribution,
                $"{(law == ProcessDistribution.LogNormal ? "Log-normal" : law)} process error",
                request with { Assumptions = assumptions with { ProcessDistribution = law } })),
            .. (line.Result.Diagnostics?.InfluentialLinks.Take(1) ?? []).Select(most => Try(
                SensitivityKind.LinkRatio,
                $"The most influential link ratio, {most.Link}, excluded",
                request with { ExcludedLinks = [$"{most.Link}"] }))]);
    }

    public static Sensitivity OfCompany(FrozenRun run, CompanyFigure company, CancellationToken cancellation)
    {
        if (company.Total.Scr is null || company.Total.Lines.Count(line => !line.IsFallback) < 2)
        {
            return new(null, company.Total.Scr, []);
        }

        var own = company.Dependence;
        WhatIf Try(string label, Dependence dependence)
        {
            var changed = run.Configuration.Company with { Dependence = dependence };
            var total = new Revaluer(cancellation).Close(company.Lines.Values, changed, run.Settings, run.Run.ValuationDate);
            return WhatIf.Of(SensitivityKind.Correlation, label, company, total);
        }

        var isGaussian = own.Copula == Copula.Gaussian;
        return new(null, company.Total.Scr, [
            .. Correlations.Where(correlation => correlation != own.Correlation).Select(correlation => Try(
                $"A correlation of {correlation} between all lines",
                own.WithOne(correlation))),
            Try(
                isGaussian ? "A Student-t copula, 4 degrees of freedom" : "A Gaussian copula",
                own with { Copula = isGaussian ? Copula.StudentT : Copula.Gaussian, DegreesOfFreedom = isGaussian ? 4 : null })]);
    }

    private static IEnumerable<(string Label, TailSettings? Tail)> Tails(TailSettings? tail, LineResult line)
    {
        if (tail is null)
        {
            yield return ($"A tail fitted for {ExtraTailYears} years", new() { Years = ExtraTailYears });
            yield break;
        }

        yield return ("No tail", null);
        if (tail.UltimateAge is not { } age)
        {
            yield return ("The tail's standard deviation doubled", tail with { StandardDeviation = 2 * tail.StandardDeviation });
            yield break;
        }

        var isReached = line.Tail!.YearlyFactors.Count == 0;
        yield return (
            $"A tail {ExtraTailYears} years longer",
            isReached
                ? tail with { UltimateAge = null, Years = ExtraTailYears }
                : tail with { UltimateAge = age + ExtraTailYears });
        yield return tail.Curve == TailCurve.InversePower
            ? ("An exponential tail", tail with { Curve = TailCurve.Exponential })
            : ("An inverse power tail", tail with { Curve = TailCurve.InversePower });
    }
}
