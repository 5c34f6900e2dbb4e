using System.Globalization;
using System.Text;
using System.Text.Json;
using ClosedXML.Excel;
using Microsoft.VisualBasic.FileIO;
using Parquet.Serialization;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.Tests.Harness;
using ReserveRisk.Reports.Exports;
using static ReserveRisk.Pipeline.Tests.Harness.ReviewStore;
using static ReserveRisk.Pipeline.Tests.Harness.TestPipeline;

namespace ReserveRisk.Reports.Tests;

public sealed class ExportTests(PostgreSqlServer server)
{
    private static readonly string[] AwkwardNames =
        ["=1+1", "../x", "<script>alert(1)</script>", "'a\",b;=2", "@é_x0041_[]:*?\\", new('n', 200), new string('n', 199) + "m"];

    [Theory]
    [MemberData(nameof(Databases.Both), MemberType = typeof(Databases))]
    public async Task Csv_and_Parquet_hold_every_bit_of_every_vector(Dbms dbms)
    {
        using var test = Company(server, dbms);
        var run = test.Run();

        var csv = await Csv(test, run.Id, new());
        var parquet = await ParquetSerializer.DeserializeAsync<Row>(
            await Export(test, run.Id, ExportFormat.Parquet), new() { PropertyNameCaseInsensitive = true },
            cancellationToken: Cancellation);

        Assert.Equal(csv, parquet.Data);
        Assert.Equal(["fire", "motor", "(total)"], csv.Select(row => row.Line).Distinct());
        Assert.Equal([.. run.Lines.Select(line => line.Simulation!.Digest), run.Total!.Digest], Digests(csv));
        Assert.Equal(Enumerable.Range(1, Paths), csv.Take(Paths).Select(row => row.Path));
    }

    [Fact]
    public async Task Joint_paths_add_up_to_the_company_s()
    {
        using var test = Company(server);
        var rows = await Csv(test, test.Run().Id, new() { Joint = true });

        var sums = rows.Where(row => row.Method != "total").GroupBy(row => row.Path, (_, path) => path.Sum(row => row.Cdr));
        Near.Equal(rows.Where(row => row.Method == "total").Select(row => row.Cdr), sums, 0, 1e-6);
        Assert.Equal(3 * Paths, rows.Count);
    }

    [Fact]
    public async Task A_line_a_method_and_a_year_can_be_chosen_and_a_wrong_choice_is_refused()
    {
        using var test = Company(server);
        test.Assume("motor", new() { Challengers = [Method.Glm] });
        test.Change(all => all with { Run = new() { Years = 2 } });
        var run = test.Run();
        string Refusal(ExportOptions options, ExportFormat format = ExportFormat.Csv) =>
            Assert.Throws<BadInputException>(() => RunExport.Prepare(test.Store, run.Id, format, options)).Message;

        var motor = run.Line("motor");
        Assert.Equal([motor.Challengers[0].Simulation!.Digest], Digests(await Csv(test, run.Id, new() { Method = "glm" })));
        Assert.Equal([motor.Simulation!.ByYear[1].Digest], Digests(await Csv(test, run.Id, new() { Line = "motor", Year = 2 })));
        Assert.Equal([run.Total!.Digest], Digests(await Csv(test, run.Id, new() { TotalOnly = true })));
        Assert.Contains("glm, recursive (years 1 to 2)", Refusal(new() { Line = "motor", Year = 3 }));
        Assert.Contains("no result for a line", Refusal(new() { Line = "marine" }));
        Assert.Contains("Leave out the method", Refusal(new() { Joint = true, Method = "glm" }));
        Assert.Contains(".csv or .parquet", Refusal(new() { Year = 2 }, ExportFormat.Excel));
    }

