using System.Data.Common;
using ReserveRisk.Intake;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.History;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.SetUp;

/// <summary>What stands between the imported lines and a diversified total in one money, with a proposal for each gap.</summary>
/// <param name="Configuration">The newest version, which set-up changes.</param>
/// <param name="Date">The date to value next: the last through which some line is complete. Null before any import.</param>
/// <param name="Lines">Those that lack something come first. No more than <see cref="MostLines"/> are listed.</param>
/// <param name="Unlisted">The names of the others.</param>
internal sealed record SetUpSheet(
    VersionedSettings Configuration, DateOnly? Date, IReadOnlyList<SetUpLine> Lines, IReadOnlyList<string> Unlisted)
{
    public const int MostLines = 50;

    public Settings Settings => Configuration.Settings;

    /// <summary>Whether an earlier date has been valued. Its runs must keep the assumptions that they had.</summary>
    public bool FollowsEarlierRuns { get; private init; }

    /// <summary>Null if the company has its name, or no title gives one.</summary>
    public Proposal? NameProposal =>
        Settings.Company.Name is null ? Proposal.ForCompany(Lines.SelectMany(line => line.Titles)) : null;

    /// <summary>The total's currency: as configured, or else the lines' one currency.</summary>
    public string? Currency =>
        Settings.Company.Currency ?? (Starting(nameof(LineBasis.Currency)) is [string only] ? only : null);

    /// <summary>The total's unit: as configured, or else the lines' smallest.</summary>
    public double? Unit => Settings.Company.Unit ?? Starting(nameof(LineBasis.Unit)).Cast<double?>().Min();

    /// <summary>The lines that lack a segment, a currency or a reinsurance basis. It values nothing, so is quick.</summary>
    public static IReadOnlyList<string> Lacking(Store store) => store.Read<IReadOnlyList<string>>(db =>
    {
        var settings = Configurations.Newest(db).Settings;
        var names = InUse(settings, db.LatestData()).Select(line => line.Name);
        return [.. names.Where(name => SetUpLine.Lacks(settings.For(name).Basis))];
    });

    public static SetUpSheet Read(Store store, CancellationToken cancellation)
    {
        var sheet = store.Read(Untried);
        return sheet with { Lines = [.. sheet.Lines.Select(line => line.Tried(sheet.Settings, cancellation))] };
    }

    /// <summary>
    /// Whether a line that leaves its currency or unit blank takes the total's. That is so only while nothing is known of any,
    /// since the total's is otherwise filled in already, and would be a guess for the line.
    /// </summary>
    public bool FollowsTotal(string setting) => setting switch
    {
        nameof(LineBasis.Currency) => Settings.Company.Currency is null && Starting(setting).Count == 0,
        nameof(LineBasis.Unit) => Unit is null,
        _ => false,
    };

    private static DateOnly? LatestDate(IReadOnlyDictionary<string, DataVersion> imported) =>
        imported.Values.Max(data => (DateOnly?)data.CompleteThrough);

    private static IEnumerable<PlannedLine> InUse(Settings settings, IReadOnlyDictionary<string, DataVersion> imported)
    {
        var date = LatestDate(imported) ?? DateOnly.MaxValue;
        return RunPlan.AllLines(settings, imported).Where(line => !(settings.For(line.Name).Basis.LastValuationDate < date));
    }

    private static SetUpSheet Untried(DbConnection db)
    {
        var (configuration, imported) = (Configurations.Newest(db), db.LatestData());
        var (settings, date) = (configuration.Settings, LatestDate(imported));
        SetUpLine Of(PlannedLine line)
        {
            var version = line.DataVersion is null ? null : imported[line.OriginalName];
            var data = version is null ? null : StoredClaims.Load(db, version.DataHash);
            return new(line.Name, settings.For(line.Name).Basis, data, version is null ? [] : TitlesOf(version));
        }

        var lines = InUse(settings, imported).OrderByDescending(line => SetUpLine.Lacks(settings.For(line.Name).Basis))
            .ThenBy(line => line.Name, StringComparer.OrdinalIgnoreCase).ToList();
        return new(configuration, date, [.. lines.Take(MostLines).Select(Of)], [.. lines.Skip(MostLines).Select(l => l.Name)])
        {
            FollowsEarlierRuns = db.AllRuns().Any(run => run.ValuationDate < date && !run.Withdrawn),
        };
    }

    private static List<Title> TitlesOf(DataVersion version) =>
    [
        .. version.Reading is null ? [] : StoredReading.Parse(version.Reading).Titles,
        new(TitlePlace.FileName, version.FileName),
    ];

    private List<object> Starting(string setting) =>
        [.. Lines.Select(line => line.Starting(setting)).OfType<object>().Distinct()];
}
