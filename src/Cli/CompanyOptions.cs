using System.CommandLine;
using System.Globalization;
using System.Text.Json;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Rates;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Cli;

/// <summary>The options that say how the lines of a file add up, and what the regulation's formulas need.</summary>
internal sealed class CompanyOptions
{
    private readonly Option<double?> correlation = new("--correlation")
    {
        HelpName = "RHO",
        Description = "One correlation between every pair of lines. Default: the regulation's between segments, and otherwise 1.",
    };

    private readonly Option<string> matrix = new("--correlation-matrix")
    {
        HelpName = "FILE",
        Description = "A table of correlations, with the lines' names along its top and side.",
    };

    private readonly Option<Copula?> copula =
        CommonOptions.Choice<Copula>("--copula", "What joins the lines. Default: gaussian.");

    private readonly Option<double?> degrees = new("--degrees-of-freedom")
    {
        HelpName = "N",
        Description = "Of the Student-t copula, which it implies. Default: 4.",
    };

    private readonly Option<bool?> jointResiduals = new("--joint-residuals")
    {
        HelpName = "true|false",
        Arity = ArgumentArity.ExactlyOne,
        Description = "Also resample the lines' residuals jointly. Default: true for up to 12 lines.",
    };

    private readonly Option<string[]> segments = new("--segment")
    {
        HelpName = "[LINE=]SEGMENT",
        Description =
            "The Solvency II segment of a line, or of all: a name such as general-liability, or its number in Annex II.",
    };

    private readonly Option<Reinsurance?> reinsurance =
        CommonOptions.Choice<Reinsurance>("--reinsurance", "Whether the amounts are gross or net of reinsurance.");

    private readonly Option<string[]> bookedReserves = new("--booked-reserve")
    {
        HelpName = "[LINE=]AMOUNT",
        Description = "A line's booked reserve, for the QIS5 estimators and for --fallback.",
    };

    private readonly Option<bool> fallback = new("--fallback")
    {
        Description = "Charge the standard formula on the booked reserve of a line that the model refuses.",
    };

    private readonly Option<string> curve = new("--curve")
    {
        HelpName = "FILE",
        Description = "Spot rates by maturity, for the discounted best estimate and the risk margin.",
    };

    private readonly Option<Jurisdiction?> jurisdiction =
        CommonOptions.Choice<Jurisdiction>("--jurisdiction", "Whose rules set the risk margin. Default: eu.");

    private readonly Option<ScrRunOff?> runOff =
        CommonOptions.Choice<ScrRunOff>("--scr-run-off", "What future SCRs follow in the risk margin. Default: one-year-error.");

    /// <param name="requests">The lines to value.</param>
    /// <param name="inFile">The names of all the file's lines. Options may name those that <c>--line</c> leaves out.</param>
    public delegate (LineRequest[] Lines, CompanyAssumptions Company) Completion(
        IReadOnlyList<LineRequest> requests, IEnumerable<string> inFile);

    public void AddTo(Command command) => Array.ForEach<Option>(
        [correlation, matrix, copula, degrees, jointResiduals, segments, reinsurance, bookedReserves, fallback, curve,
            jurisdiction, runOff],
        command.Options.Add);

    /// <summary>
    /// Checks what it can before the claims are read, and returns what completes the lines' requests and the company.
    /// </summary>
    /// <exception cref="BadInputException">With the faults in the options.</exception>
    public Completion Bind(ParseResult parsed)
    {
        var company = new CompanyAssumptions
        {
            Dependence = new Dependence
            {
                Copula = parsed.GetValue(copula) ?? (parsed.GetValue(degrees) is null ? Copula.Gaussian : Copula.StudentT),
                DegreesOfFreedom = parsed.GetValue(degrees),
                Correlation = parsed.GetValue(correlation),
                Matrix = parsed.GetValue(matrix) is { } path ? MatrixFile.Read(path) : null,
            },
            JointResiduals = parsed.GetValue(jointResiduals),
            Curves = parsed.GetValue(curve) is { } file ? NamedFiles.Curves(new CurveSettings { File = file }, "") : [],
            RiskMargin = new RiskMarginSettings
            {
                Jurisdiction = parsed.GetValue(jurisdiction) ?? Jurisdiction.Eu,
                RunOff = parsed.GetValue(runOff) ?? ScrRunOff.OneYearError,
            },
        };
        var (segmentOf, reserveOf) = (ByLine(parsed, segments, SegmentNamed), ByLine(parsed, bookedReserves, Amount));
        Require(company.Faults());
        Require(company.Curves.Count == 0 && (parsed.GetValue(jurisdiction) is not null || parsed.GetValue(runOff) is not null)
            ? ["The risk margin needs a spot curve: add --curve FILE."]
            : []);
        Require(parsed.GetValue(fallback) && reserveOf.Count == 0 ? ["--fallback needs --booked-reserve and --segment."] : []);
        return (requests, inFile) =>
        {
            var names = requests.Select(request => request.Name).ToList();
            Require(segmentOf.Keys.Union(reserveOf.Keys).Except([.. names, .. inFile, ""])
                .Select(name => $"No line is named {name}. The first is {names[0]}."));
            Require(
                reserveOf.ContainsKey("") && names.Count > 1 ? ["With several lines, write --booked-reserve LINE=AMOUNT."] : []);
            LineRequest[] lines = [.. requests.Select(request => request with
            {
                Basis = request.Basis with { Segment = For(segmentOf, request.Name), Reinsurance = parsed.GetValue(reinsurance) },
            })];
            Dictionary<string, LineBooks> books = [];
            foreach (var line in lines)
            {
                if (For(reserveOf, line.Name) is { } amount)
                {
                    Require(line.Basis.Segment is null
                        ? [$"The booked reserve of {line.Name} is of no use without its --segment."]
                        : []);
                    books[line.Name] = new LineBooks
                    {
                        BookedReserves = [new() { Amount = amount }],
                        FallBackToStandardFormula = parsed.GetValue(fallback),
                    };
                }
            }

            return (lines, company with { Lines = books });
        };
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
        double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var amount)
            && amount is >= 0 and <= Triangle.MaxAmount
            ? amount
            : throw new BadInputException($"--booked-reserve takes an amount from 0 to 1e18 with no separators, not '{text}'.");
}
