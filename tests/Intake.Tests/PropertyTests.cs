using System.Globalization;
using System.Text;
using ReserveRisk.Claims;
using static ReserveRisk.Intake.Tests.Example;

namespace ReserveRisk.Intake.Tests;

public sealed class PropertyTests
{
    [Fact]
    public void Random_triangles_in_random_forms_read_back_the_same()
    {
        for (var seed = 0; seed < 400; seed++)
        {
            var random = new Random(seed);
            var rows = RandomTriangle(random);
            var (text, encoding, year) = RandomForm(random, rows);
            var expected = Nullable(rows.Select(row => Array.ConvertAll(row, amount => (double)amount)));

            var failure = Record.Exception(() =>
            {
                byte[] file = [.. encoding.GetPreamble(), .. encoding.GetBytes(text)];
                var line = Assert.Single(ReadAll(file).Lines);
                Assert.Equal(expected, Rows(line.Data));
                Assert.Equal(new DateOnly(year, 12, 31), line.Data.CompleteThrough);
                AssertPastes(file, line);
            });

            Assert.True(failure is null, $"Seed {seed}: {failure?.Message}\n{text}");
        }
    }

    [Fact]
    public void Decoys_beside_the_paid_triangle_are_never_added_to_it()
    {
        var (read, refused) = (0, 0);
        for (var seed = 0; seed < 200; seed++)
        {
            var random = new Random(seed);
            var paid = RandomTriangle(random);
            var (place, paidName) = (random.Next(4), Pick(random, "Paid", "Zahlungen", "Pagos", "Motor", "Book 7"));
            var tables = Enumerable.Range(0, random.Next(1, 3)).Select(_ => Decoy(random, paid, isNamed: place > 1))
                .Append((Name: paidName, Rows: paid)).DistinctBy(table => table.Name).OrderBy(_ => random.Next()).ToList();
            var cells = tables.SelectMany(table => table.Rows.SelectMany((row, i) => row.Select((amount, j) =>
                $"{table.Name},{2000 + i},{j + 1},{amount}")));
            var file = place switch
            {
                0 => WorkbookTests.Book([.. tables.Select(table => (table.Name, Grid(table.Rows)))]),
                1 => Encoding.UTF8.GetBytes(string.Concat(tables.Select(table => $"{table.Name}\n{Grid(table.Rows)}\n"))),
                _ => Encoding.UTF8.GetBytes(Lines(cells.Prepend($"{Pick(random, "kind", "x")},origin,dev,value"))),
            };

            var failure = Record.Exception(() =>
            {
                var line = Assert.Single(ReadAll(file, new() { By = place == 3 ? ["1"] : [] }).Lines);
                Assert.Equal(Nullable(paid.Select(row => Array.ConvertAll(row, amount => (double)amount))), Rows(line.Data));
            });

            var names = string.Join(", ", tables.Select(table => table.Name));
            Assert.True(failure is null or BadInputException, $"Seed {seed}, place {place}, {names}: {failure?.Message}");
            (read, refused) = failure is null ? (read + 1, refused) : (read, refused + 1);
        }

        Assert.True(read > 15 && refused > 15, $"Only {read} were read and {refused} refused, so the test reaches too little.");
    }

    [Fact]
    public void Unrelated_triangles_on_sheets_with_any_names_stay_lines()
    {
        for (var seed = 0; seed < 30; seed++)
        {
            var random = new Random(seed);
            string[] names = ["North", "South", "Kfz", "LoB 4"];

            var lines = ReadAll(WorkbookTests.Book([.. names.Select(name => (name, Grid(RandomTriangle(random))))])).Lines;

            Assert.Equal(names, lines.Select(line => line.Name));
        }
    }