    [Fact]
    public async Task The_summaries_hold_the_figures_the_head_and_the_limits()
    {
        using var test = Company(server);
        test.Reviewed(YearBefore);
        var run = test.Reviewed();
        var head = test.Store.Read(db => db.LogHead()).Hash;

        using var book = new XLWorkbook(await Export(test, run.Id, ExportFormat.Excel));
        var html = Encoding.UTF8.GetString((await Export(test, run.Id, ExportFormat.Html)).ToArray());
        var json = JsonElement.Parse((await Export(test, run.Id, ExportFormat.Json)).ToArray());

        IXLCell Beside(string sheet, string label) =>
            book.Worksheet(sheet).CellsUsed().First(cell => cell.GetString() == label).CellRight();
        Near.Equal(run.Scr(), Beside("Summary", "SCR").Value.GetNumber(), 1e-14);
        Near.Equal(run.Bridge!.Total!.Change, Beside("Bridge", "New experience").Value.GetNumber(), 1e-14);
        Assert.Equal("#,##0", Beside("Summary", "SCR").Style.NumberFormat.Format);
        Assert.Equal(new DateTime(2009, 12, 31), Beside("Summary", "Valuation date").Value.GetDateTime());
        Assert.Equal(head, Beside("Summary", "Head of its chain").GetString());
        Assert.All([$"{run.Scr():N0}", head, "Draft: not approved", "understates real tails", "<svg"],
            text => Assert.Contains(text, html));
        Assert.DoesNotMatch(@"<script|<link|<img|src=|href=|url\(|@import|https?:|NaN|Infinity", html);
        Assert.Equal(run.Scr(), json.GetProperty("total").GetProperty("scr").GetDouble());
        Assert.Equal(head, json.GetProperty("chainHead").GetProperty("hash").GetString());
    }

    [Fact]
    public async Task Names_stay_plain_text_everywhere()
    {
        using var test = new TestStore(server, Dbms.Sqlite);
        Array.ForEach(AwkwardNames, name => test.Import(name, TestClaims.Example()));
        test.Reviewed(YearBefore);
        var run = test.Reviewed();

        using var book = new XLWorkbook(await Export(test, run.Id, ExportFormat.Excel));
        var html = Encoding.UTF8.GetString((await Export(test, run.Id, ExportFormat.Html)).ToArray());
        var csv = (await Csv(test, run.Id, new())).Select(row => row.Line).Distinct().SkipLast(1).ToList();

        var names = run.Lines.Select(line => line.Name).ToList();
        var tables = book.Worksheets.TakeWhile(sheet => sheet.Name != "Formulas").ToList();
        var formulas = book.Worksheets.Skip(tables.Count + 1).ToList();
        Assert.DoesNotContain(tables.SelectMany(sheet => sheet.CellsUsed()), cell => cell.HasFormula);
        Assert.Equal(names, tables.TakeLast(names.Count).Select(sheet => sheet.Cell(1, 1).Value.GetText()));
        Assert.Equal(names.Select(name => $"Formulas for {name}"), formulas.Select(sheet => sheet.Cell(1, 1).Value.GetText()));
        var listed = book.Worksheet("Formulas").Column(1).CellsUsed().TakeLast(names.Count);
        Assert.Equal(names, listed.Select(cell => cell.GetText()));
        Assert.DoesNotContain(book.Worksheets.SelectMany(sheet => sheet.Column(1).CellsUsed()), cell => cell.HasFormula);
        Near.Equal(0, book.Worksheet("Formulas").Cell("B2").CachedValue.GetNumber(), 0, absolute: 1e-9);
        Assert.DoesNotContain("<script", html);
        Assert.Contains("&lt;script&gt;alert(1)", html);
        Assert.DoesNotContain(csv, name => "=+-@".Contains(name[0]));
        Assert.Equal(names, csv.Select(name => name.StartsWith('\'') ? name[1..] : name));
        Assert.All(names, name => Assert.Matches(
            @"^[A-Za-z0-9-]{1,120}\.csv$",
            RunExport.Prepare(test.Store, run.Id, ExportFormat.Csv, new() { Line = name }).FileName));
    }

