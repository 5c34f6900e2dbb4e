using ReserveRisk.Engine;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Tables;

/// <summary>One line's result as tables. A table with nothing to show has no rows.</summary>
internal static class LineTables
{
    public static Table Totals(LineResult line) => Table.OfFacts(
        line.Name,
        ["Status", ResultJson.Name(line.Status)],
        ["Basis", line.Basis.Describe()],
        ["Method", line.Simulation?.Method],
        ["SCR", line.Scr],
        ["Monte Carlo standard error", line.Simulation?.ScrStandardError],
        ["Expected shortfall", line.Simulation?.ExpectedShortfall],
        ["Best estimate", line.BestEstimate],
        ["Expected payments next year", line.ExpectedPayments],
        ["One-year error: prediction", line.ClosedForm?.Total.Prediction],
        ["One-year error: linearised", line.ClosedForm?.Total.Linearised],
        ["One-year error: exact", line.ClosedForm?.Total.Exact],
        ["Digest of the vectors", line.Simulation?.Digest]);

    public static Table Errors(LineResult line) => new Table(
        Table.In("Reserves and standard errors by origin", line.Basis.Currency, line.Basis.Unit),
        ["Origin", "Paid", "Reserve", "Prediction", "Estimation", "Process", "Simulated", "Mack"],
        [.. OriginErrors.Of(line).Select(row => new Cell[]
        {
            row.Origin, row.Paid, row.Reserve, row.Errors.Prediction, row.Errors.Estimation, row.Errors.Process, row.Simulated,
            row.Errors.Ultimate,
        })])
    {
        EndsWithTotal = true,
        Note = "The errors are over one year, but for the last, which is Mack's over the whole run-off.",
    }.Tidied();

    public static Table Challengers(LineResult line)
    {
        static Cell[] Row(string method, Simulation? result) =>
            [method, result?.Cdr.Mean, result?.Cdr.Sd, result?.Scr, result?.ScrStandardError];
        return new(
            "Challengers",
            ["Method", "Mean CDR", "Deviation", "SCR", "± error"],
            line is not { Challengers.Count: > 0, Simulation: { } official } ? [] :
            [
                Row($"{official.Method} (official)", official),
                .. line.Challengers.Select(challenger => Row(challenger.Method.Name(), challenger.Simulation)),
            ]);
    }

    public static Table Factors(LineResult line) => new(
        "Development factors",
        ["Ages", "Factor", "Variance"],
        [
            .. line.Factors.Select((factor, age) => new Cell[]
            {
                $"{line.Triangle!.Ages[age]}-{line.Triangle.Ages[age + 1]}", Cell.Factor(factor),
                Cell.Significant(line.SigmaSquared[age]),
            }),
            .. line.Tail is { YearlyFactors.Count: > 0 } tail
                ? [[$"Tail, {tail.YearlyFactors.Count} years", Cell.Factor(tail.Factor), Cell.Significant(tail.Variance)]]
                : Array.Empty<Cell[]>(),
        ]);

    public static Table Distributions(Distribution? cdr, Distribution? payments, Distribution? next) => new(
        "Simulated distributions",
        ["", "CDR", "Payments", "Next best estimate"],
        cdr is null || payments is null || next is null ? [] :
        [
            ["Mean", cdr.Mean, payments.Mean, next.Mean],
            ["Standard deviation", cdr.Sd, payments.Sd, next.Sd],
            .. cdr.Quantiles.Select((quantile, index) => new Cell[]
            {
                $"Quantile {Figures.Percent(quantile.Level)}", quantile.Value, payments.Quantiles[index].Value,
                next.Quantiles[index].Value,
            }),
        ]);

    public static Table RunOff(LineResult line) => new Table(
        "The error of each future year's CDR",
        ["Year", "Closed form", "Simulated", "SCR"],
        [.. (line.ClosedForm?.RunOff ?? []).Select((error, year) =>
        {
            var simulated = line.Simulation?.ByYear.ElementAtOrDefault(year);
            return new Cell[] { Cell.Count(year + 1), error, simulated?.Sd, simulated?.Scr };
        })]).Tidied();

    public static Table Triangle(LineResult line) => new(
        "Cumulative amounts",
        ["Origin", .. line.Triangle?.Ages ?? []],
        [.. (line.Triangle?.Cumulative ?? [])
            .Select((row, origin) => (Cell[])[line.Triangle!.Origins[origin], .. row.Select(Cell.Amount)])])
    {
        Note = line.Triangle?.LinksLeftOut is { Count: > 0 } links
            ? $"Links left out of the fit: {string.Join(", ", links)}."
            : null,
    };
}
