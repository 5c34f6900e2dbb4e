using ClosedXML.Excel;
using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Audit;

namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>A line's sheet of formulas, from its triangle to its reserve and its linearised one-year error.</summary>
/// <param name="Sheet">The sheet.</param>
/// <param name="BestEstimate">The cell of the line's best estimate.</param>
/// <param name="IsCorrected">Whether the calculation has been corrected for this line since its run.</param>
internal sealed record LineSheet(FormulaSheet Sheet, Cells BestEstimate, bool IsCorrected)
{
    /// <param name="worksheet">An empty worksheet.</param>
    /// <param name="line">The line.</param>
    /// <param name="corrections">Those since its run that touch it. The formulas are today's, so they explain a gap.</param>
    public static LineSheet Write(IXLWorksheet worksheet, TracedLine line, IReadOnlyList<Correction> corrections)
    {
        var result = line.Result;
        var largest = line.Triangle.Cumulative.SelectMany(row => row).Max(amount => Math.Abs(amount ?? 0));
        var sheet = new FormulaSheet(worksheet, $"Formulas for {result.Name}", largest);
        sheet.AddCorrections(corrections);
        sheet.AddKey();

        List<(string Label, double? Stored)> figures =
        [
            ("Best estimate", result.BestEstimate),
            ("One-year error, linearised", result.ClosedForm!.Total.Linearised),
        ];
        if (result.Scale is not null)
        {
            figures.Add(("Best estimate before scaling", result.ModelBestEstimate));
        }

        var headline = sheet.Down("Results", Note(line), "Figure", [.. figures.Select(figure => figure.Label)]);

        var links = LinkBlocks.Add(sheet, line);
        var factors = FactorBlock.Add(sheet, line, links);
        var variances = VarianceBlocks.Add(sheet, line, links, factors);
        var tail = TailBlocks.Add(sheet, line, factors.InUse);
        var origins = UltimateBlocks.Add(sheet, line, links, factors.InUse, tail);
        var partYear = PartYearBlock.Add(sheet, line, factors, origins);
        var reserves = ReserveBlocks.Add(sheet, line, origins, partYear);
        var terms = ErrorBlocks.AddTerms(sheet, line, links, factors, variances, tail, origins.Latest);
        var error = terms.AddErrors(sheet, line, origins, partYear, reserves.Multiplier);

        string[] formulas = [$"SUM({reserves.Reserves})", $"{error}", $"SUM({reserves.ModelReserves})"];
        var live = headline.Formulas("By formula", sheet.Amount, figure => formulas[figure]);
        headline.Compare("Stored", sheet.Amount, live, figure => figures[figure].Stored);
        sheet.Finish();
        return new LineSheet(sheet, live.Part(0, 1), corrections.Count > 0);
    }

    private static string Note(TracedLine line)
    {
        List<string> sentences =
        [
            $"The amounts are undiscounted, and are the line's own: {line.Result.Basis.Describe()}.",
            "Sections and equations are those of Boumezoued, Angoua, Devineau and Boisseau (2011), arXiv:1107.0164.",
            "The SCR is simulated, so it has no formula.",
        ];
        if (line.Assumptions.Rules != new LinkRules() || line.Places.Any(place => place.PriorUltimate is not null))
        {
            sentences.Add("The error is the chain ladder's on today's links, so under priors or link rules it is only a guide.");
        }

        if (line.Result.MergedLines is { Count: > 0 } merged)
        {
            sentences.Add($"The triangle includes the claims of {string.Join(", ", merged)}.");
        }

        if (line.Result.Scale is not null)
        {
            sentences.Add("The best estimate is the booked reserve, so the triangle moves only the one before scaling.");
        }

        if (line.Result.LacksCaseReserves)
        {
            sentences.Add("On incurred amounts alone, the best estimate leaves out the case reserves.");
        }

        return string.Join(' ', sentences);
    }
}
