using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;
using ReserveRisk.Valuing.Stresses;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Valuing.Capital;

/// <summary>A line as the total sees it. What is large is loaded on demand, so that one line is in memory at a time.</summary>
/// <param name="Result">The line's result.</param>
/// <param name="Assumptions">The assumptions that it was valued on.</param>
/// <param name="LoadPaths">The official method's first year. Called only for a line that was simulated.</param>
/// <param name="LoadData">The run's snapshot, or null if the line had no data.</param>
internal sealed record ClosingLine(
    LineResult Result, LineAssumptions Assumptions, Func<SimulatedPaths> LoadPaths, Func<ClaimsData?> LoadData)
{
    /// <summary>The CDRs of <see cref="LoadPaths"/>, where it is quicker to load them alone.</summary>
    public Func<ReadOnlyMemory<double>>? LoadCdr { get; init; }

    /// <summary>The first year of another method that valued the line.</summary>
    public Func<Method, SimulatedPaths> LoadPathsOf { get; init; } =
        method => throw new InvalidOperationException($"The paths of {method.Name()} were not offered to the total.");

    /// <summary>Values the line again, with the same paths. Called only for the views and the stresses.</summary>
    public Func<Valuation>? LoadValuation { get; init; }
}

internal sealed record ClosingRequest(
    IReadOnlyList<ClosingLine> Lines, CompanyAssumptions Company, RunSettings Settings, DateOnly? Date)
{
    public int? Threads { get; init; }

    /// <summary>The lines' calibrated CDRs that need not be drawn again.</summary>
    public KeptCdrs? Kept { get; init; }

    /// <summary>For back-tests: no challenger, standard formula or time value, and no snapshot is loaded.</summary>
    public bool ScrOnly { get; init; }

    public SimulationOptions Options => Settings.For("", Threads);

    public SegmentSettings SettingsOf(Segment segment) => Company.Segments.GetValueOrDefault(segment) ?? new SegmentSettings();

    public SegmentParameters StandardParameters(Segment segment) =>
        SegmentParameters.At(segment, Date, SettingsOf(segment).NonProportionalCover);

    /// <summary>The regulation's at the valuation date, with the company's overrides.</summary>
    public SegmentParameters Parameters(Segment segment)
    {
        var (standard, given) = (StandardParameters(segment), SettingsOf(segment));
        return standard with
        {
            ReserveSigma = given.ReserveSigma ?? standard.ReserveSigma,
            PremiumSigma = given.PremiumSigma ?? standard.PremiumSigma,
        };
    }
}

/// <param name="Total">The summary.</param>
/// <param name="Paths">The company's vectors; null if there are none.</param>
internal sealed record ClosedTotal(TotalResult Total, SimulatedPaths? Paths);

/// <summary>From the lines' results to the company's, for <c>calc</c>, the closing job and <c>replay</c> alike.</summary>
internal static class CompanyValuation
{
    public static ClosedTotal Close(ClosingRequest request, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        List<Notice> notices = [];
        T? Noted<T>(Outcome<T> outcome)
            where T : class
        {
            notices.AddRange(outcome.Notices);
            return outcome.Value;
        }

        var money = Noted(MoneyOf(request))!;
        var members = Noted(Member.All(request, money))!;
        notices.AddRange(CoverNotices(request, members));
        var sum = members.Any(member => member.Result.Simulation is not null)
            ? Noted(ModelSum.Of(request, members, cancellation))
            : null;
        var total = Headline(request, members, sum is null ? null : new(sum.Summary.Scr, sum.Summary.ScrStandardError));
        total = sum is null ? total : WithDistributions(total, sum);
        var allocation = (total.Scr ?? total.PartialScr) is { } scr ? Allocation.Of(scr, members, sum) : null;
        if (!request.ScrOnly)
        {
            var discounting = Noted(Discounting.Of(request, money.Currency, members));
            members = discounting?.Members ?? members;
            total = total with
            {
                CalibratedScr = total.Scr is null ? null : Noted(ChallengerTotal.OfCalibrated(request, total, cancellation))?.Scr,
                JointResiduals = sum is null ? null : Noted(JointChallenge.Of(request, members, sum, cancellation)),
                StandardFormula = Noted(StandardCharges.Of(request, members, sum, cancellation)),
                TimeValue = discounting is null || total.LacksCaseReserves
                    ? null
                    : Noted(discounting.WithMargin(request, total.Scr)),
            };
            notices.AddRange(Withheld(request, members));
            total = Noted(CompanyViews.Of(request, money.Currency, members, sum, cancellation))?.AddTo(total, members) ?? total;
        }

        LineShare[] lines = [.. members.Select((member, index) => ShareOf(member) with
        {
            AllocatedScr = allocation?[index],
            StandardFormulaCharge = request.ScrOnly ? null : StandardCharges.OfLine(request, member),
        })];
        total = total with { Currency = money.Currency, Unit = money.Unit, Lines = lines, Notices = notices };
        return new ClosedTotal(Stressing.AddTo(total, request, members, sum, cancellation), sum?.Paths);
    }

