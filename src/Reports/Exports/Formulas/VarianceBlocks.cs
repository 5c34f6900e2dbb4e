using ReserveRisk.Engine;

namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>Mack's variances: each column's own, the rule for a column with one ratio, and any pooling.</summary>
internal static class VarianceBlocks
{
    /// <summary>Returns the σ²_j in use.</summary>
    public static Cells Add(FormulaSheet sheet, TracedLine line, LinkBlocks links, FactorBlock factors)
    {
        var (amounts, count) = (links.Amounts, factors.RatioCount);
        var squares = LinkBlocks.ForEachLink(
            sheet.Down(
                "Squared deviations", "C·(ratio − fitted factor)², for each ratio that counts (Mack 1993, and section 3.1.1).",
                "Origin", line.Triangle.Origins),
            line, Quantity.Variance,
            (row, age) => $"IF(AND({links.Weights[age][row]}=1,{amounts[age][row]}>0),"
                + $"{amounts[age][row]}*({links.Ratios[age][row]}-{factors.Fitted[age]})^2,\"\")");

        var block = sheet.Across("Variances", Note(line), "Ages", line.Steps);
        var estimate = block.Formulas(
            "Σ squared deviations / (n − 1)", Quantity.Variance, j => $"IF({count[j]}>1,SUM({squares[j]})/({count[j]}-1),0)");
        var own = block.Formulas(
            "The same, or 0 if it is only rounding", Quantity.Variance,
            j => $"IF({estimate[j]}<1E-24*{factors.Volume[j]},0,{estimate[j]})");

        var label = line.Result.VarianceEstimates is null ? "Variance σ²" : "σ² of this triangle";
        var variance = line.Assumptions.LastSigma == LastSigma.LogLinear
            ? AddLogLinearRule(block, label, count, own)
            : AddMackRule(block, label, count, own);
        if (line.Result.VarianceEstimates is { } estimates)
        {
            variance = AddPooling(block, count, variance, estimates.Skip(1));
        }

        block.Compare("Stored variance", Quantity.Variance, variance, j => line.Result.SigmaSquared[j]);
        return variance;
    }

    private static string Note(TracedLine line)
    {
        var rule = line.Assumptions.LastSigma == LastSigma.LogLinear
            ? "a straight line through ln σ² of the columns that have a variance of their own."
            : "Mack's rule: the least of the two variances before it, and of the later one squared over the earlier.";
        var note = $"Section 3.1.1. A column with one ratio takes its variance from {rule}";
        return line.Result.VarianceEstimates is null
            ? note
            : $"{note} The variances are pooled with those of earlier dates. Those are inputs, because they come from triangles "
                + "that cut the same claims into other years. They do not follow a change to this triangle or its mask.";
    }

    private static Cells AddMackRule(Block block, string label, Cells count, Cells own) =>
        block.Recursion(label, Quantity.Variance, (variance, j) =>
        {
            if (j < 2)
            {
                return own[j];
            }

            var (twoBefore, oneBefore) = (variance[j - 2], variance[j - 1]);
            return $"IF({count[j]}<>1,{own[j]},IF({twoBefore}=0,0,MIN({twoBefore},{oneBefore},{oneBefore}^2/{twoBefore})))";
        });

    private static Cells AddLogLinearRule(Block block, string label, Cells count, Cells own)
    {
        var used = block.Formulas("1 if it has a variance of its own", Quantity.Plain, j => $"IF({own[j]}>0,1,0)");
        var x = block.Inputs("x, the column's number from 0", Quantity.Plain, j => j);
        var y = block.Formulas("y = ln σ²", Quantity.Factor, j => $"IF({used[j]}=1,LN({own[j]}),0)");
        var fit = StraightLine.Add(block, used, x, y);
        block.Condition("Condition: two points, if any column needs the line", $"OR({fit.Points}>=2,COUNTIF({count},1)=0)");
        return block.Formulas(label, Quantity.Variance, j => $"IF({count[j]}=1,EXP({fit.At(x[j])}),{own[j]})");
    }

    private static Cells AddPooling(Block block, Cells count, Cells latest, IEnumerable<VarianceEstimate> earlier)
    {
        var oldest = latest;
        foreach (var estimate in earlier)
        {
            oldest = block.Inputs($"σ² of the triangle at {estimate.Label}", Quantity.Variance, j => estimate.SigmaSquared[j]);
        }

        return block.Formulas(
            "Variance σ², their mean", Quantity.Variance, j => $"IF({count[j]}=0,0,AVERAGE({latest[j]}:{oldest[j]}))");
    }
}
