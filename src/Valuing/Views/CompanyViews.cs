using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Views;

/// <summary>The curves and the treaties that can be applied to the company's lines.</summary>
/// <param name="Lines">Each with its own.</param>
/// <param name="Covers">Those on several lines.</param>
/// <param name="Curve">The company's own; null if nothing is discounted.</param>
/// <param name="IsNetKnown">False if some treaty cannot be applied. Then none is.</param>
internal sealed record CompanyTerms(
    IReadOnlyList<ViewedLine> Lines, IReadOnlyList<SharedCover> Covers, SpotCurve? Curve, bool IsNetKnown);

/// <summary>The company's discounted, ceded and net figures, on the same joint paths as its SCR.</summary>
/// <param name="Views">The lines' views added up.</param>
/// <param name="IsNetKnown">False if some treaty could not be applied. Then none has been.</param>
internal sealed record CompanyViews(PortfolioViews Views, bool IsNetKnown)
{
    private static readonly Notice OthersAreGross = Notice.Info(
        "capital-before-treaties",
        "The SCR, its allocation, the standard formula and the risk margin are before the treaties.");

    /// <summary>A refusal with no notice if no view is asked for.</summary>
    public static Outcome<CompanyViews> Of(
        ClosingRequest request, string? currency, IReadOnlyList<Member> members, ModelSum? sum, CancellationToken cancellation)
    {
        var outcome = TermsOf(request, currency, members);
        if (outcome.Value is not { } terms)
        {
            return Outcome.Refused<CompanyViews>(outcome.Notices);
        }

        // The lines could not be added up, and a notice says why.
        if (sum is null && members.Any(member => member.Result.Simulation is not null))
        {
            return Outcome.Refused<CompanyViews>();
        }

        var added = PortfolioViews.Of(sum?.Portfolio, terms.Lines, terms.Covers, terms.Curve, cancellation);
        Notice[] notices = [.. outcome.Notices, .. added.Notices.Select(LineViews.AsWarning)];
        if (added.IsRefused)
        {
            return Outcome.Refused<CompanyViews>(notices);
        }

        var isNetted = terms.IsNetKnown && HasTreaties(request);
        return Outcome.Of(new CompanyViews(added.Value, terms.IsNetKnown), isNetted ? [.. notices, OthersAreGross] : notices);
    }

    /// <summary>A refusal with no notice if no view is asked for.</summary>
    public static Outcome<CompanyTerms> TermsOf(ClosingRequest request, string? currency, IReadOnlyList<Member> members)
    {
        var company = request.Company;
        if (!(company.Discount || HasTreaties(request)) || members.Count == 0)
        {
            return Outcome.Refused<CompanyTerms>();
        }

        var unusable = request.Lines.Select(line => line.Result.Name)
            .Except(members.Where(member => !member.IsFallback && !member.LacksCaseReserves).Select(member => member.Name));
        if (Lacking("discounted or net", unusable) is [var incomplete])
        {
            return Outcome.Refused<CompanyTerms>(incomplete);
        }

        var own = members.ToDictionary(
            member => member.Name,
            member => LineViews.TermsOf(member.Result, member.Line.Assumptions, member.Line.LoadData()!, company).OrThrow());
        var undiscounted = Lacking("discounted", own.Keys.Where(name => company.Discount && own[name].Curve is null));
        var unceded = Lacking("net", members
            .Where(member => member.Line.Assumptions.HasTreaties() && own[member.Name].QuotaShare is null)
            .Select(member => member.Name));
        var covers = SharedCovers(request, members);
        var curve = company.Discount && undiscounted.Count == 0
            ? LineViews.CurveOf(company, currency, request.Date)
            : Outcome.Refused<SpotCurve>();
        var isNetKnown = unceded.Count == 0 && !covers.IsRefused;
        var isNetted = HasTreaties(request) && isNetKnown;
        Notice[] notices = [.. undiscounted, .. curve.Notices, .. unceded, .. covers.Notices];
        if (curve.IsRefused && !isNetted)
        {
            return Outcome.Refused<CompanyTerms>(notices);
        }

        ViewedLine Viewed(Member member)
        {
            var treaties = isNetted ? own[member.Name] with { QuotaShare = 0 } : new ViewTerms();
            var terms = treaties with { Curve = curve.IsRefused ? null : own[member.Name].Curve };
            return new(member.Name, member.Line.LoadValuation!, terms)
            {
                Segment = member.Segment,
                Conversion = member.Conversion,
            };
        }

        var shared = isNetted ? covers.OrThrow() : [];
        return Outcome.Of(new CompanyTerms([.. members.Select(Viewed)], shared, curve.Value, isNetKnown), notices);
    }

