using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Capital;

/// <summary>The standard formula for each segment and for the company, with the model's own figures beside it.</summary>
internal static class StandardCharges
{
    public static double? OfLine(ClosingRequest request, Member line) =>
        line is { Segment: { } segment, LacksCaseReserves: false } ? Charge(VolumeOf(request, segment, line.Volume)) : null;

    public static Outcome<StandardFormulaResult> Of(
        ClosingRequest request, IReadOnlyList<Member> members, ModelSum? sum, CancellationToken cancellation)
    {
        var withheld = members.Where(member => member.LacksCaseReserves).Select(member => member.Segment).ToHashSet();
        Member[] covered = [.. members.Where(member => member.Segment is not null && !withheld.Contains(member.Segment))];
        if (covered.Length == 0)
        {
            return Outcome.Refused<StandardFormulaResult>();
        }

        var notices = Notices(request, members, covered);
        List<SegmentResult> segments = [];
        foreach (var lines in covered.GroupBy(member => member.Segment!.Value).OrderBy(lines => lines.Key))
        {
            cancellation.ThrowIfCancellationRequested();
            var estimated = SegmentUsp.Of(request, lines.Key, [.. lines]);
            notices.AddRange(estimated.Notices);
            segments.Add(WithCharges(request, estimated.OrThrow(), [.. lines], sum));
        }

        StandardFormula Combined(IEnumerable<SegmentVolume> volumes) =>
            StandardFormula.Of([.. volumes], request.Company.Dependence.SegmentCorrelations);

        // A segment can have premium before it has any claims to make a line of.
        var premiums = request.Company.Segments
            .Where(given => given.Value.PremiumVolume > 0 && !withheld.Contains(given.Key)).Select(given => given.Key).ToList();
        var withPremium = segments.Select(result => result.Segment).Union(premiums)
            .Select(segment => WithPremium(request, segment, segments.Find(result => result.Segment == segment)?.Volume ?? 0));
        var standard = Combined(segments.Select(segment => VolumeOf(request, segment.Segment, segment.Volume)));
        var (isComplete, volume) = (covered.Length == request.Lines.Count, segments.Sum(segment => segment.Volume));
        return Outcome.Of(
            new StandardFormulaResult
            {
                Charge = isComplete ? standard.Charge : null,
                PartialCharge = isComplete ? null : standard.Charge,
                NonLife = standard.NonLife,
                Health = standard.Health,
                ChargeWithUsp = segments.Exists(segment => segment.UspSigma is not null)
                    ? Combined(segments.Select(segment => WithUsp(request, segment))).Charge
                    : null,
                ChargeWithPremium = premiums.Count > 0 ? Combined(withPremium).Charge : null,
                IsDiscounted = covered[0].DiscountedBestEstimate is not null,
                Volume = volume,
                Sigma = Ratio(standard.Charge / 3, volume),
                ModelSigma = withheld.Count > 0 ? null : Ratio(sum?.Summary.Cdr.Sd, sum?.Lines.Sum(line => line.BestEstimate)),
                Segments = segments,
            },
            notices);
    }

    private static SegmentResult WithCharges(ClosingRequest request, SegmentResult result, Member[] lines, ModelSum? sum)
    {
        var (segment, modelled) = (result.Segment, Array.FindAll(lines, line => !line.IsFallback));
        var volume = VolumeOf(request, segment, Math.Max(0, lines.Sum(line => line.Volume)));
        var shared = sum?.Portfolio?.SharedSegments.GetValueOrDefault(segment);
        var (scr, sd) = modelled is [var only]
            ? (only.Scr, only.Conversion * (only.Result.Simulation?.Cdr.Sd ?? only.Result.ClosedForm?.Total.Prediction))
            : (shared?.Scr, shared?.Sd);
        result = result with
        {
            Volume = volume.Reserve,
            Div = volume.Parameters.AllowsGeographicalDiversification ? volume.Div : 1,
            StandardSigma = volume.Parameters.ReserveSigma,
            Charge = Charge(volume),
            ChargeWithPremium = request.SettingsOf(segment).PremiumVolume > 0
                ? Charge(WithPremium(request, segment, volume.Reserve))
                : null,
            ModelSigma = Ratio(sd, modelled.Sum(line => line.BestEstimate)),
            ModelScr = scr + lines.Where(line => line.IsFallback).Sum(line => line.Scr),
        };
        return result.UspSigma is null ? result : result with { ChargeWithUsp = Charge(WithUsp(request, result)) };
    }

