namespace ReserveRisk.Cli.Tests;

public sealed class CalcTests : IDisposable
{
    private readonly Tool tool = new();

    public void Dispose() => tool.Dispose();

    [Fact]
    public void The_papers_example_prints_its_table_three()
    {
        var output = tool.Run("calc", Tool.PaperExample, "--tail-years", "2").Expect(0).Output;

        Assert.Matches(@"Total +30,986,807 +2,253,943 +81,336 +30,381 +75,449 ", output);
        Assert.StartsWith("SCR 209,", output);
        Assert.Contains("Tail factor 1.00049, over 2 years.", output);
        var details = tool.Run("calc", Tool.PaperExample, "--tail-years", "2", "--details").Expect(0).Output;
        Assert.Matches(@"Tail, 2 years +1\.00049 +3\.17e-8", details);
    }

    [Fact]
    public void Json_holds_the_closed_form_the_simulation_and_a_total_equal_to_the_only_line()
    {
        var json = tool.Run("calc", Tool.PaperExample, "--tail-years", "2", "--json").Expect(0).Json;

        Assert.Equal("valued", json.Text("lines.0.status"));
        Near.Equal(81335.5857, json.Number("lines.0.closedForm.total.prediction"), 0, 0.0001);
        Near.Equal(210_300, json.Number("lines.0.simulation.scr"), 0.01);
        Assert.Equal(json.Number("lines.0.simulation.scr"), json.Number("total.scr"));
    }

    [Fact]
    public void An_exclusion_uses_the_files_labels()
    {
        var json = tool.Run("calc", Tool.PaperExample, "--exclude", "1:0-1", "--simulations", "0", "--json").Expect(0).Json;

        // From an independent implementation.
        Near.Equal(2224676.10, json.Number("lines.0.bestEstimate"), 0, 0.005);
    }

    [Fact]
    public void A_file_under_another_name_gives_the_same_output()
    {
        var copy = tool.Folder.Write("Copy of triangle (2).csv", File.ReadAllText(Tool.PaperExample));

        Assert.Equal(tool.Run("calc", Tool.PaperExample, "--json").Output, tool.Run("calc", copy, "--json").Expect(0).Output);
    }

    [Fact]
    public void A_refused_line_leaves_the_others_as_they_are_alone_and_no_total()
    {
        string[] options = ["--by", "line", "--simulations", "20000", "--json"];
        var rows = File.ReadAllLines(Checkout.File("samples/synthetic-portfolio.csv"));
        var marine = rows.Where(row => row.StartsWith("Marine", StringComparison.Ordinal)).ToList();
        var empty = marine.Select(row => $"empty{row[row.IndexOf(',')..row.LastIndexOf(',')]},0");
        var alone =
            tool.Run(["calc", tool.Folder.Write("a.csv", string.Join('\n', [rows[0], .. marine])), .. options]).Expect(0).Json;
        var batch = tool.Run(["calc", tool.Folder.Write("b.csv", string.Join('\n', [rows[0], .. empty, .. marine])), .. options])
            .Expect(3).Json;

        Assert.Equal("refused", batch.Text("lines.0.status"));
        Assert.Equal(alone.At("lines.0.simulation").GetRawText(), batch.At("lines.1.simulation").GetRawText());
        Assert.Equal(System.Text.Json.JsonValueKind.Null, batch.At("total.scr").ValueKind);
        Assert.Equal(alone.Number("total.scr"), batch.Number("total.partialScr"));
    }

    [Theory]
    [InlineData("whole number", "--simulations", "many")]
    [InlineData("20,000,000", "--simulations", "20000001")]
    [InlineData("from 0", "--simulations", "-1")]
    [InlineData("at least 1", "--threads", "0")]
    [InlineData("all, process, estimation", "--errors", "some")]
    [InlineData("--tail-years", "--tail-mean", "1.05")]
    [InlineData("standard deviation", "--tail-mean", "1.05", "--tail-years", "3")]
    [InlineData("0:0-1", "--exclude", "1999:1-2")]
    [InlineData("--tails", "--tails", "2")]
    public void A_bad_option_is_explained_with_exit_code_two(string explanation, params string[] options)
    {
        var finished = tool.Run(["calc", Tool.PaperExample, "--json", .. options]).Expect(2);

        Assert.Contains(explanation, finished.Error);
        Assert.Empty(finished.Output);
    }

    [Fact]
    public void A_name_is_printed_as_text()
    {
        var output = tool.Run("calc", Tool.PaperExample, "--simulations", "0", "--line", "[red]\u001b[2Jx").Expect(0).Output;

        Assert.Contains("[red]", output);
        Assert.DoesNotContain('\u001b', output);
    }

    [Fact]
    public void Help_has_examples() =>
        Assert.Contains("reserverisk calc triangle.csv", tool.Run("calc", "--help").Expect(0).Output);

    [Fact]
    public void Long_work_shows_progress_and_stops_cleanly_when_told_to()
    {
        var rows = Enumerable.Range(0, 150).Select(origin => $"{1850 + origin}," + string.Join(
            ',', Enumerable.Range(1, 150 - origin).Select(age => (1000 * age) + (origin * age % 97))));
        var file =
            tool.Folder.Write("large.csv", $"origin,{string.Join(',', Enumerable.Range(1, 150))}\n{string.Join('\n', rows)}");
        var process = tool.Start("calc", file, "--cumulative", "--simulations", "20000000", "--threads", "1");

        Assert.StartsWith("Valuing: ", process.StandardError.ReadLine());

        // A background process inherits an ignored SIGINT. SIGTERM takes the same way through the program as Ctrl-C.
        Tool.Terminate(process);
        Assert.Empty(Tool.Finish(process).Expect(130).Output);
    }
}
