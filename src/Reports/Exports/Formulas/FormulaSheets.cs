using ClosedXML.Excel;
using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Audit;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>The sheets of formulas: a list of them, one for each valued line, and one for the standard formula.</summary>
/// <param name="addSheet">Adds an empty worksheet of about this name.</param>
/// <param name="frozen">The run's inputs.</param>
/// <param name="mostFormulas">Once the lines' sheets hold this many formulas, the remaining lines get none.</param>
internal sealed class FormulaSheets(Func<string, IXLWorksheet> addSheet, FrozenRun frozen, int mostFormulas)
{
    /// <summary>Every formula is held in memory until it has been worked out. This bounds that memory.</summary>
    public const int MostFormulas = 200_000;

    private readonly Dictionary<string, LineSheet> lineSheets = [];
    private readonly List<StoredLine> storedLines = [];

    public void Add(StoredReport run)
    {
        if (run.Lines.All(line => line.Status != LineStatus.Valued) && run.Total!.StandardFormula is null)
        {
            return;
        }

        var list = new FormulaSheet(addSheet("Formulas"), "Sheets of formulas", largestAmount: 0);
        List<Listed> entries = [.. run.Lines.Select((line, index) => AddLine(index + 1, line))];
        if (run.Total!.StandardFormula is not null)
        {
            entries.Add(AddStandardFormula(run));
        }

        var block = list.Down(
            "Sheets",
            "Each sheet works the run's figures out again from its inputs. A change there does not reach the earlier sheets.",
            "For", [.. entries.Select(entry => entry.Subject)]);
        list.RelativeDifferences.Add(block.Formulas(
            "Largest relative difference", Quantity.Difference,
            i => entries[i].Sheet is { } sheet ? sheet.LargestDifference.On(sheet) : null));
        block.Add("Sheet", Quantity.Plain, i => Content.Words(entries[i].Remark));
        list.Finish();
    }

    private static IEnumerable<Correction> CorrectionsSince(int version) =>
        Corrections.All.Where(correction => correction.CalculationVersion > version);

    private Listed AddLine(int number, LineResult result)
    {
        if (result.Status != LineStatus.Valued)
        {
            return new(result.Name, null, "None: the model did not value this line. The sheet Notices says why.");
        }

        if (lineSheets.Values.Sum(line => line.Sheet.FormulaCount) >= mostFormulas)
        {
            return new(result.Name, null, $"None: the workbook is at its {mostFormulas:N0} formulas. Export this line alone.");
        }

        var (basis, settings) = (result.Basis, frozen.Configuration.For(result.Name).Assumptions);
        var traced = frozen.Snapshot(result.Name)
            .Then(data => frozen.Request(result.Name, data).Triangle())
            .Then(dated => settings.For(dated, basis)
                .Then(assumptions => Outcome.Of(new TracedLine(result, dated, assumptions))));
        if (traced.Value is not { } line)
        {
            return new(result.Name, null, $"None: this release would refuse the line. {traced.Notices[^1].Message}");
        }

        var stored = new StoredLine(settings, result, line.Dated);
        storedLines.Add(stored);
        var corrections = CorrectionsSince(result.CalculationVersion)
            .Where(correction => correction.Moves("closedForm") || correction.Moves("bestEstimate"))
            .Where(correction => correction.TouchesLine(stored));
        var written = LineSheet.Write(addSheet($"Formulas {number} {result.Name}"), line, [.. corrections]);
        lineSheets[result.Name] = written;
        var name = written.Sheet.Name;
        return new(result.Name, written.Sheet, written.IsCorrected ? $"{name}, which names a correction" : name);
    }

    private Listed AddStandardFormula(StoredReport run)
    {
        var total = new StoredTotal(run.Total!, storedLines, frozen.Configuration.Company, run.ValuationDate);
        var version = run.Lines.Select(line => line.CalculationVersion).DefaultIfEmpty(Valuation.CalculationVersion).Min();
        var corrections = CorrectionsSince(version)
            .Where(correction => correction.Moves("standardFormula.charge") && correction.TouchesTotal(total));
        var company = new TracedCompany(run.Total!, frozen.Configuration, run.ValuationDate, lineSheets);
        var sheet = StandardFormulaSheet.Write(addSheet("Formulas - standard formula"), company, [.. corrections]);
        return new("The standard formula", sheet, sheet.Name);
    }

    /// <summary>A row of the list. Its remark is its sheet's name, or says why it has none.</summary>
    private sealed record Listed(string Subject, FormulaSheet? Sheet, string Remark);
}
