namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>The chain ladder's factors, and any that were selected in their place.</summary>
/// <param name="Volume">S_j.</param>
/// <param name="RatioCount">n_j.</param>
/// <param name="Fitted">The factors that the links give.</param>
/// <param name="InUse">f_j.</param>
internal sealed record FactorBlock(Cells Volume, Cells RatioCount, Cells Fitted, Cells InUse)
{
    public static FactorBlock Add(FormulaSheet sheet, TracedLine line, LinkBlocks links)
    {
        var (amounts, weights) = (links.Amounts, links.Weights);
        var block = sheet.Across(
            "Factors",
            "The chain ladder of section 3.1.1, over the links that count. A column with no ratio has a factor of 1. A selected "
            + "factor replaces the fitted one, and leaves the column's volume and variance as they are.",
            "Ages", line.Steps);
        var volume = block.Formulas(
            "Volume S = Σ w·C at the links' start", sheet.Amount, j => $"SUMPRODUCT({weights[j]},{amounts[j]})");
        var ends = block.Formulas("Σ w·C at their end", sheet.Amount, j => $"SUMPRODUCT({weights[j]},{amounts[j + 1]})");
        var count = block.Formulas("Ratios that count, n", Quantity.Plain, j => $"COUNTIFS({weights[j]},1,{amounts[j]},\">0\")");
        var fitted = block.Formulas("Fitted factor", Quantity.Factor, j => $"IF({count[j]}=0,1,{ends[j]}/{volume[j]})");

        var hasAverages = line.Result.SelectedFactors?.Any(selection => selection.Factor is null) == true;
        var selected = block.Add(
            hasAverages ? "Selected factor, or the ratios' simple average" : "Selected factor, if any",
            Quantity.Factor,
            j => line.Result.SelectionAt(j) is { Factor: null }
                ? Content.Formula($"IF({count[j]}=0,1,SUMPRODUCT({weights[j]},{links.Ratios[j]})/{count[j]})")
                : Content.Input(line.Result.SelectionAt(j)?.Factor));
        var inUse = block.Formulas("Factor f", Quantity.Factor, j => $"IF(ISNUMBER({selected[j]}),{selected[j]},{fitted[j]})");
        block.Compare("Stored factor", Quantity.Factor, inUse, j => line.Result.Factors[j]);

        var firstTwo = count.Part(0, Math.Min(2, count.Count));
        block.Condition("Condition: the first two columns have two ratios each", $"MIN({firstTwo})>=2");
        block.Condition("Condition: every factor is above zero", $"MIN({fitted},{inUse})>0");
        return new FactorBlock(volume, count, fitted, inUse);
    }
}