    [Fact]
    public void Mangled_files_are_read_or_refused_but_never_crash_the_reader()
    {
        byte[][] files =
        [
            .. FormTests.AllTexts.Select(Encoding.UTF8.GetBytes),
            .. Enumerable.Repeat(WorkbookTests.Book(("Motor", Wide())), 3),
            .. Enumerable.Repeat(XlsFile.Of(Wide()), 6),
        ];
        string[] insertions =
        [
            ",",
            "\n",
            "\"",
            "-",
            "0",
            "9999",
            "1e400",
            "N",
            "Total",
            "2020Q3",
            "31/12/",
            ";",
            "\0",
            ".",
            "()",
            " ",
            "2400",
        ];
        var (read, refused) = (0, 0);
        for (var seed = 0; seed < 1500; seed++)
        {
            var random = new Random(seed);
            var bytes = files[seed % files.Length].ToList();
            for (var edits = random.Next(1, 6); edits > 0 && bytes.Count > 0; edits--)
            {
                var at = random.Next(random.Next(3) == 0 ? Math.Min(60, bytes.Count) : bytes.Count);
                switch (random.Next(3))
                {
                    case 0: bytes[at] = (byte)random.Next(256); break;
                    case 1: bytes.RemoveRange(at, Math.Min(bytes.Count - at, 1 << random.Next(10))); break;
                    default: bytes.InsertRange(at, Encoding.UTF8.GetBytes(Pick(random, insertions))); break;
                }
            }

            var options = new ReadOptions
            {
                Cumulative = Pick<bool?>(random, null, null, true, false),
                Date = Pick<DateOnly?>(random, null, null, Day("2021-12-31")),
            };
            var failure = Record.Exception(() =>
            {
                foreach (var data in ReadAll([.. bytes], options).Lines.Select(line => line.Data))
                {
                    _ = QuarterEnd.TriangleAt(ClaimsData.FromBytes(data.ToBytes()), options.Date);
                    _ = data.IsDated ? Read(Wide()).Data.Merge(data) : null;
                }
            });

            Assert.True(failure is null or BadInputException, $"Seed {seed}: {failure}\n{Encoding.UTF8.GetString([.. bytes])}");
            (read, refused) = failure is null ? (read + 1, refused) : (read, refused + 1);
        }

        Assert.True(read > 100 && refused > 100, $"Only {read} were read and {refused} refused, so the test reaches too little.");
    }

    private static T Pick<T>(Random random, params T[] choices) => choices[random.Next(choices.Length)];

    private static string Grid(decimal[][] rows) => Lines(rows
        .Select((row, i) => $"{2000 + i},{string.Join(',', row)}")
        .Prepend($"origin,{string.Join(',', Enumerable.Range(1, rows[0].Length))}"));

    /// <summary>
    /// Another view of the same claims, named for what it is or, unless it must be, with a name that says nothing.
    /// </summary>
    private static (string Name, decimal[][] Rows) Decoy(Random random, decimal[][] paid, bool isNamed)
    {
        var scale = paid.Average(row => row[0]);
        decimal Noise(double size) => (decimal)(1 + (size * ((2 * random.NextDouble()) - 1)));
        decimal Reserve(int age) => scale * (decimal)Math.Pow(0.45, age) * Noise(0.2);
        (string[] Names, Func<decimal, int, decimal> Amount, bool ShowsItself)[] kinds =
        [
            (["rpt", "Incurred", "Aufwand", "Charge", "Incurridos"], (amount, age) => amount + Reserve(age), true),
            (["OS", "Case reserves", "PSAP", "Riserve", "Unpaid"], (_, age) => Reserve(age), true),
            (["Net", "Netto", "Ceded", "Cedido"], (amount, _) => 0.7m * amount * Noise(0.01), true),
            (["Counts", "Anzahl", "Aantal"], (_, age) => 100 + (5 * age) + random.Next(4), false),
            (["Loss ratios", "Schadenquote", "LR"], (amount, _) => amount / (4 * scale), false),
        ];
        var (names, amountOf, showsItself) = Pick(random, kinds);
        var name = showsItself && !isNamed && random.Next(2) == 0 ? Pick(random, "T2", "xq", "Blatt B") : Pick(random, names);
        return (name, [.. paid.Select(row => row.Select((amount, age) => Math.Round(amountOf(amount, age), 4)).ToArray())]);
    }

