using System.Diagnostics;
using System.Text.Json;
using Dapper;
using ReserveRisk.Persistence;

[assembly: AssemblyFixture(typeof(PostgreSqlServer))]

// The analyzer that comes with Hangfire.PostgreSql insists on a choice.
[module: DapperAot(false)]

namespace ReserveRisk.Cli.Tests.Stores;

/// <summary>A synthetic book of lines in a store, driven through the real process.</summary>
internal sealed class Book : IDisposable
{
    public const string Date = "2009-12-31";

    private readonly int paths;

    /// <param name="lines">How many: each is the paper's triangle times its number.</param>
    /// <param name="paths">For each run.</param>
    /// <param name="connectionString">PostgreSQL's; null for SQLite.</param>
    public Book(int lines, int paths, string? connectionString = null)
    {
        (Lines, this.paths) = (lines, paths);
        Location = Tool.Environment["RESERVERISK_DB"] = connectionString ?? Tool.Folder.File("book.db");
        var cells = File.ReadLines(Tool.PaperExample).Skip(1).SelectMany((row, origin) => row
            .Split(',', StringSplitOptions.RemoveEmptyEntries).Skip(1).Select((amount, age) => (origin, age, amount))).ToList();
        Tool.Folder.Write("book.csv", "line,origin,development,cumulative_paid\n" + string.Concat(
            from line in Enumerable.Range(1, lines)
            from cell in cells
            select $"L{line:000},{2001 + cell.origin},{cell.age + 1},{line * long.Parse(cell.amount, null)}\n"));
    }

    public static string[] Import => ["import", "book.csv", "--by", "line"];

    public Tool Tool { get; } = new();

    public string Location { get; }

    public int Lines { get; }

    public string[] Run => ["run", "--date", Date, "--simulations", $"{paths}", "--json"];

    /// <summary>Every figure and digest of a run, without the times and names of its provenance.</summary>
    public static string Results(JsonElement run) => $"{run.Text("status")} {run.At("lines")} {run.At("total")}";

    /// <summary>The same of a store with one run, by the hashes of its stored results and vectors.</summary>
    public static string Results(Store store) => store.Read(db => string.Join(' ', db.Query<string>(
        """
        SELECT line || result_hash FROM line_results UNION ALL SELECT status || result_hash FROM run_results
        UNION ALL SELECT line || name || hash FROM vectors ORDER BY 1
        """)));

    public static void Eventually(Func<bool> condition, int everyMilliseconds = 20)
    {
        var waited = Stopwatch.StartNew();
        while (!condition())
        {
            Assert.True(waited.Elapsed < TimeSpan.FromMinutes(4), "It did not happen within four minutes.");
            Thread.Sleep(everyMilliseconds);
        }
    }

    public Book Imported()
    {
        Tool.Run(Import).Expect(0);
        return this;
    }

    public Store Open() => Pipeline.StoredData.Stores.OpenExisting(Location);

    public static long Count(Store store, string table) =>
        store.Read(db => db.ExecuteScalar<long>($"SELECT COUNT(*) FROM {table}"));

    /// <summary>
    /// The store holds one run, with one result a line, the bits of an undisturbed run, and passes <c>verify</c>.
    /// </summary>
    public void AssertWhole(string undisturbed)
    {
        Assert.Equal(undisturbed, Results(Tool.Run("show", "1", "--json").Expect(0).Json));
        Tool.Run("verify").Expect(0);
        using var store = Open();
        Assert.Equal((1, Lines), (Count(store, "runs"), Count(store, "log_entries WHERE kind = 'LineResult'")));
    }

    /// <summary>The results of the same book in a SQLite store that nothing happens to.</summary>
    public string Undisturbed()
    {
        using var other = new Book(Lines, paths).Imported();
        return Results(other.Tool.Run(other.Run).Expect(0).Json);
    }

    public void Dispose() => Tool.Dispose();
}