    private static SegmentVolume VolumeOf(ClosingRequest request, Segment segment, double reserve) =>
        new(request.Parameters(segment), reserve) { Div = request.SettingsOf(segment).Div };

    private static SegmentVolume WithPremium(ClosingRequest request, Segment segment, double reserve) =>
        VolumeOf(request, segment, reserve) with { Premium = request.SettingsOf(segment).PremiumVolume };

    // DIV is 1 wherever a USP is used.
    private static SegmentVolume WithUsp(ClosingRequest request, SegmentResult segment) => segment.UspSigma is { } sigma
        ? new SegmentVolume(request.Parameters(segment.Segment) with { ReserveSigma = sigma }, segment.Volume)
        : VolumeOf(request, segment.Segment, segment.Volume);

    private static double Charge(SegmentVolume volume) => StandardFormula.Of([volume]).Charge;

    private static double? Ratio(double? amount, double? volume) =>
        volume > 0 && amount / volume < double.MaxValue ? amount / volume : null;

    private static List<Notice> Notices(ClosingRequest request, IReadOnlyList<Member> members, Member[] covered)
    {
        List<Notice> notices = [];
        void About(IEnumerable<string> names, Notice notice) => notices.AddRange(NamedNotices.IfAny(notice, names));
        void AboutSegments(Func<Segment, bool> holds, Notice notice) =>
            About(covered.Select(line => line.Segment!.Value).Distinct().Order().Where(holds).Select(ResultJson.Name), notice);

        About(
            members.Where(member => member.Segment is null).Select(member => member.Name),
            Notice.Warning("segment-missing", "The standard formula leaves out the lines that have no segment. Give each one."));
        About(
            covered.Where(member => member.Result.Basis.Reinsurance != Reinsurance.Net).Select(member => member.Name),
            Notice.Warning("not-stated-net", "The standard formula and USPs need amounts stated to be net of reinsurance."));
        AboutSegments(
            segment => covered.Where(line => line.Segment == segment).Sum(line => line.Volume) < 0,
            Notice.Info("volume-below-zero", "A segment's best estimate is below zero, so its volume is zero."));
        AboutSegments(
            segment => request.SettingsOf(segment).Div < 1 && !request.Parameters(segment).AllowsGeographicalDiversification,
            Notice.Warning("div-not-allowed", "The regulation sets DIV to 1 in these segments, so the one given is not used."));
        AboutSegments(
            segment => request.Parameters(segment) != request.StandardParameters(segment),
            Notice.Info("sigma-overridden", "A sigma from the configuration stands in place of the regulation's."));
        About(
            request.Company.Segments.Keys.Order().Where(segment => MissesPremiumFactor(request, segment)).Select(ResultJson.Name),
            Notice.Info(
                "premium-factor-needs-cover",
                "From 2027-01-30 the 80% factor on the premium σ needs non-proportional reinsurance, so it is not applied. "
                + "If these segments have such a cover, set nonProportionalCover."));
        if (covered[0].DiscountedBestEstimate is null)
        {
            notices.Add(Notice.Info("volume-undiscounted", "With no spot curve, the standard formula is not discounted."));
        }

        if (request.Date is null)
        {
            notices.Add(Notice.Info("parameters-assumed", "The data has no date, so the standard formula is that of 2020."));
        }

        return notices;
    }

    private static bool MissesPremiumFactor(ClosingRequest request, Segment segment) =>
        request.SettingsOf(segment) is { PremiumVolume: > 0, PremiumSigma: null }
        && request.StandardParameters(segment) != SegmentParameters.At(segment, request.Date, hasNonProportionalCover: true);
}