    /// <summary>
    /// For a revaluation: the SCR that <see cref="Close"/> gives, with its error and the best estimates. There is no
    /// distribution or allocation, and only CDRs are loaded.
    /// </summary>
    public static TotalResult CloseScr(ClosingRequest request, CancellationToken cancellation)
    {
        cancellation.ThrowIfCancellationRequested();
        var money = MoneyOf(request);
        var counted = Member.All(request, money.Value!);
        var members = counted.Value!;
        var isSimulated = members.Any(member => member.Result.Simulation is not null);
        var model = isSimulated ? ModelSum.ScrOf(request, members, cancellation) : null;
        return Headline(request, members, model?.Value) with
        {
            Currency = money.Value!.Currency,
            Unit = money.Value.Unit,
            Lines = [.. members.Select(ShareOf)],
            Notices = [.. money.Notices, .. counted.Notices, .. CoverNotices(request, members), .. model?.Notices ?? []],
        };
    }

    /// <summary>
    /// Each simulated line's vectors in the company's order, currency and unit, so that path by path they add up to the
    /// company's. Lines are made as they are asked for. There are none if the company has no vectors.
    /// </summary>
    public static IEnumerable<(string Line, SimulatedPaths Paths)> JointPaths(
        ClosingRequest request, CancellationToken cancellation) =>
        SumOf(request, cancellation) is { } sum ? sum.Portfolio?.JointPaths() ?? [(sum.Lines[0].Name, sum.Paths)] : [];

    /// <summary>The simulated lines added up; null if there are none, or if they cannot be.</summary>
    public static ModelSum? SumOf(ClosingRequest request, CancellationToken cancellation)
    {
        var members = Member.All(request, MoneyOf(request).OrThrow()).OrThrow();
        var isSimulated = members.Any(member => member.Result.Simulation is not null);
        return isSimulated ? ModelSum.Of(request, members, cancellation).Value : null;
    }

    public static Outcome<CompanyMoney> MoneyOf(ClosingRequest request) => CompanyMoney.Of(
        [.. request.Lines.Select(line => line.Result).OrderBy(line => line.Name, StringComparer.Ordinal)],
        request.Company,
        request.Date);

    private static LineShare ShareOf(Member member) => new()
    {
        Name = member.Name,
        Segment = member.Segment,
        Conversion = member.Conversion,
        IsFallback = member.IsFallback,
        BestEstimate = member.BestEstimate,
        DiscountedBestEstimate = member.DiscountedBestEstimate,
        Scr = member.Scr,
    };

