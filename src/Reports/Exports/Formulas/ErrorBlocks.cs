namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>The linearised one-year error, equations (13) and (14), in the terms of the Engine's <c>ColumnTerms</c>.</summary>
/// <param name="OfVariance">For each age, what multiplies U² in the variance of an origin of that age.</param>
/// <param name="OfCovariance">For each age, what multiplies U·U′ in its covariance with a younger origin.</param>
internal sealed record ErrorBlocks(Cells OfVariance, Cells OfCovariance)
{
    public static ErrorBlocks AddTerms(
        FormulaSheet sheet, TracedLine line, LinkBlocks links, FactorBlock factors, Cells variances, TailBlocks tail,
        Cells latest)
    {
        var block = sheet.Across(
            "Terms of the one-year error",
            "Equations (13) and (14), which are those of Merz and Wüthrich (2008). The paper has no tail there, so its "
            + "first-order term t is added to both. C is the latest amount of the origin that passes through the column next "
            + "year.",
            "Ages", [.. line.Steps, "Last age"]);
        Cells EachStep(string label, Quantity quantity, Func<int, string> formula) =>
            block.Formulas(label, quantity, j => j < line.LastAge ? formula(j) : null);

        // In a book in run-off, no origin passes through the first columns.
        var passing = line.Places.Index().Where(each => each.Item.Age < line.LastAge).ToDictionary(each => each.Item.Age);
        var volume = factors.Volume;
        var amount = EachStep(
            "Latest amount C", sheet.Amount,
            j => passing.TryGetValue(j, out var origin) ? $"MAX(0,{latest[origin.Index]})" : "0");
        var q = EachStep("q = σ²/f²", Quantity.Variance, j => $"{variances[j]}/{factors.InUse[j]}^2");
        var e = EachStep("Estimation e = q/S", Quantity.Variance, j => $"IF({volume[j]}>0,{q[j]}/{volume[j]},0)");
        var p = EachStep("Process p = q/C", Quantity.Variance, j => $"IF({amount[j]}>0,{q[j]}/{amount[j]},0)");
        var a = EachStep("a = C/(S + C), if next year's link counts", Quantity.Factor, j => passing.TryGetValue(j, out var origin)
            ? $"IF(AND({links.Mask[j][origin.Item.Row!.Value]}=1,{amount[j]}>0),{amount[j]}/({volume[j]}+{amount[j]}),0)"
            : "0");
        var revealed = EachStep("a²·(e + p)", Quantity.Variance, j => $"{a[j]}^2*({e[j]}+{p[j]})");
        var later = EachStep(
            "L, its sum over the later columns", Quantity.Variance, j => $"SUM({revealed.Part(j + 1, line.LastAge - j)})");
        var t = block.Formula("t = (standard deviation of T / T)²", Quantity.Variance, $"({tail.Deviation}/{tail.Factor})^2");

        return new ErrorBlocks(
            block.Formulas(
                "Variance term (13) = e + p + L + t", Quantity.Variance,
                j => j < line.LastAge ? $"{e[j]}+{p[j]}+{later[j]}+{t}" : $"{t}"),
            block.Formulas(
                "Covariance term (14) = a·(e + p) + L + t", Quantity.Variance,
                j => j < line.LastAge ? $"{a[j]}*({e[j]}+{p[j]})+{later[j]}+{t}" : $"{t}"));
    }

    /// <summary>Returns the error of all origins together.</summary>
    public Cells AddErrors(
        FormulaSheet sheet, TracedLine line, UltimateBlocks origins, PartYearBlock? partYear, Cells? multiplier)
    {
        var newest = line.Places.Count - 1;
        string Error(string variance) => multiplier is null ? $"SQRT({variance})" : $"{multiplier}*SQRT({variance})";
        string AtRisk(int i) => i == newest && partYear is not null
            ? $"{partYear.OfErrors}*{origins.Carried[i]}*{origins.ChainLadder[i]}"
            : $"{origins.Carried[i]}*{origins.ChainLadder[i]}";

        var block = sheet.Down(
            "One-year error by origin",
            "V is the chain ladder's ultimate times the share carried. The variance is V² times (13) at the origin's age, "
            + "and its covariance with a younger origin is V·V′ times (14)."
            + (partYear is null ? "" : " The newest origin's V is multiplied by the part year's multiplier of its errors.")
            + (multiplier is null ? "" : " An error is the variance's root, times the multiplier of the scaling."),
            "Origin", line.Result.Origins);
        var atRisk = block.Formulas("Ultimate at risk V", sheet.Amount, AtRisk);
        var younger = block.Formulas(
            "Σ V′ of younger origins", sheet.Amount, i => i < newest ? $"SUM({atRisk.Part(i + 1, newest - i)})" : null);
        var variances = block.Formulas("Variance", Quantity.Variance, i => $"{atRisk[i]}^2*{OfVariance[line.Places[i].Age]}");
        var covariances = block.Formulas(
            "Σ covariances", Quantity.Variance,
            i => i < newest ? $"{atRisk[i]}*{younger[i]}*{OfCovariance[line.Places[i].Age]}" : null);
        var errors = block.Formulas("One-year error", sheet.Amount, i => Error(variances[i]));
        block.Compare("Stored error", sheet.Amount, errors, i => line.Result.ClosedForm!.ByOrigin[i].Linearised);

        var total = sheet.Steps("One-year error of the line", "The closing sum of the paper's Appendix.");
        var variance = total.Formula(
            "Σ variances + 2·Σ covariances", Quantity.Variance, $"SUM({variances})+2*SUM({covariances})");
        return total.Formula("One-year error of all origins", sheet.Amount, Error($"{variance}"));
    }
}
