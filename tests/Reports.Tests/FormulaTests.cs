using System.IO.Compression;
using ReserveRisk.Intake;
using ReserveRisk.Persistence;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Reports.Exports;
using ReserveRisk.Reports.Exports.Formulas;
using ReserveRisk.Valuing.Lines;
using static ReserveRisk.Pipeline.Tests.Harness.ReviewStore;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Reports.Tests;

/// <summary>The workbook's formulas, as saved and as LibreOffice works them out, against the product's results.</summary>
public sealed class FormulaTests(PostgreSqlServer server)
{
    // Inputs are saved with 15 digits, and a variance or a late reserve is a difference of near figures.
    private const double Rounding = 1e-9;
    private const string StandardFormula = "the standard formula", Error = "One-year error, linearised";

    [Theory]
    [InlineData(12, 31)]
    [InlineData(6, 30)]
    public void The_formulas_give_the_stored_figures_where_features_meet(int month, int day)
    {
        using var test = FormulaBook.Store(server);
        var run = test.Finish(test.Start(new DateOnly(2009, month, day), paths: 0));
        var workbook = Export(test.Store, run.Id);
        var saved = Spreadsheet.Read(workbook);

        Assert.Equal(["empty"], run.Lines.Where(line => line.Status != LineStatus.Valued).Select(line => line.Name));
        Assert.Contains(run.Total!.StandardFormula!.Segments, segment => segment.UspSigma is not null);
        Assert.Contains(run.Total.Lines, line => line.IsFallback);
        Assert.Contains(saved.Single(sheet => sheet.Name == "Formulas").Rows, row => row is ["empty", null, string, ..]);
        var recalculated = Spreadsheet.Recalculate(workbook);
        AssertAlike(saved, recalculated);
        foreach (var sheets in new[] { saved, recalculated })
        {
            AssertAtRoundingLevel(sheets, count: run.Lines.Count + 1);
            Near.Equal(run.Total.StandardFormula.Charge!.Value, sheets.Of(StandardFormula)["Charge for reserve risk"], Rounding);
            Near.Equal(run.Total.StandardFormula.ChargeWithUsp!.Value, sheets.Of(StandardFormula)["Charge with USP"], Rounding);
            Assert.All(run.Lines.Where(line => line.Name != "empty"), line => AssertGives(line, sheets.Of(line.Name)));
        }
    }

    [Fact]
    public void A_changed_amount_mask_or_correlation_flows_through_as_it_does_in_the_product()
    {
        const string Lines = """
            "amount": { "basis": { "segment": "motorVehicleLiability" }, "assumptions": { "tail": { "ultimateAge": 12 } } },
            "thin": { }
            """;
        using var test = new TestStore(server, Dbms.Sqlite);
        Array.ForEach(["amount", "mask", "thin"], name => test.Import(name, TestClaims.Example()));
        test.Configure($$"""{ "lines": { {{Lines}}, "mask": { "basis": { "segment": "generalLiability" } } } }""");
        var workbook = Export(test.Store, test.Finish(test.Start(paths: 0)).Id);
        var saved = Spreadsheet.Read(workbook);
        (string, string, double) Edit(string subject, string title, string label, int column, double value) =>
            (saved.Of(subject).Name, saved.Of(subject).Address(title, label, column), value);

        var changed = Spreadsheet.Recalculate(
            workbook,
            [
                Edit("amount", "Cumulative paid amounts, C", "2003", 2, 3_700_000),
                Edit("mask", "Mask", "2002", 0, 0),
                Edit(StandardFormula, "Non-life correlations", "General liability", 0, 0.25),
                .. Enumerable.Range(2002, 7).Select(origin => Edit("thin", "Mask", $"{origin}", 0, 0)),
            ]);

        test.Import("amount", TestClaims.Example((origin, age, amount) => (origin, age) == (2, 2) ? 3_700_000 : amount));
        test.Configure($$"""
            { "lines": { {{Lines}}, "mask": { "basis": { "segment": "generalLiability" }, "assumptions": { "exclusions": [{
                "origins": { "from": "2002-01-01", "to": "2002-12-31" }, "payments": { "from": "2003-01-01", "to": "2003-12-31" },
                "reason": "One link" }] } } },
              "company": { "dependence": { "segmentCorrelations": [
                { "first": "motorVehicleLiability", "second": "generalLiability", "correlation": 0.25 }] } } }
            """);
        var again = test.Finish(test.Start(paths: 0));

        // Merz and Wüthrich's (2008) reserve, and the error that R ChainLadder's CDR() gives.
        Near.Equal(2_237_826, saved.Of("mask")["Best estimate"], 0, absolute: 0.5);
        Near.Equal(81_080.55, saved.Of("mask")[Error], 0, absolute: 0.005);
        AssertGives(again.Line("amount"), changed.Of("amount"));
        AssertGives(again.Line("mask"), changed.Of("mask"));
        var charge = again.Total!.StandardFormula!.PartialCharge!.Value;
        Near.Equal(charge, changed.Of(StandardFormula)["Charge for reserve risk"], Rounding);
        Assert.All(["amount", "mask", StandardFormula], subject => Assert.Contains("do not give", changed.Of(subject).Verdict));
        Assert.Contains("would refuse", changed.Of("thin").Verdict);
    }

