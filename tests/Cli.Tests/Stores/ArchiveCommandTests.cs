namespace ReserveRisk.Cli.Tests.Stores;

public sealed class ArchiveCommandTests
{
    [Fact]
    public void An_export_finds_archived_vectors_or_says_how_and_verify_says_what_it_checked()
    {
        using var book = new Book(lines: 2, paths: 1000).Imported();
        var tool = book.Tool;
        tool.Run(book.Run).Expect(0);
        tool.Run("export", "1", "--out", "before.csv", "--joint").Expect(0);

        var report = tool.Run("archive", "--before", "2010-01-01", "--to", "old vectors", "--json").Expect(0).Json;
        Assert.Equal((1, 9, 72_000), (report.Number("runs.0.id"), report.Number("runs.0.files"), report.Number("removed.bytes")));
        Assert.Contains("The files were checked", tool.Run("verify").Expect(0).Output);

        Directory.Move(tool.Folder.File("old vectors"), tool.Folder.File("moved"));
        Assert.Contains("--archive FOLDER", tool.Run("export", "1", "--out", "after.csv", "--joint").Expect(1).Error);
        Assert.False(tool.Run("verify", "--json").Expect(0).Json.At("archived.0.checked").GetBoolean());
        tool.Run("verify", "--archive", ".").Expect(1);
        tool.Run("verify", "--archive", "mistyped").Expect(2);
        tool.Run("export", "1", "--out", "after.csv", "--joint", "--archive", ".", "--archive", "moved").Expect(0);
        Assert.Equal(File.ReadAllBytes(tool.Folder.File("before.csv")), File.ReadAllBytes(tool.Folder.File("after.csv")));

        Assert.Contains("--to FOLDER", tool.Run("archive", "1").Expect(2).Error);
        Assert.Contains("Name one run", tool.Run("archive", "--to", "moved").Expect(2).Error);
        Assert.Contains("Name one run", tool.Run("archive", "1", "--superseded", "--to", "moved").Expect(2).Error);
        Assert.Contains("Collected 0.0 MB", tool.Run("archive", "--collect").Expect(0).Output);
    }
}