    [Fact]
    public async Task Runs_that_lack_figures_export_what_they_have()
    {
        using var test = Company(server);
        test.Import("empty", TestClaims.Nothing);
        var (incomplete, bare, cancelled) =
            (test.Reviewed().Id, test.Finish(test.Start(paths: 0), WithFollowUps).Id, test.Start());
        Assert.Throws<BadInputException>(() => RunExport.Prepare(test.Store, cancelled, ExportFormat.Json, new()));
        RunEnding.Cancel(test.Store, cancelled, TestStore.Starter);

        foreach (var id in new[] { incomplete, bare, cancelled })
        {
            using var book = new XLWorkbook(await Export(test, id, ExportFormat.Excel));
            Assert.DoesNotContain(book.Worksheet("Summary").CellsUsed(), cell => cell.GetString() == "SCR");
            Assert.Contains(
                "no figure for the company", Encoding.UTF8.GetString((await Export(test, id, ExportFormat.Html)).ToArray()));
        }

        Assert.Equal("(partial total)", (await Csv(test, incomplete, new()))[^1].Line);
        Assert.Throws<BadInputException>(() => RunExport.Prepare(test.Store, bare, ExportFormat.Csv, new()));
    }

    [Fact]
    public async Task A_failure_half_way_leaves_the_old_file_and_nothing_else()
    {
        using var test = Company(server);
        using var folder = new ScratchFolder();
        var (id, path) = (test.Run().Id, folder.Write("paths.csv", "kept"));
        test.Tamper(
            "UPDATE vector_contents SET content = zeroblob(length(content)) "
            + "WHERE hash IN (SELECT hash FROM vectors WHERE line = 'motor')");
        var export = RunExport.Prepare(test.Store, id, ExportFormat.Csv, new());
        using var response = new MemoryStream();

        await Assert.ThrowsAsync<DamagedStoreException>(() => export.SaveAsync(path, replace: true, Cancellation));
        await Assert.ThrowsAsync<DamagedStoreException>(() => export.WriteAsync(response, Cancellation));

        Assert.Equal(("kept", 0), (await File.ReadAllTextAsync(path, Cancellation), response.Length));
        Assert.Equal([path], Directory.GetFiles(folder.Path));
    }

    private static IEnumerable<string?> Digests(IEnumerable<Row> rows) => rows.GroupBy(row => row.Line).Select(set =>
    {
        double[] Column(Func<Row, double> figure) => [.. set.Select(figure)];
        return new SimulatedPaths(Column(row => row.Cdr), Column(row => row.Payments), Column(row => row.BestEstimateNext))
            .Digest();
    });

    private static async Task<MemoryStream> Export(TestStore test, long id, ExportFormat format, ExportOptions? options = null)
    {
        var stream = new MemoryStream();
        await RunExport.Prepare(test.Store, id, format, options ?? new()).WriteAsync(stream, Cancellation);
        stream.Position = 0;
        return stream;
    }

    private static async Task<List<Row>> Csv(TestStore test, long id, ExportOptions options)
    {
        using var reader = new TextFieldParser(await Export(test, id, ExportFormat.Csv, options)) { Delimiters = [","] };
        Assert.Equal(["line", "method", "year", "path", "cdr", "payments", "bestEstimateNext"], reader.ReadFields()!);
        List<Row> rows = [];
        while (reader.ReadFields() is [var line, var method, .. var texts])
        {
            var figures = Array.ConvertAll(texts, text => double.Parse(text, CultureInfo.InvariantCulture));
            rows.Add(new()
            {
                Line = line,
                Method = method,
                Year = (int)figures[0],
                Path = (int)figures[1],
                Cdr = figures[2],
                Payments = figures[3],
                BestEstimateNext = figures[4],
            });
        }

        return rows;
    }

    public sealed record Row
    {
        [Parquet.Serialization.Attributes.ParquetRequired]
        public string Line { get; set; } = "";

        [Parquet.Serialization.Attributes.ParquetRequired]
        public string Method { get; set; } = "";

        public int Year { get; set; }

        public int Path { get; set; }

        public double Cdr { get; set; }

        public double Payments { get; set; }

        public double BestEstimateNext { get; set; }
    }
}
