using ReserveRisk.Engine;

namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>Each origin's reserve and ultimate as the run reports them, after any scaling to the booked reserve.</summary>
/// <param name="Reserves">By origin.</param>
/// <param name="ModelReserves">The same before scaling.</param>
/// <param name="Multiplier">What scaling multiplies the errors by; null if it leaves them as they are.</param>
internal sealed record ReserveBlocks(Cells Reserves, Cells ModelReserves, Cells? Multiplier)
{
    public static ReserveBlocks Add(FormulaSheet sheet, TracedLine line, UltimateBlocks origins, PartYearBlock? partYear)
    {
        var (result, newest) = (line.Result, line.Places.Count - 1);
        string ModelReserve(int i)
        {
            // The case reserves of the claims older than the triangle are today's, so none of them has elapsed.
            if (line.HasCaseReserves && line.Places[i].Row is null)
            {
                return $"{origins.Carried[i]}*({origins.Ultimate[i]}-{origins.Latest[i]})+{origins.Latest[i]}-{origins.Paid[i]}";
            }

            var wholeYear = $"{origins.Carried[i]}*({origins.Ultimate[i]}-{origins.Paid[i]})";
            return i == newest && partYear is not null ? $"{partYear.OfReserve}*{wholeYear}" : wholeYear;
        }

        var block = sheet.Down(
            result.Scale is null ? "Reserves and ultimates" : "The model's reserves",
            "A reserve is the share carried times (U − paid). An ultimate is what has been paid plus the reserve."
            + (partYear is null ? "" : " The newest origin's reserve is also multiplied by s."),
            "Origin", result.Origins);
        var model = block.Formulas(result.Scale is null ? "Reserve" : "Model's reserve", sheet.Amount, ModelReserve);
        var reserves = new ReserveBlocks(model, model, null);
        if (result.Scale is { } scaling)
        {
            (block, reserves) = scaling == Scaling.Multiplicative
                ? AddMultiplied(sheet, line, model)
                : AddShifted(sheet, line, block, model);
        }

        block.Compare("Stored reserve", sheet.Amount, reserves.Reserves, i => result.Reserves[i].Reserve);
        var ultimates = block.Formulas("Ultimate", sheet.Amount, i => $"{origins.Paid[i]}+{reserves.Reserves[i]}");
        block.Compare("Stored ultimate", sheet.Amount, ultimates, i => result.Reserves[i].Ultimate);
        return reserves;
    }

    private static (Block, ReserveBlocks) AddMultiplied(FormulaSheet sheet, TracedLine line, Cells model)
    {
        var (steps, booked, total) = AddScaling(
            sheet, line, model, "Every reserve and error is multiplied by B over the model's reserve.");
        var multiplier = steps.Formula("Multiplier", Quantity.Factor, $"{booked}/{total}");
        steps.Condition("Condition: both reserves are above zero", $"MIN({booked},{total})>0");

        var block = ScaledBlock(sheet, line);
        return (block, new(block.Formulas("Reserve", sheet.Amount, i => $"{multiplier}*{model[i]}"), model, multiplier));
    }

    private static (Block, ReserveBlocks) AddShifted(FormulaSheet sheet, TracedLine line, Block modelBlock, Cells model)
    {
        var sizes = modelBlock.Formulas("Its size", sheet.Amount, i => $"ABS({model[i]})");
        var (steps, booked, total) = AddScaling(
            sheet, line, model,
            "The gap is shared by the sizes of the reserves, or goes to the newest origin if all are zero. The errors stay.");
        var gap = steps.Formula("Gap", sheet.Amount, $"{booked}-{total}");
        var size = steps.Formula("Sum of the sizes", sheet.Amount, $"SUM({sizes})");

        var block = ScaledBlock(sheet, line);
        var reserves = block.Formulas(
            "Reserve", sheet.Amount, i => $"{model[i]}+{gap}*IF({size}>0,{sizes[i]}/{size},{(i == model.Count - 1 ? 1 : 0)})");
        return (block, new(reserves, model, null));
    }

    private static (Block Steps, Cells Booked, Cells Total) AddScaling(
        FormulaSheet sheet, TracedLine line, Cells model, string note)
    {
        var steps = sheet.Steps("Scaling to the booked reserve", note);
        var booked = steps.Input("Booked reserve B", sheet.Amount, line.Result.Booked!.Amount);
        return (steps, booked, steps.Formula("The model's reserve", sheet.Amount, $"SUM({model})"));
    }

    private static Block ScaledBlock(FormulaSheet sheet, TracedLine line) =>
        sheet.Down("Reserves and ultimates", "After scaling, the reserves add up to B.", "Origin", line.Result.Origins);
}