    public TotalResult AddTo(TotalResult total, IReadOnlyList<Member> members)
    {
        var alreadyNet = members.Where(member => member.Result.Basis.Reinsurance == Reinsurance.Net)
            .Select(member => member.Name);
        SupervisorColumn Known(SupervisorColumn column) =>
            column.Lines.Intersect(alreadyNet).Any() ? column with { Gross = null } : column;

        return total with
        {
            HasNetAmounts = alreadyNet.Any(),
            Discounted = Views.Total.Summarise(ViewKind.Discounted),
            Ceded = Views.Total.Summarise(ViewKind.Ceded),
            Net = Views.Total.Summarise(ViewKind.Net),
            NetDiscounted = Views.Total.Summarise(ViewKind.NetDiscounted),
            SupervisorTable = IsNetKnown && Views.SupervisorTable is { } table
                ? new SupervisorTable(Known(table.Total), [.. table.Segments.Select(Known)])
                : null,
        };
    }

    private static bool HasTreaties(ClosingRequest request) =>
        request.Company.AdverseCovers.Count > 0 || request.Lines.Any(line => line.Assumptions.HasTreaties());

    private static List<Notice> Lacking(string views, IEnumerable<string> lines) =>
    [
        .. NamedNotices.IfAny(
            Notice.Warning(
                "total-view-lacking",
                $"The company has no {views} figures, because these lines have none. Each line's notices say why."),
            lines.Order(StringComparer.Ordinal)),
    ];

    private static Outcome<IReadOnlyList<SharedCover>> SharedCovers(ClosingRequest request, IReadOnlyList<Member> members)
    {
        List<SharedCover> covers = [];
        List<Notice> notices = [];
        foreach (var cover in request.Company.AdverseCovers)
        {
            if (cover.Start is { } start && request.Date < Claims.Month.EndedBy(start).LastDay)
            {
                notices.Add(LineViews.NotStarted(cover));
                continue;
            }

            var outcome = SharedCoverOf(cover, members);
            if (outcome.IsRefused)
            {
                return Outcome.Refused<IReadOnlyList<SharedCover>>(outcome.Notices);
            }

            covers.Add(outcome.Value);
            notices.AddRange(outcome.Notices);
        }

        return Outcome.Of<IReadOnlyList<SharedCover>>(covers, notices);
    }

    private static Outcome<SharedCover> SharedCoverOf(SharedCoverSettings cover, IReadOnlyList<Member> members)
    {
        if (cover.Lines.Except(members.Select(member => member.Name)).ToList() is { Count: > 0 } absent)
        {
            return Outcome.Refused<SharedCover>(Notice.Warning(
                "cover-line-absent",
                $"The {cover.Describe()} names lines that this run does not value, so the company has no net figures. Value "
                + "them, or take them out of the cover and lower its attachment by what they paid.").At(absent));
        }

        List<CoveredLine> lines = [];
        List<Notice> notices = [];
        var (paid, bestEstimate) = (0.0, 0.0);
        foreach (var member in members.Where(member => cover.Lines.Contains(member.Name)))
        {
            var shares = new TreatyShares(member.Result, member.Line.LoadData()!, member.Line.Assumptions.QuotaShares);
            var outcome = shares.Covered(cover);
            if (outcome.Value is not { } covered)
            {
                return Outcome.Refused<SharedCover>(outcome.Notices);
            }

            lines.Add(covered);
            notices.AddRange(outcome.Notices);
            paid += member.Conversion * covered.PaidSinceStart;
            bestEstimate += member.Conversion * shares.BestEstimateOf(covered);
        }

        return Outcome.Of(
            new SharedCover(cover.Attachment, cover.Limit, lines),
            [LineViews.Position(cover, paid, bestEstimate).At(cover.Lines), .. notices]);
    }
}
