using System.Data.Common;
using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.Documents;
using ReserveRisk.Persistence.Runs;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;
using ReserveRisk.Valuing.Views;

namespace ReserveRisk.Pipeline.Runs;

/// <summary>
/// A run's stored inputs, and the one way from them to its results: for its own jobs, for <c>replay</c>, and for any revaluation.
/// Nothing here reads a source or today's configuration.
/// </summary>
internal sealed record FrozenRun(Store Store, Run Run, Settings Configuration, RunSettings Settings)
{
    // Empty unless the run is seen under another's names. From the name in the record to the name that it is seen under.
    private Dictionary<string, string> NewNames { get; init; } = [];

    /// <summary>The company's assumptions, with the curves that the run took in the place of any folders.</summary>
    public CompanyAssumptions Company => Configuration.Company.WithFoldersAs(Store.Read(db => RunCurves.Frozen(db, Run.Id)));

    /// <exception cref="BadInputException">There is no such run.</exception>
    public static FrozenRun Load(Store store, long id) => store.Read(db =>
    {
        var run = Find(db, id);
        return new FrozenRun(
            store, run, Configurations.Read(db, run.ConfigurationHash),
            ResultJson.FromBytes<RunSettings>(db.ReadDocument(run.SettingsHash)));
    });

    /// <exception cref="BadInputException">There is no such run.</exception>
    public static Run Find(DbConnection db, long id) =>
        db.FindRun(id) ?? throw new BadInputException($"There is no run {id}. `reserverisk history --all` lists the runs.");

    /// <summary>This run with its lines named as another names them, so that the two can be set side by side.</summary>
    public FrozenRun NamedAs(FrozenRun other)
    {
        var names = Configuration.NamesIn(other.Configuration);
        return this with { Configuration = Configuration.Renamed(names), NewNames = names };
    }

    /// <summary>The name under which a line of the record is seen.</summary>
    public string NameOf(string recorded) => NewNames.GetValueOrDefault(recorded, recorded);

    /// <summary>A stored result, under the name that it is seen by.</summary>
    public LineResult Named(LineResult stored) => NewNames.TryGetValue(stored.Name, out var name)
        ? stored with { Name = name, Basis = stored.Basis with { OriginalName = Configuration.OriginalName(name) } }
        : stored;

    /// <summary>The line's snapshot, or a refusal if the run found no data for it.</summary>
    public Outcome<ClaimsData> Snapshot(string line) => Store.Read(db =>
    {
        var snapshot = db.FindSnapshot(Run.Id, Recorded(line)).OrDamaged($"the snapshot of line {line} in run {Run.Id}");
        var notices = ResultJson.FromBytes<Notice[]>(db.ReadDocument(snapshot.NoticesHash));
        return snapshot.DataHash is null
            ? Outcome.Refused<ClaimsData>(notices)
            : Outcome.Of(StoredClaims.Load(db, snapshot.DataHash), notices);
    });

    /// <summary>
    /// All that went into the line's result, down to its samplers once it has one. Change a part of it with <c>with</c> to
    /// see what that part is worth.
    /// </summary>
    public LineRequest Request(string line, ClaimsData data) => new(line, data, Run.ValuationDate)
    {
        Basis = Configuration.For(line).Basis,
        Assumptions = Configuration.For(line).Assumptions,
        Settings = Settings,
        Booked = Booked(line),
        MergedLines = MergedLines(line),
        NeedsRunOff = Configuration.Company.Curves.Count > 0,
        NeedsCalibrated = true,
        SamplerVersions = Store.Read(db => RunResults.Line(db, Run.Id, Recorded(line)))?.SamplerVersions()
            ?? new Dictionary<Method, int>(),
    };

    /// <summary>The line and those merged into it that had begun. None if the run lacks the line.</summary>
    public IReadOnlyList<FrozenPart> PartsOf(string line) =>
    [
        .. Store.Read(db => FrozenPart.All(db, Run.Id, Recorded(line))).Where((part, place) => place == 0 || !part.HasNotBegun)
            .Select(part => part with { Name = NameOf(part.Name) }),
    ];

    /// <summary>The own claims of one of a line's parts; null if it had none.</summary>
    public ClaimsData? ClaimsOf(string line, string part) => Store.Read(db => FrozenPart.All(db, Run.Id, Recorded(line))
        .Single(each => each.Name == Recorded(part)).Load(db, Run.Id, Recorded(line)));

    /// <summary>The booked reserve that the run took for the line, if any.</summary>
    public BookedFigure? Booked(string line) =>
        Store.Read(db => LineBooking.Frozen(db, Run, Configuration, line, Recorded(line))).Reserve;

    public ValuedLine Value(string line, int? threads, CancellationToken cancellation)
    {
        var snapshot = Snapshot(line);
        if (snapshot.IsRefused)
        {
            return new(LineValuation.Unvalued(line, Configuration.For(line).Basis, Run.ValuationDate, snapshot.Notices), []);
        }

        var request = Request(line, snapshot.Value) with { Notices = snapshot.Notices, Threads = threads };
        return LineValuation.Value(request, null, cancellation).WithViews(request, Company, cancellation);
    }

    /// <summary>Totals the lines' results.</summary>
    /// <param name="lines">In ordinal order of name.</param>
    /// <param name="loadPaths">Gives a simulated line's official vectors.</param>
    /// <param name="threads">The most threads to use.</param>
    /// <param name="cancellation">Stops the work.</param>
    public ClosedTotal Close(
        IEnumerable<LineResult> lines, Func<LineResult, SimulatedPaths> loadPaths, int? threads,
        CancellationToken cancellation) =>
        CompanyValuation.Close(Closing(lines, loadPaths, threads, cancellation), cancellation);

    /// <summary>All that goes into the total.</summary>
    public ClosingRequest Closing(
        IEnumerable<LineResult> lines, Func<LineResult, SimulatedPaths> loadPaths, int? threads, CancellationToken cancellation)
    {
        ClosingLine Of(LineResult line) =>
            new(line, Configuration.For(line.Name).Assumptions, () => loadPaths(line), () => Snapshot(line.Name).Value)
            {
                LoadPathsOf = method => Draw(line.Name, method, threads, cancellation),
                LoadValuation = () => LineValuation.Again(RequestOf(line.Name, threads), cancellation),
            };
        return new([.. lines.Select(Of)], Company, Settings, Run.ValuationDate) { Threads = threads };
    }

    /// <summary>Draws the first year of a method whose summary the run holds, but perhaps not its vectors.</summary>
    public SimulatedPaths Draw(string line, Method method, int? threads, CancellationToken cancellation) =>
        LineValuation.PathsOf(RequestOf(line, threads), method, cancellation);

    private LineRequest RequestOf(string line, int? threads) =>
        Request(line, Snapshot(line).OrThrow()) with { Threads = threads };

    private string[]? MergedLines(string line) => Configuration.Hosts().Contains(line)
        ? Store.Read(db => FrozenPart.OfMerged(db, Run.Id, Recorded(line)))?.Skip(1).Select(part => NameOf(part.Name)).ToArray()
        : null;

    private string Recorded(string line) => NewNames.FirstOrDefault(name => name.Value == line).Key ?? line;
}