    [Fact]
    public void A_saved_result_is_the_formula_s_own_and_not_the_stored_figure()
    {
        using var test = Company(server);
        var id = test.Finish(test.Start(paths: 0)).Id;
        var pack = RunPack.Read(test.Store, id, "motor");
        var line = pack.Run.Lines[0];
        using var stream = new MemoryStream();

        var doubled = pack.Run with { Lines = [line with { BestEstimate = 2 * line.BestEstimate }] };
        RunWorkbook.Write(pack with { Run = doubled }, FrozenRun.Load(test.Store, id), stream);

        var sheets = Spreadsheet.Read(stream.ToArray());
        AssertGives(line, sheets.Of("motor"));
        Near.Equal(0.5, sheets.Single(sheet => sheet.Name == "Formulas").LargestDifference, Rounding);
        Near.Equal(0, sheets.Of(StandardFormula).LargestDifference, 0, Rounding);
    }

    [Fact]
    public void A_host_s_sheet_has_the_claims_that_were_merged_into_it()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        Array.ForEach(["host", "twin"], name => test.Import(name, TestClaims.Example()));
        test.Configure("""{ "lines": { "twin": { "basis": { "mergeInto": "host" } } } }""");

        var sheets = Spreadsheet.Read(Export(test.Store, test.Finish(test.Start(paths: 0)).Id));

