using System.Globalization;
using System.Text.Json;
using ReserveRisk.Claims;

namespace ReserveRisk.Intake.Tests;

/// <summary>
/// The reference files beside the checkout, each against a plain reading of the clean file with the same triangle.
/// </summary>
public sealed class ReferenceFileTests
{
    [Fact]
    public void Every_input_form_gives_the_Merz_Wuthrich_triangle()
    {
        var files = Directory.GetFiles(Checkout.Shared("inputs")).Where(file => Path.GetExtension(file) != ".md").ToList();

        Assert.NotEmpty(files);
        Assert.All(files, file => Assert.Equal(Plain("data/MW2008.csv"), Example.Rows(Assert.Single(Read(file, new())).Data)));
    }

    [Theory]
    [InlineData("error-cells.csv", "row 4, column 4", "row 6, column 3")]
    [InlineData("origin-twice.csv", "2003 appears twice", "row 5, column 1")]
    [InlineData("conflicting-rows.csv", "two cumulative amounts", "row 47, column 3")]
    [InlineData("ambiguous-separator.csv", "220.258", "--decimal")]
    [InlineData("header-only.csv", "no data rows")]
    public void A_file_that_must_be_refused_is(string file, params string[] says)
    {
        var path = Checkout.Shared($"inputs/refused/{file}");

        var message = Assert.Throws<BadInputException>(() => Read(path, new())).Message;

        Assert.All(says, words => Assert.Contains(words, message));
    }

    [Theory]
    [InlineData("data/qpaid.csv", null)]
    [InlineData("data/quarterly.csv", "paid")]
    public void Quarterly_ages_give_the_annual_triangle_at_the_end_of_March(string file, string? value)
    {
        var date = new DateOnly(2006, 3, 31);

        var data = Assert.Single(Read(Checkout.Shared(file), new() { Value = value, Date = date })).Data;

        Assert.Equal(Plain("data/qpaid_annual.csv"), Example.Rows(data, date));
        Assert.Equal(3, QuarterEnd.TriangleAt(data, date).OrThrow().NewestOriginMonths);
    }

    [Fact]
    public void Every_cell_of_the_779_Schedule_P_triangles_is_read_as_it_stands()
    {
        var path = Checkout.Shared("data/clrd.csv");
        var expected = File.ReadLines(path)
            .Skip(1)
            .Select(row => row.Split(','))
            .ToLookup(row => $"{row[0]}/{row[^1]}", row => Number(row[^8]));

        var lines = Read(path, new() { By = ["GRCODE", "LOB"], Value = "CumPaidLoss", Cumulative = true });

        Assert.Equal(779, lines.Count);
        Assert.All(lines, line =>
            Assert.Equal(expected[line.Name], Example.Rows(line.Data, new(1997, 12, 31)).SelectMany(row => row)));
    }

    [Fact]
    public void Every_fault_from_the_field_is_read_rightly_or_refused_with_its_cause()
    {
        using var cases = JsonDocument.Parse(File.ReadAllText(Checkout.Shared("field/cases.json")));

        Assert.NotEmpty(cases.RootElement.EnumerateArray());
        Assert.All(cases.RootElement.EnumerateArray(), each =>
        {
            var path = Checkout.Shared($"field/{each.GetProperty("file")}");
            var options = OptionText.Apply(string.Join(' ', each.GetProperty("options").EnumerateArray()), new());
            try
            {
                var lines = Read(path, options);
                Assert.Equal(
                    each.GetProperty("bestEstimate").GetDouble(), lines.Sum(line => Reserve(Example.Rows(line.Data))), 1e-5);
                Assert.Equal(each.TryGetProperty("notice", out _), lines[0].Data.Measure == Measure.Incurred);
                Assert.All(lines, line => Example.AssertPastes(File.ReadAllBytes(path), line));
            }
            catch (BadInputException refusal) when (each.TryGetProperty("refusal", out var words))
            {
                Assert.Contains(words.GetString()!, refusal.Message);
            }
        });
    }

    /// <summary>The plain chain ladder, on the links that have both their ends.</summary>
    private static double Reserve(double?[][] rows)
    {
        var factors = Enumerable.Range(0, rows[0].Length - 1).Select(age =>
        {
            var linked = rows.Where(row => row.Length > age + 1 && row[age] is not null && row[age + 1] is not null).ToList();
            return linked.Sum(row => row[age + 1]!.Value) / linked.Sum(row => row[age]!.Value);
        }).ToList();
        return rows.Sum(row => row[^1]!.Value * (factors.Skip(row.Length - 1).Aggregate(1.0, (a, b) => a * b) - 1));
    }

    private static IReadOnlyList<LineReading> Read(string path, ReadOptions options) =>
        ClaimsFile.Read(path, options, TestContext.Current.CancellationToken).Lines;

    private static double?[][] Plain(string file) => [.. File.ReadLines(Checkout.Shared(file)).Skip(1)
        .Select(row => row.Split(',', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(Number).ToArray())];

    private static double? Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
