using ReserveRisk.Engine;

namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>The tail: fitted, given, or none.</summary>
/// <param name="Factor">T.</param>
/// <param name="Deviation">Its standard deviation.</param>
/// <param name="ShareLeftAfter">The formula for the share that is left after so many years; null with no tail.</param>
internal sealed record TailBlocks(Cells Factor, Cells Deviation, Func<int, string>? ShareLeftAfter)
{
    private const string FactorLabel = "Tail factor T", DeviationLabel = "Its standard deviation";

    public static TailBlocks Add(FormulaSheet sheet, TracedLine line, Cells factors)
    {
        if (line.Assumptions.Tail is GivenTail given)
        {
            return AddGiven(sheet, given);
        }

        if (line.Assumptions.Tail is FittedTail fitted && fitted.UltimateAge > line.AgeInYears(line.LastAge))
        {
            return AddFitted(sheet, line, fitted, factors);
        }

        var block = sheet.Steps("Tail", "The line has no tail, or its triangle has reached the ultimate age.");
        return new(block.Input(FactorLabel, Quantity.Factor, 1), block.Input(DeviationLabel, Quantity.Factor, 0), null);
    }

    private static TailBlocks AddGiven(FormulaSheet sheet, GivenTail tail)
    {
        var block = sheet.Steps("Tail", "The tail was given by judgement, and is paid in equal parts.");
        var factor = block.Input(FactorLabel, Quantity.Factor, tail.Mean);
        var deviation = block.Input(DeviationLabel, Quantity.Factor, tail.StandardDeviation);
        var years = block.Input("Years over which it is paid", Quantity.Plain, tail.Years);
        return new(factor, deviation, elapsed => $"MAX(0,1-{elapsed}/{years})");
    }

    private static TailBlocks AddFitted(FormulaSheet sheet, TracedLine line, FittedTail tail, Cells factors)
    {
        var (fit, residualVariance) = AddFit(sheet, line, tail, factors);
        var (lastAge, ultimateAge) = (line.AgeInYears(line.LastAge), tail.UltimateAge!.Value);
        var years = (int)Math.Ceiling(ultimateAge - lastAge);
        var block = sheet.Across(
            "Tail",
            $"The line is carried on to the ultimate age of {ultimateAge} years (section 4.2.1). The variance is by the delta "
            + "method (section 4.2.2.2): s²·((Ga − Gb·mean of x)²/Sxx + Gb²/m).",
            "Year after the last age", [.. Enumerable.Range(1, years).Select(year => $"{year}")]);
        var age = block.Inputs("Age at its start, in years", Quantity.Plain, year => lastAge + year);
        var part = block.Inputs(
            "Part of the year before the ultimate age", Quantity.Plain, year => Math.Min(1, ultimateAge - lastAge - year));
        var x = AddAbscissa(block, tail, age);
        var growth = block.Formulas(
            "Growth g = part·exp(a·x + b)", Quantity.Variance, year => $"{part[year]}*EXP({fit.At(x[year])})");
        var soFar = block.Recursion(
            "Tail so far, the product of (1 + g)", Quantity.Factor,
            (product, year) => year == 0 ? $"1+{growth[year]}" : $"{product[year - 1]}*(1+{growth[year]})");
        var pull = block.Formulas("g / (1 + g)", Quantity.Variance, year => $"{growth[year]}/(1+{growth[year]})");

        var factor = block.Formula(FactorLabel, Quantity.Factor, soFar[years - 1]);
        block.Compare("Stored tail factor", Quantity.Factor, factor, _ => line.Result.Tail!.Factor);
        var bySlope = block.Formula("Ga = T·Σ x·g/(1 + g)", Quantity.Variance, $"{factor}*SUMPRODUCT({x},{pull})");
        var byIntercept = block.Formula("Gb = T·Σ g/(1 + g)", Quantity.Variance, $"{factor}*SUM({pull})");
        var variance = block.Formula(
            "Variance of T", Quantity.Variance,
            $"{residualVariance}*(({bySlope}-{byIntercept}*{fit.MeanX})^2/{fit.SquaresX}+{byIntercept}^2/{fit.Points})");
        var deviation = block.Formula(DeviationLabel, Quantity.Variance, $"SQRT({variance})");
        block.Compare("Stored standard deviation", Quantity.Variance, deviation, _ => Math.Sqrt(line.Result.Tail!.Variance));

        // A tail that is too small to differ from 1 is paid evenly.
        string ShareLeftAfter(int elapsed) => elapsed >= years
            ? "0"
            : $"IF({factor}=1,1-{elapsed}/{years},({factor}-{soFar[elapsed - 1]})/({factor}-1))";
        return new(factor, deviation, ShareLeftAfter);
    }

    private static (StraightLine Fit, Cells ResidualVariance) AddFit(
        FormulaSheet sheet, TracedLine line, FittedTail tail, Cells factors)
    {
        bool IsInRange(int wholeYears) => wholeYears >= (tail.FitFrom ?? 1) && wholeYears <= (tail.FitTo ?? int.MaxValue);
        var block = sheet.Across(
            "The tail's fit",
            "A least-squares line through ln(f − 1), on the factors above 1.00001 in the range of the fit (section 4.2.1). The "
            + "residual variance divides by the number of points (section 4.2.2.1).",
            "Ages", line.Steps);
        var age = block.Inputs("Age at the factor's start, in years", Quantity.Plain, j => line.AgeInYears(j));
        var inRange = block.Inputs(
            "1 if it is in the range of the fit", Quantity.Plain, j => IsInRange((int)line.AgeInYears(j)) ? 1 : 0);
        var used = block.Formulas("1 if it is fitted", Quantity.Plain, j => $"IF(AND({inRange[j]}=1,{factors[j]}>1.00001),1,0)");
        var x = AddAbscissa(block, tail, age);
        var y = block.Formulas("y = ln(f − 1)", Quantity.Factor, j => $"IF({used[j]}=1,LN({factors[j]}-1),0)");
        var fit = StraightLine.Add(block, used, x, y);
        var residuals = block.Formulas("Residual", Quantity.Factor, j => $"{used[j]}*({y[j]}-({fit.At(x[j])}))");
        var residualVariance = block.Formula("Residual variance s²", Quantity.Variance, $"SUMSQ({residuals})/{fit.Points}");
        block.Condition("Condition: three points, and a falling line", $"AND({fit.Points}>=3,{fit.Slope}<=-1E-9)");
        return (fit, residualVariance);
    }

    private static Cells AddAbscissa(Block block, FittedTail tail, Cells age) => tail.Curve == TailCurve.InversePower
        ? block.Formulas("x = ln(age), for the inverse-power curve", Quantity.Factor, j => $"LN({age[j]})")
        : block.Formulas("x = age − 1, for the exponential curve", Quantity.Factor, j => $"{age[j]}-1");
}
