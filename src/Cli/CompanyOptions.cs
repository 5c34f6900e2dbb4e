using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Rates;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Cli;

/// <summary>The options that say how the lines of a file add up, and what the regulation's formulas need.</summary>
internal sealed class CompanyOptions
{
    private readonly Option<string> matrix = SettingOption.Of<string>(EngineSettings.Dependence[nameof(Dependence.Matrix)]);
    private readonly Option<string> curve = SettingOption.Of<string>(CurveSettings.Definition[nameof(CurveSettings.File)]);
    private readonly Option<string> curveName = SettingOption.Of<string>(CurveSettings.Definition[nameof(CurveSettings.Name)]);

    private readonly Option<bool> adjusted =
        SettingOption.Flag(CurveSettings.Definition[nameof(CurveSettings.VolatilityAdjustment)]);

    private readonly Option<string[]> segments = SettingOption.Of<string[]>(
        LineBasis.Definition[nameof(LineBasis.Segment)], "Give a name such as general-liability, or its number in Annex II.");

    private readonly Option<string[]> bookedReserves =
        SettingOption.Of<string[]>(BookedReserve.Definition[nameof(BookedReserve.Amount)]);

    private readonly Option<string[]> stresses =
        SettingOption.Of<string[]>(CompanyAssumptions.Definition[nameof(CompanyAssumptions.Stresses)], StressText.Syntax);

    private readonly SettingOptions companyOptions;
    private readonly SettingOptions basisOptions;
    private readonly SettingOptions booksOptions;

    public CompanyOptions()
    {
        companyOptions = new(CompanyAssumptions.Definition, [matrix, curve, curveName, adjusted, stresses]);
        basisOptions = new(LineBasis.Definition, [segments]);
        booksOptions = new(LineBooks.Definition, [bookedReserves]);
    }

    /// <param name="requests">The lines to value.</param>
    /// <param name="inFile">The names of all the file's lines. Options may name those that <c>--line</c> leaves out.</param>
    public delegate (LineRequest[] Lines, CompanyAssumptions Company) Completion(
        IReadOnlyList<LineRequest> requests, IEnumerable<string> inFile);

    public void AddTo(Command command) =>
        Array.ForEach([.. companyOptions.All, .. basisOptions.All, .. booksOptions.All], command.Options.Add);

    /// <summary>Adds only those that say how the lines move together.</summary>
    public void AddDependenceTo(Command command)
    {
        var names = EngineSettings.Dependence.Settings.Select(setting => setting.Option).ToHashSet();
        Array.ForEach([.. companyOptions.All.Where(option => names.Contains(option.Name)), segments], command.Options.Add);
    }

    public void AddBookedReservesTo(Command command) => command.Options.Add(bookedReserves);

    /// <summary>Adds only those that ask for the discounted CDR.</summary>
    public void AddDiscountingTo(Command command)
    {
        var discount = CompanyAssumptions.Definition[nameof(CompanyAssumptions.Discount)].Option;
        var flag = companyOptions.All.Single(option => option.Name == discount);
        Array.ForEach([flag, curve, curveName, adjusted], command.Options.Add);
    }

    public bool IsDependenceGiven(ParseResult parsed) => parsed.GetValue(matrix) is not null
        || parsed.GetValue(segments) is { Length: > 0 }
        || EngineSettings.Dependence.Settings.Any(setting => companyOptions.IsGiven(setting, parsed));

    /// <summary>
    /// Checks what it can before the claims are read, and returns what completes the lines' requests and the company.
    /// </summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="yearsCut">For a back-test, how many years it tests. A folder gives the curve of each one's start.</param>
    /// <exception cref="BadInputException">With the faults in the options.</exception>
    public Completion Bind(ParseResult parsed, int yearsCut = 0)
    {
        var company = Company(parsed);
        var usualBooks = booksOptions.Apply(new LineBooks(), parsed);
        var (segmentOf, reserveOf) = (ByLine(parsed, segments, SegmentNamed), ByLine(parsed, bookedReserves, Amount));
        Require(company.Faults().Union(basisOptions.Apply(new LineBasis(), parsed).Faults()));
        var wantsMargin = companyOptions.IsGiven(CompanyAssumptions.Definition[nameof(CompanyAssumptions.RiskMargin)], parsed);
        Require(wantsMargin && company.Curves.Count == 0 ? ["The risk margin needs a spot curve: add --curve FILE."] : []);
        return (requests, inFile) =>
        {
            Require(usualBooks.FallBackToStandardFormula && reserveOf.Count == 0 && requests.All(each => each.Data.Open is null)
                ? ["--fallback needs --booked-reserve and --segment. Case reserves can stand in for the booked reserve."]
                : []);
            var names = requests.Select(request => request.Name).ToList();
            Require(company.Stresses.SelectMany(stress => stress.Lines).Except(names)
                .Select(name => $"--stress names {name}, which is not among the lines valued. The first is {names[0]}."));
            var unknown = segmentOf.Keys.Except(names.Concat(inFile).Select(NameParts.Last)).Union(reserveOf.Keys);
            Require(unknown.Except([.. names, .. inFile, ""])
                .Select(name => $"No line is named {name}. The first is {names[0]}."));
            Require(
                reserveOf.ContainsKey("") && names.Count > 1 ? ["With several lines, write --booked-reserve LINE=AMOUNT."] : []);
            Require(requests[0].Assumptions.Scale is not null && reserveOf.Count == 0 ? ["--scale needs --booked-reserve."] : []);
            Segment? SegmentOf(string line) => For(segmentOf, segmentOf.ContainsKey(line) ? line : NameParts.Last(line));
            LineRequest[] lines = [.. requests.Select(request => request with
            {
                Basis = basisOptions.Apply(request.Basis, parsed) with { Segment = SegmentOf(request.Name) },
                Booked = For(reserveOf, request.Name) is { } given ? new(given, Date: null, BookedOrigin.Given) : null,
            })];
            Dictionary<string, LineBooks> books = [];
            foreach (var line in lines)
            {
                if (For(reserveOf, line.Name) is { } amount)
                {
                    Require(line.Basis.Segment is null && usualBooks.FallBackToStandardFormula
                        ? [$"{line.Name} cannot fall back to the standard formula without its --segment."]
                        : []);
                    books[line.Name] = usualBooks with { BookedReserves = [new() { Amount = amount }] };
                }
                else if (usualBooks.FallBackToStandardFormula)
                {
                    books[line.Name] = usualBooks;
                }
            }

            return (lines, WithCurvesRead(company, lines, yearsCut) with { Lines = books });
        };
    }

