using static System.FormattableString;

namespace ReserveRisk.Engine;

/// <summary>
/// The tail of 4.2: a straight line through ln(f_j − 1), extrapolated, with its variance by the delta method.
/// Ages are in years since the origin began, so a triangle of nine columns ends at age 9 at a year-end, and one of ten at
/// age 9.25 a quarter later. The range of the fit counts whole years: a factor that starts at 15 months starts at age 1.
/// </summary>
public sealed record FittedTail : Tail
{
    // Nearer to 1 than this, ln(f − 1) is mostly rounding and would pull the whole line down.
    private const double SmallestFactor = 1.00001;
    private const double FlattestSlope = -1e-9;
    private const int FewestPoints = 3;
    private const string Advice =
        "Give the tail's mean and standard deviation by hand, change the range of the fit, or use no tail.";

    /// <summary>The years to extrapolate past the last age (I_ult − I). Set this or <see cref="UltimateAge"/>.</summary>
    public int? Years { get; init; }

    /// <summary>The age at which claims are fully paid. Unlike <see cref="Years"/>, it stays put as the triangle grows.</summary>
    public int? UltimateAge { get; init; }

    /// <summary>The fit leaves out factors that start before this age.</summary>
    public int? FitFrom { get; init; }

    /// <summary>The fit leaves out factors that start after this age.</summary>
    public int? FitTo { get; init; }

    /// <summary>The curve to fit; the paper's exponential by default.</summary>
    public TailCurve Curve { get; init; }

    /// <inheritdoc/>
    public override IEnumerable<string> Faults()
    {
        if (Years is null == UltimateAge is null)
        {
            yield return "A fitted tail needs either its ultimate age or its number of years, and not both.";
        }

        if (Years is < 0 or > MaxYears)
        {
            yield return $"The tail's years must be from 0 to {MaxYears}.";
        }

        if (UltimateAge is < 2 or > MaxYears)
        {
            yield return $"The tail's ultimate age must be from 2 to {MaxYears} development years.";
        }

        if (FitFrom < 1 || (long?)FitTo - (FitFrom ?? 1) + 1 < FewestPoints)
        {
            yield return $"The range of the tail's fit must start at age 1 or later and hold at least {FewestPoints} ages.";
        }
    }

    internal override Outcome<TailFactor> Estimate(ChainLadder fit)
    {
        var triangle = fit.Triangle;
        var lastAge = triangle.AgeAt(fit.Columns.Count);
        var years = Years ?? (UltimateAge ?? 0) - lastAge.Years;
        if (years <= 0)
        {
            return Outcome.Of(
                TailFactor.None, Notice.Info("tail-reached", "The triangle reaches the ultimate age, so no tail is added."));
        }

        // The range starts at age 1 at the earliest, since a factor that starts before its origin year has ended includes new
        // accidents.
        bool IsInRange(int wholeYears) => wholeYears >= (FitFrom ?? 1) && wholeYears <= (FitTo ?? int.MaxValue);
        var inRange = Enumerable.Range(0, fit.Columns.Count).Where(j => IsInRange(triangle.AgeAt(j).WholeYears)).ToList();
        var used = inRange.FindAll(j => fit.Columns[j].Factor > SmallestFactor);
        Notice[] leftOut = [.. Notice.Info(
            "tail-factor-left-out", Invariant($"Factors at or below {SmallestFactor} are left out of the tail's fit."))
            .IfAny([.. inRange.Except(used).Select(j => $"{fit.Triangle.Ages[j]}-{fit.Triangle.Ages[j + 1]}")])];
        if (used.Count < FewestPoints)
        {
            return Outcome.Refused<TailFactor>([.. leftOut, Notice.Error("tail-too-few-points", Invariant(
                $"The tail's fit needs {FewestPoints} factors above {SmallestFactor}, and has {used.Count}. {Advice}"))]);
        }

        var line = LeastSquaresLine.Through(
            [.. used.Select(j => (TailFit.Abscissa(Curve, triangle.AgeAt(j)), PortableMath.Log(fit.Columns[j].Factor - 1)))]);
        if (line.Slope > FlattestSlope)
        {
            return Outcome.Refused<TailFactor>([.. leftOut, Notice.Error(
                "tail-not-decaying", $"The factors do not fall with age, so the fitted tail would never die out. {Advice}")]);
        }

        var tail = Extrapolate(line, lastAge, years);
        int[] ages = [.. used.Select(j => triangle.AgeAt(j).WholeYears)];
        var curve = new TailFit(line.Slope, line.Intercept, ages) { Curve = Curve, RSquared = line.RSquared };
        return Outcome.Of(tail with { Fit = curve }, Curve == TailCurve.InversePower && line.Slope >= -1
            ? [.. leftOut, Notice.Warning(
                "tail-unbounded",
                "The inverse-power curve falls so slowly that the tail grows without limit as the ultimate age is raised. "
                + "Check that age, or use the exponential curve.")]
            : leftOut);
    }

    // H = Π(1 + e^(a·x + b)), x being j or ln(j + 1). The gradient of 4.2.2.2 is H times that of ln H, which is a plain sum.
    private TailFactor Extrapolate(LeastSquaresLine line, DevelopmentAge lastAge, double years)
    {
        List<double> yearly = [];
        double factor = 1, bySlope = 0, byIntercept = 0;
        for (var year = 0; year < years; year++)
        {
            // Between year-ends the ultimate age falls inside the tail's last year, which then counts in part.
            var partOfYear = Math.Min(1, years - year);
            var x = TailFit.Abscissa(Curve, lastAge.YearsLater(year));
            var growth = partOfYear * PortableMath.Exp(line.At(x));
            yearly.Add(1 + growth);
            factor *= 1 + growth;
            bySlope += x * growth / (1 + growth);
            byIntercept += growth / (1 + growth);
        }

        return new TailFactor(factor, line.VarianceOf(factor * bySlope, factor * byIntercept))
        {
            Distribution = Distribution,
            YearlyFactors = yearly,
        };
    }
}
