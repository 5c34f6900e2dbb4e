using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Review.Bridges;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Reports.Tables;

/// <summary>The discounted, ceded and net figures beside the gross ones. Each table is null if no view was asked for.</summary>
internal static class ViewTables
{
    private const string Subject = "Discounting and reinsurance";

    private static readonly ViewKind[] Order = [ViewKind.Ceded, ViewKind.Net, ViewKind.Discounted, ViewKind.NetDiscounted];

    public static ReportTable? OfLine(LineResult line)
    {
        if (!line.HasViews())
        {
            return null;
        }

        var paths = line.Simulation;
        var own = new Row(Label(null, line), line.BestEstimate, line.Scr, paths?.ScrStandardError, paths?.Cdr);
        return Views(own, line).In(line.Basis.Currency, line.Basis.Unit).Scale(_ => Show.Scale(line));
    }

    public static ReportTable? OfCompany(TotalResult total)
    {
        if (!total.HasViews())
        {
            return null;
        }

        return Views(new Row(Label(null, total), total.BestEstimate, total.Scr, total.ScrStandardError, total.Cdr), total)
            .InMoneyOf(total);
    }

    public static ReportTable? ByLine(IEnumerable<LineResult> lines)
    {
        var viewed = lines.Where(line => line.HasViews()).ToList();
        if (viewed.Count == 0)
        {
            return null;
        }

        var rows = viewed.SelectMany(line => Order.Where(view => line.In(view) is not null).Select(view => (line, view)));
        return TableBuilder.Of($"{Subject}, by line", rows)
            .Text("Line", row => row.line.Name)
            .Money(row => LineBasis.Money(row.line.Basis.Currency, row.line.Basis.Unit))
            .Label("View", row => Label(row.view, row.line))
            .Amount("Best estimate", row => row.line.In(row.view)!.BestEstimate)
            .Amount("SCR", row => row.line.In(row.view)!.Scr)
            .Amount("Standard deviation", row => row.line.In(row.view)!.Cdr?.Sd)
            .Note("Each line stands alone, and is net of its own treaties but not of a cover that it shares with others.")
            .Scale(row => Show.Scale(row.line))
            .WithoutEmptyColumns();
    }

    public static ReportTable? OfMovement(Movement? movement)
    {
        if (movement?.Views is not { } views)
        {
            return null;
        }

        return TableBuilder.Of($"{Subject}, at both dates", views.OrderBy(each => Array.IndexOf(Order, each.View)))
            .Label("View", each => Label(each.View))
            .Amount("Opening best estimate", each => each.OpeningBestEstimate)
            .Amount("Closing best estimate", each => each.ClosingBestEstimate)
            .Amount("Opening SCR", each => each.OpeningScr)
            .Amount("Closing SCR", each => each.ClosingScr)
            .Change("Change", each => each.ClosingScr - each.OpeningScr)
            .Note("Each date is on its own curve and treaties. The bridge's steps explain the gross, undiscounted SCR alone.")
            .In(movement.Currency, movement.Unit);
    }

    private static TableBuilder<Row> Views(Row own, IViewed result)
    {
        var others =
            from view in Order
            let figures = result.In(view)
            where figures is not null
            select new Row(Label(view, result), figures.BestEstimate, figures.Scr, figures.ScrStandardError, figures.Cdr);
        return TableBuilder.Of(Subject, others.Prepend(own))
            .Label("View", row => row.Label)
            .Amount("Best estimate", row => row.BestEstimate)
            .Amount("SCR", row => row.Scr)
            .Amount(Headings.MonteCarloError, row => row.Error).Detail(Media.Terminal | Media.Report)
            .Amount("Mean CDR", row => row.Cdr?.Mean)
            .Amount("Standard deviation", row => row.Cdr?.Sd)
            .Note(result.Net is null
                ? "Both views are of the same paths."
                : "All views are of the same paths, and gross is before the treaties given here. Each SCR is its own view's "
                    + "1-in-200 loss, so the ceded and the net one need not add up to the gross.")
            .WithoutEmptyColumns();
    }

    // With no treaty the amounts may be net already, so they are not called gross.
    private static string Label(ViewKind? view, IViewed result) => (view, result.Net) switch
    {
        (null, null) => "Undiscounted",
        (null, _) => "Gross",
        (ViewKind.Discounted, not null) => "Gross, discounted",
        _ => Label(view.Value),
    };

    private static string Label(ViewKind view) => view == ViewKind.NetDiscounted ? "Net, discounted" : view.ToString();

    private sealed record Row(string Label, double? BestEstimate, double? Scr, double? Error, Distribution? Cdr);
}