    private static TotalResult Headline(ClosingRequest request, IReadOnlyList<Member> members, PortfolioScr? model)
    {
        var isRefused = model is null && members.Any(member => member.Result.Scr is not null);
        static double? Sum(IEnumerable<double?> figures) => figures.Any(figure => figure is not null) ? figures.Sum() : null;
        var fallback = Sum(members.Where(member => member.IsFallback).Select(member => member.Scr));
        var scr = isRefused ? null : Sum([model?.Scr, fallback]);
        var undiversified = Sum(members.Select(member => member.Scr));

        // Rank by rank the two are one figure, added in different orders.
        if (scr is { } diversified && undiversified is { } added && Math.Abs(added - diversified) <= 1e-12 * Math.Abs(added))
        {
            undiversified = scr;
        }

        var isComplete = members.Count == request.Lines.Count && !isRefused;
        return new TotalResult
        {
            Scr = isComplete ? scr : null,
            PartialScr = isComplete ? null : scr,
            UndiversifiedScr = undiversified,
            DiversificationBenefit = undiversified - scr,
            ScrStandardError = model?.StandardError,
            FallbackScr = fallback,
            ExpectedResult = Sum(members.Select(member => member.ExpectedResult)),
            LacksCaseReserves = members.Any(member => member.LacksCaseReserves),
            BestEstimate = Sum(members.Select(member => (double?)member.BestEstimate)),
            ModelBestEstimate = members.Any(member => member.Result.ModelBestEstimate is not null)
                ? members.Sum(member => member.Conversion * member.Result.ModelBestEstimate ?? member.BestEstimate)
                : null,
            IsComplete = isComplete,
        };
    }

    private static TotalResult WithDistributions(TotalResult headline, ModelSum sum) => headline with
    {
        GainAddedBack = sum.Summary.GainAddedBack,
        Digest = sum.Summary.Digest,
        ExpectedShortfall = sum.Summary.ExpectedShortfall + (headline.FallbackScr ?? 0),
        Cdr = sum.Summary.Cdr,
        Payments = sum.Summary.Payments,
        BestEstimateNext = sum.Summary.BestEstimateNext,
        Dependence = sum.Lines.Count > 1 ? sum.Portfolio?.Description : null,
    };

    private static IEnumerable<Notice> Withheld(ClosingRequest request, IReadOnlyList<Member> members) => NamedNotices.IfAny(
        Notice.Warning(
            "case-reserves-lacking",
            "These lines are on incurred amounts alone, so their reserve lacks the case reserves. The standard formula of their "
            + "segments, the discounted best estimate and the risk margin are withheld. Value the paid claims to get them."),
        members.Where(member => member.LacksCaseReserves && (member.Segment is not null || request.Company.Curves.Count > 0))
            .Select(member => member.Name));

    private static IEnumerable<Notice> CoverNotices(ClosingRequest request, IReadOnlyList<Member> members)
    {
        var missing = request.Lines.Select(line => line.Result.Name).Except(members.Select(member => member.Name)).ToList();
        if (missing.Count > 0)
        {
            var isAnyRefused = request.Lines.Any(line =>
                line.Result is { Status: LineStatus.Refused, Triangle: not null } && missing.Contains(line.Result.Name));
            var remedies = isAnyRefused
                ? " A line that the model refuses can be put on the standard formula, merged into another, or retired."
                : "";
            yield return Notice
                .Warning("total-incomplete", $"The total is incomplete: some lines have no figure in it.{remedies}")
                .At(missing.Order(StringComparer.Ordinal));
        }

        if (members.Where(member => member.Result.ValuationDate != request.Date).ToList() is { Count: > 0 } early
            && members.Count > 1)
        {
            yield return Notice.Warning(
                "dates-differ", "Some lines end on an earlier diagonal than the rest. Value all at one date.")
                .At(early.Select(member => member.Name));
        }

        if (members.Select(member => member.Result.Basis.Reinsurance).OfType<Reinsurance>().Distinct().Count() > 1)
        {
            yield return Notice.Warning(
                "gross-and-net", "The total adds lines that are gross of reinsurance to lines that are net.");
        }
    }
}
