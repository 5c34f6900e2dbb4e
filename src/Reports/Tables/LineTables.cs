using ReserveRisk.Engine;
using ReserveRisk.Reports.Presentation;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Tables;

/// <summary>One line's result.</summary>
internal static class LineTables
{
    public static ReportTable Totals(LineResult line) => TableBuilder.OfFacts(
            line.Name,
            ("Status", ResultJson.Name(line.Status)),
            ("Basis", line.Basis.Describe()),
            ("Method", line.Simulation?.Method),
            ("SCR", line.Scr),
            ("Monte Carlo standard error", line.Simulation?.ScrStandardError),
            ("Expected shortfall", line.Simulation?.ExpectedShortfall),
            ("Expected result", line.Simulation?.ExpectedResult),
            (ReserveWords.Of(line).BestEstimate, line.BestEstimate),
        ("Best estimate before scaling to the booked reserve", line.Scale is null ? null : line.ModelBestEstimate),
            ("Expected payments next year", line.ExpectedPayments),
            ("One-year error: prediction", line.ClosedForm?.Total.Prediction),
            ("One-year error: linearised", line.ClosedForm?.Total.Linearised),
            ("One-year error: exact", line.ClosedForm?.Total.Exact),
            ("Digest of the vectors", line.Simulation?.Digest))
        .Scale(_ => Show.Scale(line));

    /// <summary>Table 3 of Boumezoued et al. (2011).</summary>
    public static ReportTable Errors(LineResult line)
    {
        var simulated = line.Simulation?.Errors ?? ErrorSources.All;
        double Analytical(StandardErrors errors) => simulated switch
        {
            ErrorSources.Process => errors.Process,
            ErrorSources.Estimation => errors.Estimation,
            _ => errors.Prediction,
        };
        return TableBuilder.Of("Reserves and standard errors by origin", OriginErrors.Of(line))
            .Label("Origin", row => row.Origin)
            .Amount(ReserveWords.Of(line).Latest, row => row.Paid)
            .Amount(ReserveWords.Of(line).Reserve, row => row.Reserve)
            .Amount("Prediction", row => row.Errors.Prediction)
            .Amount("Estimation", row => row.Errors.Estimation)
            .Amount("Process", row => row.Errors.Process)
            .Amount("Simulated", row => row.Simulated)
            .Amount("Mack", row => row.Errors.Ultimate)
            .Figure("Distance", row => Entry.PercentChange(Figures.Share(row.Simulated, Analytical(row.Errors)) - 1, 2)).Detail()
                .Explained("The distance is that of the simulated error from the closed form's.")
            .TotalRows(row => row.IsTotal)
            .Note("The errors are over one year, but for Mack's, which is over the whole run-off."
                + (simulated == ErrorSources.All ? "" : $" Only {ResultJson.Name(simulated)} error was simulated."))
            .InMoneyOf(line)
            .WithoutEmptyColumns();
    }

    public static ReportTable Factors(LineResult line)
    {
        var steps = line.Factors.Select((factor, age) => new FactorRow(
            line.Triangle!.Step(age), factor, line.SigmaSquared[age], line.FittedFactors?[age], line.SelectionAt(age))).ToList();
        if (line.Tail is { YearlyFactors.Count: > 0 } tail)
        {
            steps.Add(new($"Tail, {tail.YearlyFactors.Count} years", tail.Factor, tail.Variance));
        }

        return TableBuilder.Of("Development factors", steps)
            .Label("Ages", step => step.Ages)
            .Figure("Factor", step => Entry.Factor(step.Factor))
            .Figure("Fitted", step => Entry.Factor(step.Fitted))
            .Figure("Variance", step => Entry.Significant(step.Variance))
            .Label("Selected", step => step.Selection switch
            {
                null => Entry.Blank,
                { Factor: null } => "simple average",
                _ => "given",
            })
            .Text("Reason", step => step.Selection?.Reason)
            .WithoutEmptyColumns();
    }

    public static ReportTable Challengers(LineResult line) => TableBuilder.Of("Challengers", MethodResult.Of(line))
        .Label("Method", method => method.Name)
        .Amount("Mean CDR", method => method.Simulation?.Cdr.Mean)
        .Amount("Deviation", method => method.Simulation?.Cdr.Sd)
        .Amount("SCR", method => method.Scr)
        .Amount(Headings.MonteCarloError, method => method.Simulation?.ScrStandardError)
        .Figure("Against the official",
            method => method.IsOfficial ? Entry.Blank : Entry.PercentChange(Figures.Share(method.Scr, line.Scr) - 1)).Detail()
        .Text("Notes", method => method.Notes).Detail()
        .Scale(_ => Show.Scale(line));

    public static ReportTable RunOff(LineResult line)
    {
        var years = (line.ClosedForm?.RunOff ?? [])
            .Select((error, at) => (Year: at + 1, Error: error, Simulated: line.Simulation?.ByYear.ElementAtOrDefault(at)));
        return TableBuilder.Of("The error of each future year's CDR", years)
            .Count("Year", year => year.Year)
            .Amount("Closed form", year => year.Error)
            .Amount("Simulated", year => year.Simulated?.Sd)
            .Amount("SCR", year => year.Simulated?.Scr)
            .Scale(_ => Show.Scale(line))
            .WithoutEmptyColumns();
    }

    /// <summary>The first of the line's methods that went beyond one year.</summary>
    public static Simulation? OverSeveralYears(LineResult line) => line.Challengers.Select(each => each.Simulation)
        .Prepend(line.Simulation).FirstOrDefault(each => each?.ByYear.Count > 1);

    public static ReportTable FutureYears(LineResult line, Simulation simulation) =>
        TableBuilder.Of($"Future years, by the {simulation.Method} method", simulation.ByYear)
            .Label("Year", year => Entry.Count(year.Year))
            .Amount($"Mean {ReserveWords.InSentence(ReserveWords.Of(line).Payments)}", year => year.Payments.Mean)
            .Amount($"Mean {ReserveWords.InSentence(ReserveWords.Of(line).NextBestEstimate)}", year => year.BestEstimateNext.Mean)
            .Amount("Mean CDR", year => year.Mean)
            .Amount("Closed form", year => line.ClosedForm?.RunOff.ElementAtOrDefault(year.Year - 1))
            .Amount("Simulated", year => year.Sd)
            .Amount("SCR", year => year.Scr)
            .Amount("99.5% loss to date", year => -year.CumulativeCdr.Quantiles.FirstOrDefault(at => at.Level == 0.005)?.Value)
            .Note("Closed form and simulated are standard deviations of the year's CDR, and the SCR is its 99.5% loss.")
            .InMoneyOf(line);

    /// <summary>In the line's currency and unit, and with the decimals of its headline figures.</summary>
    public static TableBuilder<T> InMoneyOf<T>(this TableBuilder<T> table, LineResult line) =>
        table.In(line.Basis.Currency, line.Basis.Unit).Scale(_ => Show.Scale(line));

    private sealed record FactorRow(
        string Ages, double Factor, double Variance, double? Fitted = null, SelectedFactor? Selection = null);
}