    /// <summary>A triangle, a trapezoid or a book in run-off, with some recoveries and some years of no payment.</summary>
    private static decimal[][] RandomTriangle(Random random)
    {
        var (size, scale) = (random.Next(6, 16), Pick(random, 300, 40_000, 9_000_000));
        var (ages, origins) = Pick(random, (size, size), (size, size), (size - 2, size), (size, size - 2));
        return [.. Enumerable.Range(0, origins).Select(origin =>
        {
            var sum = 0m;
                    return Enumerable
                        .Range(0, Math.Min(ages, size - origin))
                        .Select(age =>
                            sum +=
                                age > 2 && origin + age < size - 1 && random.Next(8) == 0
                                    ? Pick(random, 0, -1.25m)
                                    : Math.Round((decimal)(scale * Math.Pow(0.6, age) * (0.5 + random.NextDouble())), 2) + 0.01m)
                        .ToArray();
        })];
    }

    private static (string Text, Encoding Encoding, int LastYear) RandomForm(Random random, decimal[][] rows)
    {
        var (separator, point, group) = Pick(
            random,
            (",", ".", ""),
            (",", ".", ","),
            (";", ",", "."),
            (";", ",", " "),
            ("\t", ".", "'"),
            ("\t", ",", ""));
        var numbers = new NumberFormatInfo { NumberDecimalSeparator = point, NumberGroupSeparator = group };
        var (first, cumulative, pattern) = (
            random.Next(1975, 2015),
            random.Next(2) == 0,
            Pick(random, "#,0.00", "#,0.00;(#,0.00)", "€#,0.00;#,0.00-"));
        var (origin, development, kind) = Pick(
            random,
            ("Accident year", "Development", cumulative ? "Cumulative paid" : "Incremental paid"),
            ("SURVENANCE", "DÉVELOPPEMENT", cumulative ? "RÈGLEMENTS CUMULÉS" : "RÈGLEMENTS NON CUMULÉS"),
            ("anfalljahr", "abwicklung", cumulative ? "zahlungen kumuliert" : "zahlungen inkrementell"));
        var isCalendar = random.Next(3) == 0;
        var label = isCalendar
            ? Pick<Func<int, string>>(
                random,
                n => $"{first + n}",
                n => $"31/12/{first + n}",
                n => $"{first + n}-12-31",
                n => $"{first + n}Q4")
            : Pick<Func<int, string>>(
                random,
                n => $"{n}",
                n => $"{n + 1}",
                n => $"{12 * (n + 1)}",
                n => $"N+{n}",
                n => $"Dev {n + 1}");
        string Amount(int i, int j) => (rows[i][j] - (cumulative || j == 0 ? 0 : rows[i][j - 1])).ToString(pattern, numbers);

        List<string[]> table;
        if (random.Next(3) == 0)
        {
            var order = Enumerable.Range(0, 3).OrderBy(_ => random.Next()).ToArray();
            table =
            [
                .. rows.SelectMany(
                        (row, i) => row.Select((_, j) => new[] { $"{first + i}", label(isCalendar ? i + j : j), Amount(i, j) }))
                    .OrderBy(_ => random.Next())
                    .Prepend([origin, development, kind])
                    .Select(row => Array.ConvertAll(order, column => row[column])),
            ];
        }
        else
        {
            var (width, future) = (
                isCalendar ? rows.Length - 1 + rows[^1].Length : rows[0].Length,
                isCalendar ? "" : Pick(random, "", "0", "-", "NA"));
            var body = rows.Select((row, i) => Enumerable.Range(isCalendar ? -i : 0, width)
                .Select(j => j >= 0 && j < row.Length ? Amount(i, j) : future).Prepend($"{first + i}").ToArray());
            table = [["", .. Enumerable.Range(0, width).Select(label)], .. random.Next(2) == 0 ? body : body.Reverse()];
            table = random.Next(2) == 0 ? table : [.. table[0].Select((_, column) => table.Select(row => row[column]).ToArray())];
            table.InsertRange(0, [[kind], [""]]);
        }

        var text = string.Join(
            Pick(random, "\n", "\r\n"),
            table.Select(row => string.Join(separator, row.Select(cell => cell.Contains(separator) ? $"\"{cell}\"" : cell))));
        var encoding = Pick(
            random,
            new UTF8Encoding(false),
            Encoding.UTF8,
            Encoding.Unicode,
            CodePagesEncodingProvider.Instance.GetEncoding(1252)!);
        return (text, encoding, first + rows.Length + rows[^1].Length - 2);
    }
}
