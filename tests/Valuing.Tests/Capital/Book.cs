using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Valuing.Tests.Capital;

/// <summary>Lines made from the paper's triangle, dated 2001 to 2009, and their totals.</summary>
internal static class Book
{
    /// <summary>The paper's best estimate.</summary>
    public const double Reserve = 2_237_826.11;

    public static readonly DateOnly Date = new(2009, 12, 31);

    public static readonly RunSettings Settings = new() { Simulations = 10_000 };

    public static double?[][] Paper { get; } = [.. File.ReadLines(Checkout.File("samples/merz-wuthrich-2008.csv")).Skip(1)
        .Select(row => row.TrimEnd(',').Split(',').Skip(1).Select(cell => (double?)int.Parse(cell, null)).ToArray())];

    public static ClosingLine Line(
        string name, Segment? segment = null, LineBasis? basis = null, double?[][]? rows = null, RunSettings? settings = null)
    {
        rows ??= Paper;
        var data = ClaimsData.FromCumulative(new(Date.Year + 1 - rows.Length, 1, 1), 12, 12, rows);
        var request = new LineRequest(name, data, Date)
        {
            Basis = (basis ?? new LineBasis { Reinsurance = Reinsurance.Net }) with { Segment = segment },
            Settings = settings ?? Settings,
        };
        var line = LineValuation.Value(request, null, TestContext.Current.CancellationToken);
        return new ClosingLine(line.Result, request.Assumptions, () => line.Paths[0].Paths, () => data);
    }

    public static ClosingLine Refused(string name, Segment? segment = null) => Line(name, segment, rows: [[10, 20], [15]]);

    public static ClosedTotal Close(this ClosingRequest request) =>
        CompanyValuation.Close(request, TestContext.Current.CancellationToken);

    public static TotalResult Total(CompanyAssumptions company, params ClosingLine[] lines) =>
        new ClosingRequest(lines, company, Settings, Date).Close().Total;

    public static Notice Notice(this TotalResult total, string code) =>
        Assert.Single(total.Notices, notice => notice.Code == code);

    public static double Scr(this ClosingLine line) => line.Result.Scr!.Value;

    public static CompanyAssumptions With(this CompanyAssumptions company, string line, LineBooks books) =>
        company with { Lines = new Dictionary<string, LineBooks>(company.Lines) { [line] = books } };

    public static CompanyAssumptions With(this CompanyAssumptions company, Segment segment, SegmentSettings settings) =>
        company with { Segments = new Dictionary<Segment, SegmentSettings>(company.Segments) { [segment] = settings } };

    public static CurveSettings Flat(double rate, DateOnly date, string? currency = null) =>
        new() { Date = date, Currency = currency, Rates = [new(1, rate)] };
}
