using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Audit;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.SetUp;

/// <summary>
/// The user's answers to a set-up sheet. They become one version of the configuration, and only if its lines can be valued and
/// added up, diversified, in one currency and unit.
/// </summary>
/// <param name="BasedOn">The version that the user saw.</param>
/// <param name="Lines">By the line's name.</param>
internal sealed record SetUpAnswers(int BasedOn, IReadOnlyDictionary<string, LineAnswers> Lines)
{
    public string? Name { get; init; }

    /// <summary>The total's.</summary>
    public string? Currency { get; init; }

    /// <summary>The total's.</summary>
    public double? Unit { get; init; }

    /// <summary>Between every two lines, in place of the regulation's between segments.</summary>
    public double? Correlation { get; init; }

    /// <summary>By currency, what one of it is worth in the total's at the valuation date.</summary>
    public IReadOnlyDictionary<string, double> Rates { get; init; } = new Dictionary<string, double>();

    /// <exception cref="BadInputException">With all that is missing or wrong.</exception>
    public ConfigurationChange Save(Store store, SetUpSheet sheet, string? reason, Actor author, CancellationToken cancellation)
    {
        var date = sheet.Date ?? throw new BadInputException("Nothing has been imported yet. Upload the claims first.");
        Refuse(Obstacles(sheet, date));
        var lines = sheet.Lines.Select(line => (Line: line, Answers: Completed(Lines[line.Name], sheet))).ToList();
        Refuse([.. Gaps(), .. lines.SelectMany(each => each.Answers.Gaps(each.Line))]);

        var settings = lines.Aggregate(
            sheet.Settings with { Company = Applied(sheet.Settings.Company, date) },
            (changed, each) => each.Answers.AppliedTo(changed, each.Line.Name, date));
        Configurations.Check(settings);
        var valued = sheet.Lines.Select(line => line.Name).Concat(sheet.Unlisted)
            .Where(name => settings.For(name).Basis is { MergeInto: null } basis && basis.IsValuedAt(date)).ToList();
        Refuse([
            .. valued.Count == 0 ? ["No line would be left to value. Keep at least one."] : Array.Empty<string>(),
            .. MissingRates(settings, valued, date),
            .. Undiversified(settings, valued),
            .. lines.Where(each => valued.Contains(each.Line.Name))
                .SelectMany(each => Unvalued(store, sheet, settings, each.Line, each.Answers, cancellation)),
        ]);

        var isDated = sheet.FollowsEarlierRuns && !ConfigurationJson.Same(settings, sheet.Settings);
        return Configurations.Save(store, isDated ? settings with { EffectiveFrom = date } : settings, reason, author, BasedOn);
    }

    private static void Refuse(IEnumerable<string> faults)
    {
        if (faults.ToList() is { Count: > 0 } all)
        {
            throw new BadInputException(all);
        }
    }

    private static IEnumerable<string> MissingRates(Settings settings, List<string> lines, DateOnly date) =>
        from currency in lines.Select(name => settings.For(name).Basis.Currency).OfType<string>().Distinct()
        where currency != settings.Company.Currency
            && Dated.InForce(settings.Company.ExchangeRates.Where(rate => rate.Currency == currency), date) is null
        select $"Some lines are in {currency} and the total is in {settings.Company.Currency}. Give the exchange rate.";

    private static IEnumerable<string> Undiversified(Settings settings, List<string> lines)
    {
        var dependence = settings.Company.Dependence;
        var modelled = lines.FindAll(name => settings.Company.Lines.GetValueOrDefault(name)?.FallBackToStandardFormula != true);
        if (modelled.Count < 2 || dependence.Correlation is not null)
        {
            yield break;
        }

        if (dependence.Matrix is { } matrix)
        {
            if (modelled.Except(matrix.Lines).ToList() is { Count: > 0 } absent)
            {
                yield return $"The correlation matrix lacks {string.Join(", ", absent.Take(5))}. Extend it under Assumptions, "
                    + "or give one correlation here in its place.";
            }

            yield break;
        }

        // The regulation's matrices join the segments within health and within non-life, and not the two.
        var segments = modelled.Select(name => settings.For(name).Basis.Segment).OfType<Segment>().Distinct();
        if (segments.CountBy(segment => SegmentParameters.At(segment, null).IsHealth).All(module => module.Value == 1))
        {
            yield return "These segments give no diversification, since no two differ within non-life or within health. "
                + "Give one correlation between the lines, or 1 to add them up undiversified.";
        }
    }

