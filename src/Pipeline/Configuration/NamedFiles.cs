using ReserveRisk.Claims;
using ReserveRisk.Intake.Rates;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Configuration;

/// <summary>
/// Puts the content of the files that settings name into the settings, so that a stored version stands alone. A folder of curves
/// gains a workbook each month, so it is read for one valuation date at a time.
/// </summary>
internal static class NamedFiles
{
    /// <param name="company">The section that names the files.</param>
    /// <param name="folder">Where relative paths start.</param>
    /// <param name="lines">The lines, whose currencies choose among the curves of EIOPA's workbook.</param>
    /// <exception cref="BadInputException">A file cannot be read as a curve, or a folder does not exist.</exception>
    public static CompanyAssumptions WithFilesRead(
        this CompanyAssumptions company, string folder, params IReadOnlyList<LineBasis> lines) =>
        company with { Curves = [.. company.Curves.SelectMany(curve => Curves(curve, folder, Wanted(curve, company, lines)))] };

    /// <summary>The curves that the company's folders hold for this very date, but for those that it gives itself.</summary>
    /// <exception cref="BadInputException">The month's workbook is missing, or cannot be read.</exception>
    public static IReadOnlyList<CurveSettings> CurvesInFolders(
        this CompanyAssumptions company, DateOnly date, IReadOnlyList<LineBasis> lines)
    {
        var own = OwnCurrency(company, lines);
        bool IsGiven(WantedCurve wanted) =>
            company.Curves.Any(curve => curve.Date == date && (curve.Currency ?? own) == (wanted.StoredAs ?? own));

        List<CurveSettings> curves = [];
        foreach (var settings in company.Curves.Where(curve => curve.Folder is not null))
        {
            WantedCurve[] wanted = [.. Wanted(settings, company, lines).Where(each => !IsGiven(each))];
            if (wanted.Length > 0)
            {
                var path = EiopaWorkbook.FindIn(settings.Folder!, date);
                var workbook = EiopaWorkbook.Open(path, settings.VolatilityAdjustment == true) ?? throw NotEiopas(path);
                curves.AddRange(wanted.Select(each => FromWorkbook(settings with { Date = date }, path, workbook, each)));
            }
        }

        return curves;
    }

    /// <summary>The company with these curves in the place of its folders.</summary>
    public static CompanyAssumptions WithFoldersAs(this CompanyAssumptions company, IReadOnlyList<CurveSettings> curves) =>
        company with { Curves = [.. company.Curves.Where(curve => curve.Folder is null), .. curves] };

    private static IEnumerable<CurveSettings> Curves(CurveSettings settings, string folder, List<WantedCurve> wanted)
    {
        // The faults are reported later, with all the others of the configuration.
        if (settings.Faults().Any())
        {
            return [settings];
        }

        if (settings.Folder is { } given)
        {
            return [settings with { Folder = CheckedFolder(Path.Combine(folder, given), wanted) }];
        }

        if (settings.File is not { } file)
        {
            return [settings];
        }

        var path = Path.Combine(folder, file);
        if (EiopaWorkbook.Open(path, settings.VolatilityAdjustment == true) is { } workbook)
        {
            return wanted.Select(each => FromWorkbook(settings, path, workbook, each));
        }

        if (settings.ChoosesFromWorkbook)
        {
            throw NotEiopas(path);
        }

        return CurveFile.Read(file, folder, settings.Date).Select(curve => settings with
        {
            Date = curve.Date,
            File = null,
            Source = settings.Source ?? Path.GetFileName(file),
            Rates = curve.Rates,
        });
    }

    // A worker starts in another directory, so the path is stored in full.
    private static string CheckedFolder(string path, List<WantedCurve> wanted)
    {
        if (!Directory.Exists(path))
        {
            throw new BadInputException($"There is no folder {path}, where EIOPA's workbooks are to be. Check its name.");
        }

        return wanted.Exists(each => each is { Name: null, Currency: null }) ? throw NotChosen(path) : Path.GetFullPath(path);
    }

    private static CurveSettings FromWorkbook(CurveSettings settings, string path, EiopaWorkbook workbook, WantedCurve wanted)
    {
        var curve = wanted.Name is { } name
            ? workbook.Named(name)
            : workbook.OfCurrency(wanted.Currency ?? throw NotChosen(path));
        if (settings.Date is { } date && date != curve.Date)
        {
            throw new BadInputException($"{path} holds the curves of {curve.Date:O}, and not of {date:O}. Use that month's.");
        }

        var adjustment = settings.VolatilityAdjustment == true ? "with" : "without";
        return new()
        {
            Date = curve.Date,
            Currency = wanted.StoredAs,
            Source = $"{settings.Source ?? Path.GetFileName(path)}: {curve.Name}, {adjustment} the volatility adjustment",
            Rates = curve.Rates,
        };
    }

    /// <summary>An entry with no currency serves the company's, and each line's that has no entry of its own.</summary>
    private static List<WantedCurve> Wanted(CurveSettings settings, CompanyAssumptions company, IReadOnlyList<LineBasis> lines)
    {
        if (settings.Currency is { } currency)
        {
            return [new(settings.Name, currency, StoredAs: currency)];
        }

        var own = OwnCurrency(company, lines);
        var others = lines.Select(line => line.Currency).Except([null, own, .. company.Curves.Select(curve => curve.Currency)]);
        return
        [
            new(settings.Name, own, StoredAs: null),
            .. others.Order(StringComparer.Ordinal).Select(other => new WantedCurve(Name: null, other, StoredAs: other)),
        ];
    }

    private static string? OwnCurrency(CompanyAssumptions company, IReadOnlyList<LineBasis> lines) =>
        company.Currency
        ?? (lines.Select(line => line.Currency).OfType<string>().Distinct().ToList() is [var only] ? only : null);

    private static BadInputException NotChosen(string path) => new(
        $"{path}: EIOPA publishes a curve for each country, and no currency is stated to choose by. Name the curve, as in "
        + "--curve-name Euro. In a configuration, give the curve's name or the company's currency.");

    private static BadInputException NotEiopas(string path) => new(
        $"{path} is not EIOPA's workbook of term structures, so no curve can be chosen from it by name, and it has no volatility "
        + "adjustment. Give that workbook, or leave these settings out.");

    /// <param name="Name">The column, if the user named it.</param>
    /// <param name="Currency">What chooses the column otherwise.</param>
    /// <param name="StoredAs">The currency of the curve that results; null for the company's.</param>
    private sealed record WantedCurve(string? Name, string? Currency, string? StoredAs);
}