    private CompanyAssumptions Company(ParseResult parsed)
    {
        var company = companyOptions.Apply(new CompanyAssumptions(), parsed);
        var dependence = company.Dependence with { Matrix = parsed.GetValue(matrix) is { } path ? MatrixFile.Read(path) : null };
        var isCopulaGiven = companyOptions.IsGiven(EngineSettings.Dependence[nameof(Dependence.Copula)], parsed);
        if (dependence.DegreesOfFreedom is not null && !isCopulaGiven)
        {
            dependence = dependence with { Copula = Copula.StudentT };
        }

        return company with
        {
            Dependence = dependence,
            Curves = Curves(parsed),
            Stresses = [.. (parsed.GetValue(stresses) ?? []).Select(StressText.Read)],
        };
    }

    private CurveSettings[] Curves(ParseResult parsed)
    {
        var settings = new CurveSettings { Name = parsed.GetValue(curveName), VolatilityAdjustment = parsed.GetValue(adjusted) };
        if (parsed.GetValue(curve) is not { } path)
        {
            Require(settings.ChoosesFromWorkbook ? ["--curve-name and --volatility-adjustment need --curve FILE."] : []);
            return [];
        }

        return [Directory.Exists(path) ? settings with { Folder = path } : settings with { File = path }];
    }

    private static CompanyAssumptions WithCurvesRead(CompanyAssumptions company, LineRequest[] lines, int yearsCut)
    {
        var bases = Array.ConvertAll(lines, line => line.Basis);
        if (company.Curves is not [{ Folder: not null }])
        {
            return company.WithFilesRead("", bases);
        }

        var date = lines.Max(line => line.Date)
            ?? throw new BadInputException("A folder of curves needs the valuation date, to choose the month by. Add --date.");
        var starts = Enumerable.Range(1, yearsCut).Select(years => (Month.Of(date) - (12 * years)).LastDay);
        return company.WithFoldersAs([.. starts.DefaultIfEmpty(date).SelectMany(day => company.CurvesInFolders(day, bases))]);
    }

    private static void Require(IEnumerable<string> faults)
    {
        if (faults.ToList() is { Count: > 0 } found)
        {
            throw new BadInputException(found);
        }
    }

    // A value for every line is kept under the empty name. A line's name may hold '=', and no value does.
    private static Dictionary<string, T> ByLine<T>(ParseResult parsed, Option<string[]> option, Func<string, T> parse)
    {
        Dictionary<string, T> values = [];
        foreach (var text in parsed.GetValue(option) ?? [])
        {
            var split = text.LastIndexOf('=');
            var isNew = values.TryAdd(text[..Math.Max(0, split)], parse(text[(split + 1)..]));
            Require(isNew ? [] : [$"{option.Name} is given twice for one line. Write {option.Name} LINE=VALUE for each."]);
        }

        return values;
    }

    private static T? For<T>(Dictionary<string, T> values, string line)
        where T : struct => values.TryGetValue(line, out var value) || values.TryGetValue("", out value) ? value : null;

    private static Segment SegmentNamed(string text)
    {
        var all = Enum.GetValues<Segment>();
        var found = Array.Find(all, segment =>
            text.Replace("-", "", StringComparison.Ordinal).Equals($"{segment}", StringComparison.OrdinalIgnoreCase)
            || (segment < Segment.MedicalExpense && text == $"{(int)segment}"));
        return found != default ? found : throw new BadInputException(
            "--segment takes a non-life segment's number, 1 to 12, or one of: "
            + $"{string.Join(", ", all.Select(segment => JsonNamingPolicy.KebabCaseLower.ConvertName($"{segment}")))}.");
    }

    private static double Amount(string text) =>
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var amount) && Bounds.Amount.Hold(amount)
            ? amount
            : throw new BadInputException(
                $"--booked-reserve takes an amount {Bounds.Amount.InWords()} with no separators, not '{text}'.");
}
