using System.IO.Compression;
using ReserveRisk.Claims;
using static ReserveRisk.Intake.Tests.Example;

namespace ReserveRisk.Intake.Tests;

public sealed class LimitTests
{
    [Theory]
    [InlineData(1, 1)]
    [InlineData(1826, 12)]
    [InlineData(2001, 1)]
    public void Two_hundred_origins_and_ages_are_read_and_one_more_is_refused(int first, int step)
    {
        string Square(int size) => Lines(Enumerable.Range(0, size)
            .Select(i => $"{first + i}," + string.Join(',', Enumerable.Range(1, size - i).Select(j => 5000 + (7 * j * j) + i)))
            .Prepend("origin," + string.Join(',', Enumerable.Range(1, size).Select(j => j * step))));

        var triangle = Triangle(Read(Square(200)).Data);

        Assert.Equal((200, 200, 285_000), (triangle.Origins.Count, triangle.Ages.Count, triangle[0, 199]));
        Assert.Contains("200 years", Refusal(Square(201)));
    }

    [Fact]
    public void Ten_thousand_lines_are_read_and_one_more_is_refused()
    {
        static string File(int lines) => Lines(Enumerable.Range(0, lines)
            .Select(n => $"L{n},2022,1,5\nL{n},2022,2,9\nL{n},2023,1,6").Prepend("line,origin,dev,cumulative"));

        Assert.Equal(10_000, ReadAll(File(10_000), new() { By = ["line"] }).Lines.Count);
        Assert.Contains("10,000 lines", Refusal(File(10_001), new() { By = ["line"] }));
    }

    [Fact]
    public void An_endless_row_is_refused()
    {
        Assert.Contains("limit", Refusal(Wide() + new string('7', 5_000_000)));
        Assert.Contains("limit", Refusal(Wide() + new string(',', 5_000)));
    }

    [Fact]
    public void A_workbook_that_unpacks_past_the_limit_is_refused_unread()
    {
        using var stream = new MemoryStream();
        stream.Write(WorkbookTests.Book(("Motor", Wide())));
        using (var archive = new ZipArchive(stream, ZipArchiveMode.Update, leaveOpen: true))
        {
            archive.CreateEntry("xl/worksheets/huge.xml");
        }

        // The size stands 22 bytes before the name in the archive's directory. Stating it spares the test from writing 2 GB.
        var bytes = stream.ToArray();
        BitConverter.GetBytes(2_000_000_000).CopyTo(bytes, bytes.AsSpan().LastIndexOf("xl/worksheets/huge.xml"u8) - 22);

        Assert.Contains("unpacks", Assert.Throws<BadInputException>(() => ReadAll(bytes)).Message);
    }
}
