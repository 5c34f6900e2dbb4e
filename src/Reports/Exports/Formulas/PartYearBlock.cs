namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>What the newest origin's reserve and errors are multiplied by, where only a part of its year has occurred.</summary>
internal sealed record PartYearBlock(Cells OfReserve, Cells OfErrors)
{
    /// <summary>Null if the newest origin is whole.</summary>
    public static PartYearBlock? Add(FormulaSheet sheet, TracedLine line, FactorBlock factors, UltimateBlocks origins)
    {
        var (newest, place) = (line.Places.Count - 1, line.Places[^1]);
        if (line.Assumptions.NewestOriginShare >= 1 || place.YearsPastLastAge > 0)
        {
            return null;
        }

        var block = sheet.Steps(
            "The newest origin's part year",
            "Only a share of the newest origin has occurred. Its reserve is s times the whole year's. On the chain ladder its "
            + "errors shrink by less, because fewer claims vary more. The paper has no part years: see \"Part years\" in the "
            + "manual's Methods.");
        var share = block.Input("Share that has occurred", Quantity.Share, line.Assumptions.NewestOriginShare);
        var wholeReserve = block.Formula(
            "Reserve of the whole year, U − paid", sheet.Amount, $"{origins.Ultimate[newest]}-{origins.Paid[newest]}");
        var toOccur = place.PriorUltimate is null
            ? block.Formula("Yet to occur, (1 − share)·U", sheet.Amount, $"(1-{share})*{origins.Ultimate[newest]}")
            : block.Formula("Yet to occur, (1 − share)·prior", sheet.Amount, $"(1-{share})*{origins.Prior![newest]}");
        var ofReserve = block.Formula(
            "Multiplier of its reserve, s", Quantity.Factor,
            $"IF({wholeReserve}>0,MAX(0,{wholeReserve}-{toOccur})/{wholeReserve},0)");
        if (place.PriorUltimate is not null || place.Age == line.LastAge)
        {
            return new PartYearBlock(ofReserve, ofReserve);
        }

        var latest = origins.Latest[newest];
        var growth = block.Formula("Next year's growth g = f − 1, or 0", Quantity.Factor, $"MAX(0,{factors.InUse[place.Age]}-1)");
        var weight = block.Formula(
            "Its share of next year's volume, a = C/(S + C)", Quantity.Factor,
            $"IF({latest}>0,{latest}/({factors.Volume[place.Age]}+{latest}),0)");
        string Multiplier(Cells processRatio) => $"MAX({ofReserve},{share}*SQRT((1-{weight})*{processRatio}+{weight}))";

        var ratio = block.Formula(
            "Ratio of process variances ρ = s·(1 + g)/(1 + s·g)", Quantity.Factor,
            $"{ofReserve}*(1+{growth})/(1+{ofReserve}*{growth})");
        var onPaid = block.Formula(
            line.HasCaseReserves ? "Multiplier of its errors, if it has no case reserves" : "Multiplier of its errors",
            Quantity.Factor, $"IF(AND({ofReserve}>0,{growth}>0),{Multiplier(ratio)},{ofReserve})");
        if (!line.HasCaseReserves)
        {
            return new PartYearBlock(ofReserve, onPaid);
        }

        var ratioWithCases = AddRatioWithCaseReserves(block, origins, newest, share, growth);
        var onIncurred = block.Formula(
            "Multiplier of its errors", Quantity.Factor,
            $"IF({latest}>{origins.Paid[newest]},MIN(1,{Multiplier(ratioWithCases)}),{onPaid})");
        return new PartYearBlock(ofReserve, onIncurred);
    }

    // Case reserves are revised even where the incurred amount is not expected to grow.
    private static Cells AddRatioWithCaseReserves(Block block, UltimateBlocks origins, int newest, Cells share, Cells growth)
    {
        var (latest, ultimate) = (origins.Latest[newest], origins.Ultimate[newest]);
        var open = block.Formula(
            "Case reserves over incurred, r", Quantity.Factor, $"IF({latest}>0,MAX(0,1-{origins.Paid[newest]}/{latest}),0)");
        var occurredGrowth = block.Formula(
            "Growth h of what has occurred", Quantity.Factor,
            $"IF({ultimate}>{latest},{growth}*MAX(0,{share}*{ultimate}-{latest})/({ultimate}-{latest}),0)");
        string Variance(Cells by) => $"({by}*(1+{by})+{open})/(1+{by})^2";

        var ofWhole = block.Formula("Whole year's variance, (g·(1 + g) + r)/(1 + g)²", Quantity.Factor, Variance(growth));
        var ofOccurred = block.Formula("The same with h for g", Quantity.Factor, Variance(occurredGrowth));
        return block.Formula("Their ratio, ρ with case reserves", Quantity.Factor, $"IF({ofWhole}>0,{ofOccurred}/{ofWhole},0)");
    }
}
