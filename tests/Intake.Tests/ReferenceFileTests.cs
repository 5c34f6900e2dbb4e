using System.Globalization;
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

    private static IReadOnlyList<LineReading> Read(string path, ReadOptions options) =>
        ClaimsFile.Read(path, options, TestContext.Current.CancellationToken).Lines;

    private static double?[][] Plain(string file) => [.. File.ReadLines(Checkout.Shared(file)).Skip(1)
        .Select(row => row.Split(',', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select(Number).ToArray())];

    private static double? Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