        AssertAtRoundingLevel(sheets, count: 2);
        Near.Equal(2 * 2_237_826, sheets.Of("host")["Best estimate"], 0, absolute: 1);
        Assert.Contains("includes the claims of twin", sheets.Of("host").Words);
    }

    [Fact]
    public void Past_the_limit_a_line_has_no_sheet_and_the_list_says_what_to_do()
    {
        using var test = Company(server);
        var id = test.Finish(test.Start(paths: 0)).Id;

        var sheets = Spreadsheet.Read(Export(test.Store, id, mostFormulas: 1));

        AssertAtRoundingLevel(sheets, count: 3);
        var motor = sheets.Single(sheet => sheet.Name == "Formulas").Rows.Single(row => "motor".Equals(row[0]));
        Assert.Contains("Export this line alone", (string)motor[2]!);
        Assert.Contains("an input for a line that has no such sheet", sheets.Of(StandardFormula).Words);
    }

    [Fact]
    public void A_run_of_the_first_release_differs_only_where_its_sheet_names_a_correction()
    {
        using var folder = new ScratchFolder();
        var fixture = Directory.GetFiles(Checkout.File("tests/Pipeline.Tests/Fixtures/Released"), "*_Initial.db.gz").Single();
        using (var packed = new GZipStream(File.OpenRead(fixture), CompressionMode.Decompress))
        using (var file = File.Create(folder.File("store.db")))
        {
            packed.CopyTo(file);
        }

        using var store = Stores.Open(folder.File("store.db"), upgradeServer: true);
        var pack = RunPack.Read(store, 2, null);
        AssertAtRoundingLevel(Spreadsheet.Read(Export(store, 2)), count: 4);
        Assert.All(pack.Run.Lines, line => Assert.Equal(1, line.CalculationVersion));

        // That release scaled a part year's errors as it did its reserve.
        using var test = FormulaBook.Store(server);
        var id = test.Finish(test.Start(new DateOnly(2009, 6, 30), paths: 0)).Id;
        var today = RunPack.Read(test.Store, id, "annual plain");
        var old = today.Run with { Lines = [today.Run.Lines[0] with { CalculationVersion = 1 }] };
        using var stream = new MemoryStream();
        RunWorkbook.Write(today with { Run = old }, FrozenRun.Load(test.Store, id), stream);
        Assert.Contains("The errors of a part year were scaled", Spreadsheet.Read(stream.ToArray()).Of("annual plain").Words);
    }

    // They have zeros, negative amounts and columns with no variance. Set RESERVERISK_TEST_CAS_STEP to 1 for all 779.
    [Fact]
    public void Real_triangles_give_the_stored_figures()
    {
        var step = int.TryParse(Environment.GetEnvironmentVariable("RESERVERISK_TEST_CAS_STEP"), out var given) ? given : 20;
        var options = new ReadOptions { By = ["GRCODE", "LOB"], Value = "CumPaidLoss", Cumulative = true };
        var all = ClaimsFile.Read(Checkout.Shared("data/clrd.csv"), options, Cancellation).Lines;
        foreach (var lines in all.Where((_, index) => index % step == 0).Chunk(200))
        {
            using var test = new TestStore(server, Dbms.Sqlite);
            new ClaimsImport("clrd.csv", lines)
                .Save(test.Store, TestStore.Starter);
            var run = test.Finish(test.Start(new DateOnly(1997, 12, 31), paths: 0));
            var valued = run.Lines.Count(line => line.Status == LineStatus.Valued);
            var workbook = Export(test.Store, run.Id);

            Assert.True(valued > lines.Length / 2);
            AssertAtRoundingLevel(Spreadsheet.Read(workbook), count: valued + 1);
            AssertAtRoundingLevel(Spreadsheet.Recalculate(workbook), count: valued + 1);
        }
    }

    private static void AssertAtRoundingLevel(IReadOnlyList<SavedSheet> sheets, int count)
    {
        var ofFormulas = sheets.Where(sheet => sheet.Name.StartsWith("Formulas", StringComparison.Ordinal)).ToList();
        Assert.Equal(count, ofFormulas.Count);
        Assert.Empty(ofFormulas
            .Where(sheet => !(sheet.LargestDifference < Rounding && sheet.Verdict.Contains("to within rounding")))
            .Select(sheet => $"{sheet.Name}: {sheet.LargestDifference}. {sheet.Verdict}").ToList());
        TestContext.Current.TestOutputHelper!.WriteLine($"{count} sheets: {ofFormulas.Max(sheet => sheet.LargestDifference)}");
    }

    // Two programs have worked the formulas out. Differences are themselves rounding, so they are held to an absolute bound.
    private static void AssertAlike(IReadOnlyList<SavedSheet> saved, IReadOnlyList<SavedSheet> recalculated)
    {
        foreach (var (first, second) in saved.Zip(recalculated).SkipWhile(pair => pair.First.Name != "Formulas"))
        {
            var cells = first.Rows.Zip(second.Rows).SelectMany(rows => rows.First.Zip(rows.Second));
            Assert.Equal(first.Rows.Count, second.Rows.Count);
            Assert.DoesNotContain(cells, cell => cell is (double a, double b)
                ? Math.Abs(a - b) > Math.Max(1e-6, Rounding * Math.Abs(a))
                : !Equals(cell.First, cell.Second));
        }
    }

    private static void AssertGives(LineResult line, SavedSheet sheet)
    {
        Near.Equal(line.BestEstimate!.Value, sheet["Best estimate"], Rounding);
        Near.Equal(line.ClosedForm!.Total.Linearised, sheet[Error], Rounding);
    }

    private static byte[] Export(Store store, long id, int mostFormulas = FormulaSheets.MostFormulas)
    {
        using var stream = new MemoryStream();
        RunWorkbook.Write(RunPack.Read(store, id, null), FrozenRun.Load(store, id), stream, mostFormulas);
        return stream.ToArray();
    }
}
