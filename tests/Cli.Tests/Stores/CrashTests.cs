using ReserveRisk.Persistence.Audit;

namespace ReserveRisk.Cli.Tests.Stores;

/// <summary>Kills imports, runs and archiving. The seed fixes each kill's share of its command's work.</summary>
public sealed class CrashTests
{
    private const int Lines = 8;
    private const int Paths = 100_000;
    private const int Vectors = 3 * (Lines + 1);
    private const int MostKillsOfOneCommand = 5;

    private static readonly string[] Archive = ["archive", "1", "--to", "archive"];

    private readonly ITestOutputHelper output;
    private readonly Killer imports;
    private readonly Killer runs;
    private readonly Killer archives;

    public CrashTests(ITestOutputHelper output)
    {
        var random = new Random(20091231);
        (this.output, imports, runs, archives) = (output, new("import", random), new("run", random), new("archive", random));
    }

    [Fact]
    public void Kills_at_random_moments_lose_nothing_and_double_nothing()
    {
        // Nothing kills the first book's commands.
        var undisturbed = ResultsOfBook();
        Killer[] killers = [imports, runs, archives];
        while (killers.Sum(killer => killer.Kills) < Killer.Wanted || killers.Any(killer => killer.Kills == 0))
        {
            Assert.Equal(undisturbed, ResultsOfBook());
        }

        Array.ForEach(killers, killer => output.WriteLine($"{killer}"));
    }

    private static long Count(Book book, string rows)
    {
        using var store = book.Open();
        return Book.Count(store, rows);
    }

    private static VerificationReport Verified(Book book)
    {
        using var store = book.Open();
        var report = Verification.Check(store, null, TestContext.Current.CancellationToken);
        Assert.Empty(report.Findings);
        Assert.All(report.Archived, run => Assert.True(run.Checked));
        return report;
    }

    private static Func<Background, bool> Says(string text) => process => process.Messages.Any(line => line.Contains(text));

    private string ResultsOfBook()
    {
        using var book = new Book(Lines, Paths);
        Import(book);
        Run(book);
        MoveToArchive(book);

        using var store = book.Open();
        Assert.Equal((1, Lines), (Book.Count(store, "runs"), Book.Count(store, "log_entries WHERE kind = 'LineResult'")));
        return Book.Results(store);
    }

    private void Import(Book book)
    {
        if (imports.Try(book.Tool, Book.Import, _ => File.Exists(book.Location)))
        {
            var lines = book.Tool.Run([.. Book.Import, "--json"]).Expect(0).Json.At("lines").EnumerateArray();
            var change = Assert.Single(lines.Select(line => line.Text("change")).Distinct());
            imports.Found($"every line {change} when repeated");
        }
    }

    private void Run(Book book)
    {
        for (var kills = 0; Count(book, "run_results") == 0; kills++)
        {
            if (kills == MostKillsOfOneCommand)
            {
                book.Tool.Run(book.Run).Expect(0);
            }
            else if (runs.Try(book.Tool, book.Run, Says("run 1")))
            {
                Verified(book);
                runs.Found(StateOfRun(book));
            }
        }
    }

    private static string StateOfRun(Book book)
    {
        if (Count(book, "vector_contents WHERE hash NOT IN (SELECT hash FROM vectors)") > 0)
        {
            return "bytes written and not sealed";
        }

        if (Count(book, "run_results") > 0)
        {
            return "the run closed";
        }

        return Count(book, "line_results") switch
        {
            0 => "no line stored",
            Lines => "every line stored",
            _ => "some lines stored",
        };
    }

    private void MoveToArchive(Book book)
    {
        var folder = book.Tool.Folder.File("archive");
        for (var kills = 1; archives.Try(book.Tool, Archive, Says("Archiving run 1")); kills++)
        {
            archives.Found(StateOfArchiving(book));
            if (kills == MostKillsOfOneCommand || Count(book, "vector_contents") == 0)
            {
                book.Tool.Run(Archive).Expect(0);
                break;
            }
        }

        Assert.Single(Verified(book).Archived);
        Assert.Equal((0, 1), (Count(book, "vector_contents"), Count(book, "archives")));
        Assert.Equal(Vectors, Directory.GetFiles(folder).Length);
        Assert.InRange(new FileInfo(book.Location).Length, 0, Vectors * Paths * sizeof(double) / 5);
    }

    private static string StateOfArchiving(Book book)
    {
        if (Verified(book).Archived.Count == 0)
        {
            var files = Directory.GetFiles(book.Tool.Folder.File("archive"), "*.f64").Length;
            return files == Vectors ? "every file written and no log entry" : "files still to write";
        }

        return Count(book, "vector_contents") == 0 ? "every vector removed" : "the log entry and vectors still to remove";
    }
}
