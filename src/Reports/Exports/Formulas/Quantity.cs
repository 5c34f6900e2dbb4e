namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>A kind of figure: how it is shown, and how its difference from the stored figure is measured.</summary>
/// <param name="Format">Its number format.</param>
/// <param name="Floor">
/// The least that a difference is divided by. A reserve of nothing may come out as 1e-14 on one side and 0 on the other, which
/// is no difference of 100%.
/// </param>
internal sealed record Quantity(string Format, double Floor = 1e-6)
{
    public static Quantity Plain { get; } = new("General");

    public static Quantity Factor { get; } = new("0.000000");

    public static Quantity Share { get; } = new("0.00%");

    public static Quantity Variance { get; } = new("[>=10000000]0.000E+00;[>=0.01]#,##0.0000;0.000E+00");

    public static Quantity Difference { get; } = new("0.0E+00;-0.0E+00;0");

    public static Quantity AmountUpTo(double largest)
    {
        var magnitude = largest > 0 ? Math.Floor(Math.Log10(largest)) : 0;
        return new(magnitude < 4 ? "#,##0.00" : "#,##0", Math.Pow(10, magnitude - 5));
    }
}
