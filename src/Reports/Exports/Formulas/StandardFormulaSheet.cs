using ClosedXML.Excel;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>The standard formula's sheet, from the lines' best estimates through the correlations to the charge.</summary>
internal static class StandardFormulaSheet
{
    public static FormulaSheet Write(IXLWorksheet worksheet, TracedCompany company, IReadOnlyList<Correction> corrections)
    {
        var formula = company.Total.StandardFormula!;
        var largest = company.Total.Lines.Max(line => Math.Abs(line.BestEstimate) / Math.Min(1, line.Conversion));
        var sheet = new FormulaSheet(worksheet, "Formulas for the standard formula", largest);
        sheet.AddCorrections(corrections);
        if (company.LineSheets.Values.Any(line => line.IsCorrected))
        {
            sheet.AddNote(
                "Some lines' sheets name a correction that was made after this run. Any change to their reserves is here too.");
        }

        sheet.AddKey();
        (string Label, double? Stored)[] all =
        [
            ("Charge for reserve risk", formula.Charge ?? formula.PartialCharge),
            ("Non-life module", formula.NonLife),
            ("Health module", formula.Health),
            ("Charge with USP", formula.ChargeWithUsp),
            ("Charge with premium risk", formula.ChargeWithPremium),
        ];
        var figures = Array.FindAll(all, figure => figure.Stored is not null);
        var headline = sheet.Down("Results", Note(company), "Figure", [.. figures.Select(figure => figure.Label)]);

        var segments = company.Segments();
        var deviations = SegmentBlocks.Add(sheet, formula, segments, VolumeBlock.Add(sheet, company));
        (string Label, Cells? Deviations)[] forms =
            [("standard", deviations.Standard), ("with USP", deviations.WithUsp), ("with premium", deviations.WithPremium)];
        var nonLife = AddModule(sheet, company, segments, forms, isHealth: false);
        var health = AddModule(sheet, company, segments, forms, isHealth: true);

        string[] charges = [.. nonLife.Zip(health, (first, second) => $"{first}+{second}")];
        string[] formulas = [charges[0], nonLife[0], health[0], .. charges[1..]];
        var live = headline.Formulas("By formula", sheet.Amount, figure => formulas[figure]);
        headline.Compare("Stored", sheet.Amount, live, figure => figures[figure].Stored);
        sheet.Finish();
        return sheet;
    }

    /// <summary>Returns the module's charge in each form that the run has, which is 0 if the module has no segment.</summary>
    private static string[] AddModule(
        FormulaSheet sheet, TracedCompany company, IReadOnlyList<TracedSegment> allSegments,
        (string Label, Cells? Deviations)[] allForms, bool isHealth)
    {
        // The health segments come last, so a module's are side by side.
        var first = isHealth ? allSegments.Count(segment => !segment.Parameters.IsHealth) : 0;
        TracedSegment[] segments = [.. allSegments.Where(segment => segment.Parameters.IsHealth == isHealth)];
        var forms = allForms.Where(form => form.Deviations is not null)
            .Select(form => (form.Label, Deviations: form.Deviations!.Part(first, segments.Length))).ToList();
        if (segments.Length == 0)
        {
            return [.. forms.Select(_ => "0")];
        }

        var module = isHealth ? "Health" : "Non-life";
        string[] names = [.. segments.Select(segment => segment.Parameters.Name)];
        var matrix = sheet.Down(
            $"{module} correlations",
            $"Annex {(isHealth ? "XV" : "IV")}, unless the configuration gives others. The upper half mirrors the lower.",
            "Segment", names);
        List<Cells> columns = [];
        foreach (var (t, name) in names.Index())
        {
            columns.Add(matrix.Add(name, Quantity.Plain, s => s < t
                ? Content.Formula(columns[s][t])
                : Content.Input(company.Correlation(segments[s], segments[t]))));
        }

        var block = sheet.Down(
            $"{module} segments together", "For each segment s, the sum over the segments t of Corr(s, t)·σ·V of t.",
            "Segment", names);
        var sums = forms.ConvertAll(form =>
            block.Formulas($"Σ Corr·σ·V, {form.Label}", sheet.Amount, s => $"SUMPRODUCT({columns[s]},{form.Deviations})"));

        var steps = sheet.Steps(
            $"{module} charge", $"Articles {(isHealth ? "146 and 148" : "115 and 117")}: 3·√(Σ Σ Corr(s, t)·σ·V of s·σ·V of t).");
        return [.. forms.Zip(sums, (form, sum) =>
            $"{steps.Formula($"Charge, {form.Label}", sheet.Amount, $"3*SQRT(MAX(0,SUMPRODUCT({form.Deviations},{sum})))")}")];
    }

    private static string Note(TracedCompany company)
    {
        var money = LineBasis.Money(company.Total.Currency, company.Total.Unit);
        var note = "Articles and annexes are those of Delegated Regulation (EU) 2015/35. The two modules are added with no "
            + $"diversification between them. Amounts are in {(money.Length > 0 ? money : "the units of the data")}.";
        return company.Total.StandardFormula!.Charge is null
            ? $"{note} This is not the company's whole charge: it covers only the lines listed below."
            : note;
    }
}
