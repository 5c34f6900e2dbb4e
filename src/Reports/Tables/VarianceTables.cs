using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Tables;

/// <summary>Where a line's variances come from.</summary>
internal static class VarianceTables
{
    /// <summary>Null unless the line pools.</summary>
    public static ReportTable? Pooled(LineResult line)
    {
        if (line.VarianceEstimates is not { } estimates)
        {
            return null;
        }

        return TableBuilder.Of("Pooled variances", Enumerable.Range(0, line.SigmaSquared.Count))
            .Label("Ages", age => line.Triangle!.Step(age))
            .FigureForEach(estimates, each => each.Label, (age, each) => Entry.Significant(each.SigmaSquared[age]))
            .Figure("Mean", age => Entry.Significant(line.SigmaSquared[age]))
            .Note("Each date's triangle cuts the same payments into other origin years. The model uses the mean.");
    }
}
