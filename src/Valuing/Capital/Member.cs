using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Capital;

/// <summary>A line that is in the total, with its amounts in the company's currency and unit.</summary>
internal sealed record Member(ClosingLine Line, double Conversion, LineBooks Books)
{
    private readonly Lazy<MemberSnapshot> snapshot = new(() => MemberSnapshot.Of(Line));

    public LineResult Result => Line.Result;

    public string Name => Result.Name;

    public Segment? Segment => Result.Basis.Segment;

    public bool IsFallback => Result.Status != LineStatus.Valued;

    /// <summary>Whether its reserve is only what is yet to be incurred, and so no volume for a regulatory figure.</summary>
    public bool LacksCaseReserves => !IsFallback && Result.LacksCaseReserves;

    /// <summary>The mean CDR, where priors or link rules can make it differ from zero.</summary>
    public double? ExpectedResult => Conversion * Result.Simulation?.ExpectedResult;

    public double? BookedReserve { get; init; }

    public double? Scr { get; init; }

    public double BestEstimate => IsFallback ? FallbackReserve ?? 0 : Conversion * Result.BestEstimate ?? 0;

    /// <summary>Case reserves of zero say nothing of the claims that are yet to be reported, so they cannot stand in.</summary>
    public double? FallbackReserve => BookedReserve ?? (Result.CaseReserves > 0 ? Conversion * Result.CaseReserves : null);

    public double? DiscountedBestEstimate { get; init; }

    /// <summary>The standard formula's volume, before it is floored at zero with the rest of its segment.</summary>
    public double Volume => DiscountedBestEstimate ?? BestEstimate;

    public MemberSnapshot Snapshot => snapshot.Value;

    public PortfolioLine ToPortfolioLine() => new(Name, Line.LoadPaths)
    {
        LoadCdr = Line.LoadCdr,
        Segment = Segment,
        Conversion = Conversion,
        OriginalName = Result.Basis.OriginalName,
        GainAddedBack = Result.Simulation?.GainAddedBack ?? 0,
    };

    /// <summary>The valued lines and those that fall back, in the order of their names.</summary>
    public static Outcome<IReadOnlyList<Member>> All(ClosingRequest request, CompanyMoney money)
    {
        List<Member> members = [];
        List<Notice> notices = [];
        foreach (var line in request.Lines.OrderBy(line => line.Result.Name, StringComparer.Ordinal))
        {
            var (result, books) = (line.Result, request.Company.Lines.GetValueOrDefault(line.Result.Name) ?? new LineBooks());

            var fallsBack = books.FallBackToStandardFormula && result.Status == LineStatus.Refused;
            if (!money.Conversions.TryGetValue(result.Name, out var conversion)
                || !(fallsBack || result.Status == LineStatus.Valued))
            {
                continue;
            }

            var booked = BookedOf(result, books, request.Date);
            var member = new Member(line, conversion, books)
            {
                BookedReserve = conversion * booked?.Amount,
                Scr = conversion * result.Scr,
            };
            notices.AddRange(booked is null
                ? []
                : Dated.IfStale(booked, request.Date, "booked-reserve-stale", $"The booked reserve of {result.Name}")
                    .Select(stale => stale with { Cells = [result.Name] }));
            var counted = fallsBack ? Fallback.Of(request, member) : Outcome.Of(member);
            members.AddRange(counted.IsRefused ? [] : [counted.Value]);
            notices.AddRange(counted.Notices);
        }

        return Outcome.Of<IReadOnlyList<Member>>(members, notices);
    }

    // A file's or a query's figure was frozen with the line, as was a merged line's sum. The configuration's is that of the
    // books in hand, which a revaluation may have changed.
    private static BookedFigure? BookedOf(LineResult line, LineBooks books, DateOnly? date) =>
        line is { MergedLines: not null } or { Booked.Source: BookedOrigin.File or BookedOrigin.Query }
            ? line.Booked
            : BookedFigure.Configured(books, date);
}

/// <summary>A line's claims at the valuation date, for the calculations that go back to the triangle.</summary>
/// <param name="Projected">The triangle of its official projection.</param>
/// <param name="NewestOriginShare">How much of its newest origin has occurred.</param>
internal sealed record MemberSnapshot(DatedTriangle Projected, double NewestOriginShare)
{
    /// <summary>Its payments, on which the regulation's own methods work whichever triangle is projected.</summary>
    public DatedTriangle Dated => Projected.Paid ?? Projected;

    public static MemberSnapshot Of(ClosingLine line)
    {
        var data = line.LoadData() ?? throw new InvalidOperationException($"{line.Result.Name} has a triangle but no snapshot.");
        var dated = QuarterEnd.TriangleAt(data, line.Result.ValuationDate, line.Result.Measure).OrThrow();
        var months = dated.NewestOriginMonths;
        return new MemberSnapshot(dated, line.Assumptions.NewestOriginShare.GetValueOrDefault(months, months / 12.0));
    }
}
