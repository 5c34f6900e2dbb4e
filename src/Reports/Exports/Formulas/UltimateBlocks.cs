namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>Each origin taken to its ultimate as a whole year, before any scaling.</summary>
/// <param name="Latest">C, its latest amount in the triangle.</param>
/// <param name="Paid">What it has paid. It is C unless the triangle is of incurred claims.</param>
/// <param name="ChainLadder">Its ultimate by the chain ladder, or 0 if C is not above zero.</param>
/// <param name="Prior">Its prior ultimate; null if no origin has one.</param>
/// <param name="Ultimate">U.</param>
/// <param name="Carried">The share of its reserve that it carries: 1, less once its tail has begun to elapse, or 0.</param>
internal sealed record UltimateBlocks(Cells Latest, Cells Paid, Cells ChainLadder, Cells? Prior, Cells Ultimate, Cells Carried)
{
    public static UltimateBlocks Add(FormulaSheet sheet, TracedLine line, LinkBlocks links, Cells factors, TailBlocks tail)
    {
        var byAge = sheet.Across(
            "Factors to ultimate", "The product of the factors from each age on, and the tail.", "Age", line.Triangle.Ages);
        var toUltimate = byAge.Recursion(
            "F", Quantity.Factor, (later, j) => j == line.LastAge ? $"{tail.Factor}" : $"{factors[j]}*{later[j + 1]}");

        var (places, stored) = (line.Places, line.Result.Reserves);
        var block = sheet.Down("Projection", Note(line, tail), "Origin", line.Result.Origins);
        var latest = block.Add("Latest amount C", sheet.Amount, i => places[i].Row is { } row
            ? Content.Formula(LatestAmount(line, links, row))
            : Content.Input(stored[i].Incurred ?? stored[i].Paid));
        var paid = line.HasCaseReserves ? block.Inputs("Paid to date", sheet.Amount, i => stored[i].Paid) : latest;
        var factor = block.Formulas("F at its age", Quantity.Factor, i => toUltimate[places[i].Age]);
        var chainLadder = block.Formulas("Chain ladder C·F", sheet.Amount, i => $"MAX(0,{latest[i]})*{factor[i]}");

        bool HasPrior(int i) => places[i].PriorUltimate is not null;
        var prior = places.Any(place => place.PriorUltimate is not null)
            ? block.Add("Prior ultimate", sheet.Amount, i => HasPrior(i) ? Content.Input(places[i].PriorUltimate) : Content.Empty)
            : null;
        var ultimate = block.Formulas("Projected ultimate U", sheet.Amount, i => HasPrior(i)
            ? $"{latest[i]}+{prior![i]}*(1-1/{factor[i]})"
            : $"IF({latest[i]}>0,{chainLadder[i]},{latest[i]})");
        var carried = block.Formulas("Share carried", Quantity.Share, i =>
        {
            var elapsed = places[i].YearsPastLastAge;
            var share = elapsed > 0 && tail.ShareLeftAfter is { } shareLeft ? shareLeft(elapsed) : "1";
            return HasPrior(i) ? share : $"IF({latest[i]}>0,{share},0)";
        });
        return new UltimateBlocks(latest, paid, chainLadder, prior, ultimate, carried);
    }

    // A developed origin may lack its last cell. For one with no data at all, SUM turns the blank into a zero.
    private static string LatestAmount(TracedLine line, LinkBlocks links, int row)
    {
        var known = line.Triangle.Cumulative[row].ToList().FindLastIndex(amount => amount is not null);
        return known < 0 ? $"SUM({links.Amounts[line.LatestAge(row)][row]})" : links.Amounts[known][row];
    }

    private static string Note(TracedLine line, TailBlocks tail)
    {
        List<string> sentences =
            ["Step 1.c of section 4.3.1. An origin at or below zero carries no chain-ladder reserve or risk."];
        if (line.Places[0].Row is null)
        {
            sentences.Add("The oldest period began before the data and is not in the triangle, so its amount is an input.");
        }

        if (tail.ShareLeftAfter is not null && line.Places[0].YearsPastLastAge > 0)
        {
            sentences.Add("An origin past the last age carries only the share of its tail that has not elapsed.");
        }

        if (line.Places.Any(place => place.PriorUltimate is not null))
        {
            sentences.Add(
                "With a prior, U is C + prior·(1 − 1/F) (Bornhuetter and Ferguson 1972). The prior is the whole year's.");
        }

        if (line.HasCaseReserves)
        {
            sentences.Add("What has been paid is an input, because it is the latest diagonal of the paid triangle.");
        }

        return string.Join(' ', sentences);
    }
}
