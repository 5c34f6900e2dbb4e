using ReserveRisk.Dashboard.Display;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Dashboard.Charts;

/// <summary>How a line's claims develop, and how its risk runs off.</summary>
internal static class DevelopmentCharts
{
    /// <summary>
    /// Growth rather than the factor, on a logarithmic axis, where the late ages and the tail can be told apart.
    /// </summary>
    public static Chart Factors(LineResult line, TriangleResult triangle, TailFactor tail)
    {
        var factors = line.Factors;
        double?[] Padded(int before, IEnumerable<double> values) =>
            [.. new double?[before].Concat(values.Cast<double?>()).Concat(new double?[factors.Count + tail.YearlyFactors.Count])
                .Take(factors.Count + tail.YearlyFactors.Count)];
        var isLog = factors.Concat(tail.YearlyFactors).All(factor => factor > 1);
        Series[] series =
        [
            new("Chain ladder", Shape.Dots, Colour.Navy, Padded(0, factors.Select(factor => factor - 1))),
            new("Tail", Shape.Dots, Colour.Amber, Padded(factors.Count, tail.YearlyFactors.Select(factor => factor - 1))),
            new("Fitted curve", Shape.Dashes, Colour.Grey,
                Padded(0, line.Diagnostics?.TailCurve.Select(point => point.Fitted - 1) ?? [])),
        ];
        return new("Growth of paid claims from each age to the next",
            [.. series.Where(each => each.Values.Any(value => value is not null))])
        {
            Labels = [.. factors.Select((_, age) => Step(triangle, age)),
                .. tail.YearlyFactors.Select((_, year) => $"Tail {year + 1}")],
            LabelHeading = "Ages",
            PositionTitle = "Development ages",
            ValueTitle = isLog ? "Factor − 1, log scale" : "Factor − 1",
            IsPercent = true,
            LogValues = isLog,
            Format = growth => Show.Percent(growth, 3),
        };
    }

    public static string Step(TriangleResult triangle, int age) => $"{triangle.Ages[age]}–{triangle.Ages[age + 1]}";

    /// <summary>One bar for each future year.</summary>
    public static Chart ByYear(string name, IEnumerable<double> amounts, double? scale) =>
        new($"{name}, by future year", [new(name, Shape.Bars, Colour.Sky, [.. amounts.Cast<double?>()])])
        {
            Labels = [.. amounts.Select((_, year) => $"{year + 1}")],
            LabelHeading = "Year",
            PositionTitle = "Years ahead",
            Format = value => Show.Amount(value, scale),
        };
}
