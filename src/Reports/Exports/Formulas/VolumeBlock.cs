using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>Takes each line's best estimate to its volume: in the company's money, and discounted.</summary>
internal static class VolumeBlock
{
    /// <summary>Returns the volumes, in the order of the segments and of their lines.</summary>
    public static Cells Add(FormulaSheet sheet, TracedCompany company)
    {
        var (total, formula) = (company.Total, company.Total.StandardFormula!);
        var byName = total.Lines.ToDictionary(line => line.Name);
        LineShare[] lines = [.. formula.Segments.SelectMany(segment => segment.Lines).Select(name => byName[name])];
        LineBasis Basis(int i) => company.Configuration.For(lines[i].Name).Basis;

        var block = sheet.Down("Lines", Note(company, lines), "Line", [.. lines.Select(line => line.Name)]);
        var own = block.Add("Best estimate", sheet.Amount, i => company.LineSheets.TryGetValue(lines[i].Name, out var traced)
            ? Content.Formula(traced.BestEstimate.On(traced.Sheet))
            : Content.Input(lines[i].BestEstimate / lines[i].Conversion));
        var rate = block.Inputs("Exchange rate", Quantity.Plain, i => company.RateOf(Basis(i).Currency));
        var unit = block.Inputs("Its unit over the company's", Quantity.Plain, i => Basis(i).Unit / total.Unit);
        string Converted(int i) => $"{own[i]}*{rate[i]}*{unit[i]}";

        Cells volumes;
        if (formula.IsDiscounted)
        {
            var discount = block.Add(
                "Discount factor", Quantity.Factor,
                i => DiscountFactor(lines[i]) is { } factor ? Content.Input(factor) : Content.Empty);
            volumes = block.Add("Volume", sheet.Amount, i => DiscountFactor(lines[i]) is null
                ? Content.Input(lines[i].DiscountedBestEstimate)
                : Content.Formula($"{Converted(i)}*{discount[i]}"));
        }
        else
        {
            volumes = block.Formulas("Volume", sheet.Amount, Converted);
        }

        block.Compare("Stored volume", sheet.Amount, volumes, i => lines[i].DiscountedBestEstimate ?? lines[i].BestEstimate);
        block.Add("Segment", Quantity.Plain, i => Content.Words(SegmentName(lines[i])));
        return volumes;

        string SegmentName(LineShare line) => formula.Segments.First(segment => segment.Segment == line.Segment).Name;
    }

    // Null where payments and recoveries cancel, or nearly, so that the ratio means nothing.
    private static double? DiscountFactor(LineShare line) =>
        line.DiscountedBestEstimate / line.BestEstimate is > 0 and < 2 and var factor ? factor : null;

    private static string Note(TracedCompany company, LineShare[] lines)
    {
        List<string> sentences = ["Each best estimate is in the line's own money, and comes from the line's sheet of formulas."];
        if (lines.Any(line => line.IsFallback))
        {
            sentences.Add("For a line that the model refused it is an input: the reserve in the books, taken as it is.");
        }

        if (lines.Any(line => !line.IsFallback && !company.LineSheets.ContainsKey(line.Name)))
        {
            sentences.Add("It is an input for a line that has no such sheet in this workbook.");
        }

        if (!company.Total.StandardFormula!.IsDiscounted)
        {
            sentences.Add("The run has no spot curve, so the volumes are not discounted.");
            return string.Join(' ', sentences);
        }

        sentences.Add("The discount factor is the run's discounted best estimate over its undiscounted one. It is an "
            + "input, because it needs the line's cash flows on the curve of its currency. It does not follow a change to a "
            + "triangle.");
        if (lines.Any(line => DiscountFactor(line) is null))
        {
            sentences.Add("Where a best estimate is too near zero to give a factor, the volume itself is the input.");
        }

        return string.Join(' ', sentences);
    }
}
