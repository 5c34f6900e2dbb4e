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

    public static ReportTable? OfMovement(Movement? movement) => movement?.Views is null
        ? null
        : Movements("Why the discounted and net figures moved", [movement]);

    public static ReportTable? MovementsByLine(Bridge bridge) => bridge.Lines.Any(line => line.Views is not null)
        ? Movements("Movement of each line's discounted and net figures", bridge.Lines)
        : null;

    public static string Label(ViewKind view) => view == ViewKind.NetDiscounted ? "Net, discounted" : view.ToString();

    /// <summary>A view's place among the rows of any table.</summary>
    public static int PlaceOf(ViewKind view) => Array.IndexOf(Order, view);

    private static ReportTable Movements(string subject, IEnumerable<Movement> movements)
    {
        static IEnumerable<MovementRow> Rows(Movement movement)
        {
            var views = (movement.Views ?? []).OrderBy(each => PlaceOf(each.View)).ToList();
            return
            [
                .. views.Select(each =>
                    new MovementRow(movement, "SCR", each.View, each.OpeningScr, each.ScrSteps, each.ClosingScr)),
                .. views.Select(each => new MovementRow(
                    movement, "Best estimate", each.View, each.OpeningBestEstimate, each.BestEstimateSteps,
                    each.ClosingBestEstimate)),
            ];
        }

        return TableBuilder.Of(subject, movements.SelectMany(Rows))
            .Text("Line", row => row.Movement.Name).When(movements.Skip(1).Any())
            .Money(row => LineBasis.Money(row.Movement.Currency, row.Movement.Unit))
            .Label("Figure", row => row.Figure)
            .Label("View", row => Label(row.View))
            .Amount("Opening", row => row.Opening)
            .Change("Underlying", row => row.View == ViewKind.Ceded ? null : row.Steps?.Gross)
            .Change("The rest", row => row.Steps?.Rest)
            .Change("Curve", row => row.View.IsDiscounted() ? row.Steps?.Curve : null)
            .Change("Treaties", row => row.View == ViewKind.Discounted ? null : row.Steps?.Treaties)
            .Amount("Closing", row => row.Closing)
            .Note("The underlying movement is undiscounted and before the treaties. The rest is what the earlier curve and "
                + "treaties make of it. The later curve and then the later treaties take their places, on the same paths.")
            .Scale(row => BridgeTables.Scale(row.Movement))
            .WithoutEmptyColumns();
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
                : "All views are of the same paths, and the first is before the treaties given here. Each SCR is its own view's "
                    + "1-in-200 loss, so the ceded and the net one need not add up to the first.")
            .WithoutEmptyColumns();
    }

    // With no treaty the amounts may be net already, and with one they may be net of other reinsurance. Neither is called gross.
    private static string Label(ViewKind? view, IViewed result)
    {
        var isNetAlready = result is LineResult { Basis.Reinsurance: Reinsurance.Net } or TotalResult { HasNetAmounts: true };
        var before = isNetAlready ? "Before these treaties" : "Gross";
        return (view, result.Net) switch
        {
            (null, null) => "Undiscounted",
            (null, _) => before,
            (ViewKind.Discounted, not null) => $"{before}, discounted",
            _ => Label(view.Value),
        };
    }

    private sealed record Row(string Label, double? BestEstimate, double? Scr, double? Error, Distribution? Cdr);

    private sealed record MovementRow(
        Movement Movement, string Figure, ViewKind View, double? Opening, ViewSteps? Steps, double? Closing);
}
