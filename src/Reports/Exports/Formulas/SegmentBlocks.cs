using ReserveRisk.Engine;
using ReserveRisk.Valuing.Capital;

namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>A segment in the standard formula.</summary>
/// <param name="Parameters">The regulation's, with the company's overrides.</param>
/// <param name="Stored">Null for a segment that has premium and no line.</param>
/// <param name="Div">DIV as it applies.</param>
/// <param name="Premium">Its premium volume.</param>
internal sealed record TracedSegment(SegmentParameters Parameters, SegmentResult? Stored, double Div, double Premium);

/// <summary>Each segment's σ·V, in each of the three forms of the charge.</summary>
/// <param name="Standard">On the standard σ.</param>
/// <param name="WithUsp">On the USP where there is one; null if no segment has.</param>
/// <param name="WithPremium">For premium and reserve risk together; null if no premium volume is given.</param>
internal sealed record SegmentBlocks(Cells Standard, Cells? WithUsp, Cells? WithPremium)
{
    /// <param name="sheet">The sheet.</param>
    /// <param name="formula">As the run stored it.</param>
    /// <param name="segments">In the regulation's order.</param>
    /// <param name="lineVolumes">The volumes of their lines, in the same order.</param>
    public static SegmentBlocks Add(
        FormulaSheet sheet, StandardFormulaResult formula, IReadOnlyList<TracedSegment> segments, Cells lineVolumes)
    {
        int LineCount(TracedSegment segment) => segment.Stored?.Lines.Count ?? 0;
        Cells LinesOf(int s) => lineVolumes.Part(segments.Take(s).Sum(LineCount), LineCount(segments[s]));

        var block = Begin(
            sheet, segments, "Segments",
            "Articles 116 and 117, and 147 and 148 for health. A volume below zero counts as zero. The σ is that of Annex II "
            + "or XIV at the valuation date, unless the configuration gives another. DIV is 1 where the regulation allows no "
            + "other.");
        var volume = block.Formulas(
            "Volume V", sheet.Amount, s => segments[s].Stored is null ? "0" : $"MAX(0,SUM({LinesOf(s)}))");
        var sigma = block.Inputs(
            "Standard σ", Quantity.Share, s => segments[s].Stored?.StandardSigma ?? segments[s].Parameters.ReserveSigma);
        var div = block.Inputs("DIV", Quantity.Plain, s => segments[s].Div);
        var spread = block.Formulas("0.75 + 0.25·DIV", Quantity.Factor, s => $"0.75+0.25*{div[s]}");
        var standard = block.Formulas("σ·V after DIV", sheet.Amount, s => $"{sigma[s]}*{volume[s]}*{spread[s]}");
        AddCharges(sheet, block, standard, s => segments[s].Stored?.Charge);

        return new SegmentBlocks(
            standard,
            formula.ChargeWithUsp is null ? null : AddUsps(sheet, segments, volume, sigma, standard),
            formula.ChargeWithPremium is null ? null : AddPremiums(sheet, segments, volume, sigma, spread));
    }

    private static Cells AddUsps(
        FormulaSheet sheet, IReadOnlyList<TracedSegment> segments, Cells volume, Cells sigma, Cells standard)
    {
        UspEstimate? Usp(int s) => segments[s].Stored switch
        {
            { UspMethod: Valuing.Settings.UspMethod.Method1 } stored => stored.Method1,
            { UspMethod: Valuing.Settings.UspMethod.Method2 } stored => stored.Method2,
            _ => null,
        };
        Content IfAny(double? number) => number is null ? Content.Empty : Content.Input(number);

        var block = Begin(
            sheet, segments, "With undertaking-specific parameters",
            "Annex XVII. DIV is 1 wherever a USP is used. The own σ is an input, because method 1 is a numerical search, "
            + "and method 2 is fitted to the sum of the segment's paid triangles with none of the lines' judgements.");
        var own = block.Add("Own σ", Quantity.Share, s => IfAny(Usp(s)?.OwnSigma));
        var credibility = block.Add("Credibility c", Quantity.Share, s => IfAny(Usp(s)?.Credibility));
        var usp = block.Formulas(
            "USP σ", Quantity.Share, s => Usp(s) is null ? null : $"{credibility[s]}*{own[s]}+(1-{credibility[s]})*{sigma[s]}");
        var deviations = block.Formulas("σ·V", sheet.Amount, s => Usp(s) is null ? standard[s] : $"{usp[s]}*{volume[s]}");
        AddCharges(sheet, block, deviations, s => segments[s].Stored?.ChargeWithUsp);
        return deviations;
    }

    private static Cells AddPremiums(
        FormulaSheet sheet, IReadOnlyList<TracedSegment> segments, Cells volume, Cells sigma, Cells spread)
    {
        var block = Begin(
            sheet, segments, "With premium risk",
            "Article 117: premium and reserve risk are correlated by a half, so σ·V is √(P² + P·R + R²) before DIV.");
        var premiumVolume = block.Inputs("Premium volume", sheet.Amount, s => segments[s].Premium);
        var premiumSigma = block.Inputs("Premium σ", Quantity.Share, s => segments[s].Parameters.PremiumSigma);
        var p = block.Formulas("P, their product", sheet.Amount, s => $"{premiumVolume[s]}*{premiumSigma[s]}");
        var r = block.Formulas("R, the reserve's", sheet.Amount, s => $"{volume[s]}*{sigma[s]}");
        var deviations = block.Formulas("σ·V after DIV", sheet.Amount, s => $"SQRT({p[s]}^2+{p[s]}*{r[s]}+{r[s]}^2)*{spread[s]}");
        AddCharges(sheet, block, deviations, s => segments[s].Stored?.ChargeWithPremium);
        return deviations;
    }

    private static Block Begin(FormulaSheet sheet, IReadOnlyList<TracedSegment> segments, string title, string note) =>
        sheet.Down(title, note, "Segment", [.. segments.Select(segment => segment.Parameters.Name)]);

    private static void AddCharges(FormulaSheet sheet, Block block, Cells deviations, Func<int, double?> stored)
    {
        var charges = block.Formulas("Charge alone, 3·σ·V", sheet.Amount, s => $"3*{deviations[s]}");
        block.Compare("Stored charge", sheet.Amount, charges, stored);
    }
}
