using System.Globalization;
using System.Text;
using ReserveRisk.Claims;
using ReserveRisk.Engine;

namespace ReserveRisk.Intake.Tests;

/// <summary>
/// A synthetic triangle for the years 2018 to 2023, the means of writing it in many forms, and of reading it back.
/// </summary>
internal static class Example
{
    public static readonly double[][] Cumulative =
    [
        [1_100_250, 1_820_400, 2_105_900, 2_210_000, 2_251_300, 2_260_150],
        [1_240_800, 1_990_100, 2_330_750, 2_431_200, 2_480_900],
        [1_015_300, 1_760_950, 2_001_400, 2_120_650],
        [1_330_100, 2_150_600, 2_490_050],
        [1_190_700, 2_020_350],
        [1_275_450],
    ];

    public static IEnumerable<(int Origin, int Age)> Cells =>
        Cumulative.SelectMany((row, origin) => row.Select((_, age) => (origin, age)));

    public static double Increment(int origin, int age) => Cumulative[origin][age] - (age == 0 ? 0 : Cumulative[origin][age - 1]);

    public static string Wide(
        string corner = "origin",
        Func<int, string>? origin = null,
        Func<int, string>? age = null,
        Func<int, int, string>? amount = null,
        string future = "",
        string separator = ",")
    {
        var all = Enumerable.Range(0, 6).ToList();
        var rows = all.Select(i => all.Select(j => i + j > 5 ? future : amount?.Invoke(i, j) ?? $"{Cumulative[i][j]}")
            .Prepend(origin?.Invoke(i) ?? $"{2018 + i}"));
        return Lines(
            rows.Prepend(all.Select(j => age?.Invoke(j) ?? $"{j + 1}").Prepend(corner)).Select(row => string.Join(separator, row))
        );
    }

    public static string Long(string header, Func<int, int, string> row) =>
        Lines(Cells.Select(cell => row(cell.Origin, cell.Age)).Prepend(header));

    public static string Lines(params IEnumerable<string> lines) => string.Concat(lines.Select(line => line + "\n"));

    public static string[] Split(string text) => text.TrimEnd('\n').Split('\n');

    public static string Transposed(string text)
    {
        var rows = Split(text).Select(line => line.Split(',')).ToList();
        return Lines(rows[0].Select((_, column) => string.Join(',', rows.Select(row => row[column]))));
    }

    public static string Grouped(double amount, string mark) =>
        amount.ToString("#,0", CultureInfo.InvariantCulture).Replace(",", mark);

    public static DateOnly Day(string date) => DateOnly.Parse(date, CultureInfo.InvariantCulture);

    public static FileReading ReadAll(byte[] bytes, ReadOptions? options = null)
    {
        using var folder = new ScratchFolder();
        File.WriteAllBytes(folder.File("claims.csv"), bytes);
        return ClaimsFile.Read(folder.File("claims.csv"), options ?? new(), TestContext.Current.CancellationToken);
    }

    public static FileReading ReadAll(string text, ReadOptions? options = null) => ReadAll(Encoding.UTF8.GetBytes(text), options);

    public static LineReading Read(string text, ReadOptions? options = null) => Assert.Single(ReadAll(text, options).Lines);

    public static string Refusal(string text, ReadOptions? options = null) =>
        Assert.Throws<BadInputException>(() => ReadAll(text, options)).Message;

    public static Triangle Triangle(ClaimsData data, DateOnly? date = null) =>
        QuarterEnd.TriangleAt(data, date).OrThrow().Triangle;

    public static double?[][] Rows(ClaimsData data, DateOnly? date = null) =>
        Triangle(data, date) is var triangle ? [.. triangle.Origins.Select((_, origin) => triangle.Row(origin).ToArray())] : [];

    public static double?[][] Nullable(IEnumerable<double[]> rows) =>
        [.. rows.Select(row => row.Select(x => (double?)x).ToArray())];

    /// <summary>Reads the file again with the options that the notice prints, which must give the same claims.</summary>
    public static void AssertPastes(byte[] file, LineReading line)
    {
        var printed = line.Notices[0].Message.Split(" As options: ")[^1];
        var again = ReadAll(file, OptionText.Apply(printed, new())).Lines;
        var same = again.Count == 1 ? again[0] : again.Single(each => line.Name.EndsWith(each.Name, StringComparison.Ordinal));
        Assert.Equal(Encoding.UTF8.GetString(line.Data.ToBytes()), Encoding.UTF8.GetString(same.Data.ToBytes()));
        Assert.Equal(printed, OptionText.Write(same.Reading));
    }

    public static void AssertPastes(string text, LineReading line) => AssertPastes(Encoding.UTF8.GetBytes(text), line);

    public static void AssertIsExample(ClaimsData data)
    {
        Assert.Equal(Nullable(Cumulative), Rows(data));
        Assert.Equal(12, QuarterEnd.TriangleAt(data, null).OrThrow().NewestOriginMonths);
    }
}
