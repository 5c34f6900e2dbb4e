using System.Globalization;
using System.Text.RegularExpressions;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Rates;

/// <summary>One column of EIOPA's workbook.</summary>
/// <param name="Name">Its heading, such as Euro or Sweden.</param>
/// <param name="Date">The month's end that it is for.</param>
/// <param name="Rates">In order of maturity.</param>
internal sealed record EiopaCurve(string Name, DateOnly Date, IReadOnlyList<SpotRate> Rates);

/// <summary>
/// A sheet of spot rates in EIOPA's monthly workbook of term structures. A row of names stands over a row of ids, such as
/// <c>SE_31_03_2026_SWP_LLP_10</c>. Below the parameters, each row has its maturity in the column before the first curve.
/// </summary>
internal sealed partial class EiopaWorkbook
{
    private const string Plain = "RFR_spot_no_VA", Adjusted = "RFR_spot_with_VA";
    private const string Remedy = "Use the workbook as EIOPA published it.";
    private const int MostRows = 2000;

    private readonly string path;
    private readonly List<Heading> headings;
    private readonly List<Row> maturities;

    private EiopaWorkbook(string path, List<Row> rows)
    {
        this.path = path;
        var idRow = rows.FindIndex(row => row.Cells.Any(cell => Id().IsMatch(cell.Text)));
        if (idRow < 1)
        {
            throw new BadInputException($"{path}: The curves' names and dated ids are missing. {Remedy}");
        }

        headings = [.. rows[idRow].Cells.Index()
            .Select(cell => new Heading(cell.Index, rows[idRow - 1][cell.Index].Text, Id().Match(cell.Item.Text)))
            .Where(heading => heading.Id.Success)];
        maturities = [.. rows.Skip(idRow + 1).Where(row => FigureFile.Number(row[MaturityColumn].Text) is not null)];
    }

    private int MaturityColumn => headings[0].Column - 1;

    private string Names => string.Join(", ", headings.Select(heading => heading.Name));

    /// <summary>Null if the file is not EIOPA's workbook.</summary>
    /// <exception cref="BadInputException">The file cannot be read, or lacks the sheet that is wanted.</exception>
    public static EiopaWorkbook? Open(string path, bool withAdjustment)
    {
        var (wanted, isEiopas) = (withAdjustment ? Adjusted : Plain, false);
        var rows = FigureFile.Reading(path, sheets =>
        {
            foreach (var sheet in sheets)
            {
                isEiopas |= sheet.Name is Plain or Adjusted;
                if (sheet.Name == wanted)
                {
                    return sheet.Rows.Take(MostRows).ToList();
                }
            }

            return null;
        });
        if (rows is null && isEiopas)
        {
            throw new BadInputException($"{path}: There is no sheet {wanted}. {Remedy}");
        }

        return rows is null ? null : new EiopaWorkbook(path, rows);
    }

    /// <summary>The one workbook that EIOPA's own file name dates at this day, in the folder or below it.</summary>
    /// <exception cref="BadInputException">There is none, or there are several.</exception>
    public static string FindIn(string folder, DateOnly date)
    {
        if (!Directory.Exists(folder))
        {
            throw new BadInputException($"There is no folder {folder}, where EIOPA's workbooks are to be. Check its name.");
        }

        var stem = $"EIOPA_RFR_{date:yyyyMMdd}_Term_Structures";
        var search = new EnumerationOptions
        {
            MatchCasing = MatchCasing.CaseInsensitive,
            RecurseSubdirectories = true,
            MaxRecursionDepth = 2,
        };
        string[] found = [.. Directory.EnumerateFiles(folder, $"{stem}*.xlsx", search).Order(StringComparer.Ordinal)];
        return found switch
        {
            [var only] => only,
            [] => throw new BadInputException(
                $"The folder {folder} has no curves for {date:O}, and no other month's are used in their place. "
                + $"Add {stem}.xlsx."),
            _ => throw new BadInputException($"Several workbooks are for {date:O}: {string.Join(", ", found)}. Keep one."),
        };
    }

    /// <summary>The curve with this heading, or else that of the currency with this code.</summary>
    /// <exception cref="BadInputException">There is none, or its rates cannot be used.</exception>
    public EiopaCurve Named(string name) => Read(
        headings.Find(heading => heading.Name.Equals(name.Trim(), StringComparison.OrdinalIgnoreCase))
        ?? HeadingOf(name.Trim())
        ?? throw new BadInputException($"{path}: No curve is named {name}. Choose one of {Names}."));

    /// <exception cref="BadInputException">There is none, or its rates cannot be used.</exception>
    public EiopaCurve OfCurrency(string currency) => Read(HeadingOf(currency) ?? throw new BadInputException(
        $"{path}: There is no curve for {currency}. Give that currency a curve of its own, or name one of {Names}."));

    [GeneratedRegex(@"^([A-Z]{2,3})_(\d{1,2}_\d{1,2}_\d{4})_")]
    private static partial Regex Id();

    // Only the euro's id starts with its currency. The others start with a country, as an ISO 4217 code does too.
    private Heading? HeadingOf(string currency)
    {
        string[] prefixes = currency switch
        {
            "EUR" => ["EUR"],
            "GBP" => ["UK", "GB"],
            { Length: 3 } when currency.All(char.IsAsciiLetterUpper) => [currency, currency[..2]],
            _ => [],
        };
        return headings.Find(heading => prefixes.Contains(heading.Id.Groups[1].Value));
    }

    private EiopaCurve Read(Heading heading)
    {
        BadInputException Fault(string cause) => new($"{path}, {heading.Name}: {cause} {Remedy}");

        var day = heading.Id.Groups[2].Value;
        if (!DateOnly.TryParseExact(day, "d_M_yyyy", CultureInfo.InvariantCulture, DateTimeStyles.None, out var date))
        {
            throw Fault($"{day} is no date.");
        }

        List<SpotRate> rates = [];
        foreach (var row in maturities)
        {
            var rate = FigureFile.Number(row[heading.Column].Text) ?? throw Fault($"Row {row.Number} has no rate.");
            rates.Add(new(FigureFile.Number(row[MaturityColumn].Text)!.Value, rate));
        }

        return SpotCurve.Faults(rates).FirstOrDefault() is { } fault ? throw Fault(fault) : new(heading.Name, date, rates);
    }

    private sealed record Heading(int Column, string Name, Match Id);
}