    private static IEnumerable<string> Unvalued(
        Store store, SetUpSheet sheet, Settings settings, SetUpLine line, LineAnswers answers, CancellationToken cancellation)
    {
        if (line.Data is null || answers.Remedy == ThinLineRemedy.Later || line.FallsBack)
        {
            return [];
        }

        if (answers.Remedy == ThinLineRemedy.StandardFormula)
        {
            return line.CaseReserves > 0 || IsBooked(store, settings, line.Name, sheet.Date!.Value)
                ? []
                : [$"{line.Name}: the standard formula needs its booked reserve. Give it, even if it is zero."];
        }

        var parts = sheet.Lines.Where(other => other.Data is not null && settings.HostsOf(other.Name).Contains(line.Name))
            .Prepend(line).Select(part => (part.Name, part.Data!)).ToList();
        var sum = parts.Count == 1 ? Outcome.Of(line.Data) : MergedData.Sum(settings, parts);
        var refusal = sum.IsRefused
            ? string.Join(' ', sum.Notices.Where(notice => notice.Severity == Severity.Error).Select(notice => notice.Message))
            : new LineTrial(settings, line.Name, sum.Value, cancellation).Refusal;
        var merged = parts.Count == 1 ? "" : $", with {string.Join(" and ", parts.Skip(1).Select(part => part.Name))} merged in,";
        return refusal is null ? [] : [$"{line.Name}{merged} could not be valued with these choices. {refusal}"];
    }

    private static bool IsBooked(Store store, Settings settings, string line, DateOnly date) =>
        settings.BookedSource is not null
        || BookedFigure.Configured(settings.Company.Lines.GetValueOrDefault(line), date) is not null
        || store.Read(BookedImport.Stored).Keys.Any(key => key.Line == settings.OriginalName(line) && key.Date <= date);

    private IEnumerable<string> Obstacles(SetUpSheet sheet, DateOnly date)
    {
        if (BasedOn != sheet.Configuration.Version || !sheet.Lines.All(line => Lines.ContainsKey(line.Name)))
        {
            yield return "The lines or their assumptions have changed since this page was shown. Check it, and save again.";
        }

        // A version is a whole configuration, so one dated earlier would undo the later one's judgements from then on.
        if (sheet.Settings.EffectiveFrom > date)
        {
            yield return $"Version {sheet.Configuration.Version} of the assumptions takes effect from "
                + $"{sheet.Settings.EffectiveFrom:O}, after the newest data. Import that date's claims first.";
        }
    }

    private IEnumerable<string> Gaps()
    {
        if (Name is null)
        {
            yield return "Give the company's name.";
        }

        if (Currency is null || Unit is null)
        {
            yield return "Give the currency and the unit in which the total is to be reported.";
        }
    }

    private LineAnswers Completed(LineAnswers line, SetUpSheet sheet) => line with
    {
        Currency = line.Currency ?? (sheet.FollowsTotal(nameof(LineBasis.Currency)) ? Currency : null),
        Unit = line.Unit ?? (sheet.FollowsTotal(nameof(LineBasis.Unit)) ? Unit : null),
    };

    private CompanyAssumptions Applied(CompanyAssumptions company, DateOnly date)
    {
        if (company.Currency != Currency && company.ExchangeRates.Count > 0)
        {
            throw new BadInputException(
                $"The stored exchange rates are to {company.Currency}. Change them and the total's currency under Assumptions.");
        }

        var given = Rates.Where(rate => rate.Key != Currency)
            .Select(rate => new ExchangeRate { Currency = rate.Key, Date = date, Rate = rate.Value });
        var kept = company.ExchangeRates.Where(rate => !(rate.Date == date && Rates.ContainsKey(rate.Currency)));
        return company with
        {
            Name = Name,
            Currency = Currency,
            Unit = Unit,
            ExchangeRates = [.. kept, .. given],
            Dependence = Correlation is { } one
                ? company.Dependence.WithOne(one)
                : company.Dependence with { Correlation = null },
        };
    }
}
