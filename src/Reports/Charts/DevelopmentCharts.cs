using ReserveRisk.Engine;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Reports.Tables;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Charts;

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
        return new($"Growth of {ResultJson.Name(line.Measure)} claims from each age to the next",
            [.. series.Where(each => each.Values.Any(value => value is not null))])
        {
            Labels = [.. factors.Select((_, age) => triangle.Step(age)),
                .. tail.YearlyFactors.Select((_, year) => $"Tail {year + 1}")],
            LabelHeading = "Ages",
            PositionTitle = "Development ages",
            ValueTitle = isLog ? "Factor − 1, log scale" : "Factor − 1",
            IsPercent = true,
            LogValues = isLog,
            Format = growth => Entry.Percent(growth, 3),
        };
    }

    public static Chart ErrorRunOff(LineResult line, ClosedForm closedForm) =>
        ByYear("One-year error", closedForm.RunOff, Show.Scale(line));

    public static Chart ExpectedPayments(TotalResult total, IEnumerable<double> payments) =>
        ByYear("Expected payments", payments, Show.Scale(total));

    public static Chart FutureScrs(TotalResult total, IEnumerable<double> scrs) =>
        ByYear("SCR at the year's start", scrs, Show.Scale(total));

    /// <summary>One bar for each future year.</summary>
    private static Chart ByYear(string name, IEnumerable<double> amounts, double? scale) =>
        new($"{name}, by future year", [new(name, Shape.Bars, Colour.Sky, [.. amounts.Cast<double?>()])])
        {
            Labels = [.. amounts.Select((_, year) => $"{year + 1}")],
            LabelHeading = "Year",
            PositionTitle = "Years ahead",
            Format = value => Entry.Amount(value, scale),
        };
}
