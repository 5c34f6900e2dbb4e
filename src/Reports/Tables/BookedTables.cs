using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports.Tables;

/// <summary>The reserves that are booked, beside the model's.</summary>
internal static class BookedTables
{
    /// <summary>Null if no line has a booked reserve. Otherwise it lists every line, so that a missing one shows.</summary>
    public static ReportTable? Reconciliation(IReadOnlyList<LineResult> lines, TotalResult? total = null)
    {
        if (lines.All(line => line.Booked is null))
        {
            return null;
        }

        List<Row> rows = [.. lines.Select(Row.Of)];
        if (total is { IsComplete: true } && lines.Count > 1 && lines.All(line => line.BookedGap is not null))
        {
            var conversions = total.Lines.ToDictionary(line => line.Name, line => line.Conversion);
            double Sum(Func<LineResult, double?> amount) => lines.Sum(line => conversions[line.Name] * amount(line)!.Value);
            var money = LineBasis.Money(total.Currency, total.Unit);
            var gap = Sum(line => line.BookedGap);
            rows.Add(new(Headings.Company, money, Sum(line => line.Booked!.Amount), total.ModelBestEstimate, gap, Line: null));
        }

        return TableBuilder.Of("Booked reserves and the model's", rows)
            .Text("Line", row => row.Name)
            .Money(row => row.Money)
            .Amount("Booked", row => row.Booked)
            .Amount("Model", row => row.Model)
            .Change("Model less booked", row => row.Gap)
            .Figure("Gap", row => Entry.PercentChange(Figures.Share(row.Gap, row.Booked)))
            .Label("Scaled", row => row.Line?.Scale is { } scaling ? ResultJson.Name(scaling) : null)
            .Label("Booked at", row => row.Line?.Booked?.Date)
            .Label("From", row => row.Line?.Booked is { } booked ? ResultJson.Name(booked.Source) : null).Detail(Media.Terminal)
            .TotalRows(row => row.Line is null)
            .Note("The gap is a share of the booked reserve. One that was booked at an earlier date is not compared.")
            .WithoutEmptyColumns();
    }

    public static ReportTable OfFile(IEnumerable<ImportedReserve> reserves) => TableBuilder.Of("Booked reserves", reserves)
        .Text("Line", reserve => reserve.Line)
        .Label("Date", reserve => reserve.Date)
        .Amount("Amount", reserve => reserve.Amount)
        .Amount("Stored before", reserve => reserve.Before)
        .WithoutEmptyColumns();

    private sealed record Row(string Name, string Money, double? Booked, double? Model, double? Gap, LineResult? Line)
    {
        public static Row Of(LineResult line) => new(
            line.Name, LineBasis.Money(line.Basis.Currency, line.Basis.Unit), line.Booked?.Amount,
            line.ModelBestEstimate ?? line.BestEstimate, line.BookedGap, line);
    }
}
