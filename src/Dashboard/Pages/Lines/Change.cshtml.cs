using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Claims;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Api;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Dashboard.Forms;
using ReserveRisk.Dashboard.Hosting;
using ReserveRisk.Dashboard.Pages.Data;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Review.Revaluing;
using ReserveRisk.Pipeline.StoredData;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Dashboard.Pages.Lines;

/// <summary>The controls of one line, of the lines that are not named, or of the company. Changes go into the draft.</summary>
[RequestFormLimits(ValueCountLimit = MostFields)]
internal sealed class ChangePage(Uploads uploads) : DraftPage
{
    public const string BooksPrefix = "books";

    private const int MostFields = 20_000;

    // Whether a refused form is shown again as it was typed.
    private bool keepsSent;

    /// <summary>The run that the user came from, if any.</summary>
    [BindProperty(SupportsGet = true)]
    public long? Id { get; set; }

    /// <summary>The line; none for the company.</summary>
    [FromQuery]
    public string? Name { get; set; }

    /// <summary>Whether the page is about the lines that have no settings of their own.</summary>
    [FromQuery]
    public bool Others { get; set; }

    [BindProperty]
    public string[] Exclude { get; set; } = [];

    /// <summary>The places of stored exclusions to remove.</summary>
    [BindProperty]
    public int[] Restore { get; set; } = [];

    /// <summary>The booked reserve at the run's date, for a line that is put on the standard formula.</summary>
    [BindProperty]
    public double? Booked { get; set; }

    /// <summary>The line's name today.</summary>
    public string? LineName { get; private set; }

    /// <summary>The run that the user came from, or else the last.</summary>
    public RunSummary? Run { get; private set; }

    /// <summary>The line's result in that run, if it has one.</summary>
    public LineResult? Result { get; private set; }

    /// <summary>Null on the company's page.</summary>
    public LineSettings? Line => LineName is null ? OtherLines : Drafted.Settings.For(LineName);

    public RecordControls Controls => new(Typed, [.. LineNames.Where(name => name != LineName)]);

    /// <summary>Stands for what the form shows, so that a change is never made to other values than were seen.</summary>
    public string ShownValues => Fingerprint.Of<object?[]>(LineName is null
        ? [Drafted.Settings with { Lines = new Dictionary<string, LineSettings>(), EffectiveFrom = null }, LineNames]
        : [Line, Drafted.Settings.BooksOf(LineName), Run?.ValuationDate]);

    public string Here => Request.Path + Links.With("", ("name", LineName), ("others", Query("others")), ("id", Query("id")));

    public SentFields Typed => keepsSent ? new(Request.Form) : SentFields.None;

    /// <summary>A box for each column of the run's triangle, as the draft has it.</summary>
    public IReadOnlyList<FactorEntry> Factors =>
        Result is null ? [] : FactorEntry.Of(Store, Run!.Id, Result.Name, Line!.Assumptions.SelectedFactors);

    private LineSettings? OtherLines => Others ? Drafted.Settings.OtherLines : null;

    private bool MayChange => User.IsInRole(Roles.Run);

    public static string FieldOf(FactorEntry entry) => $"factor.{entry.FromMonths}";

    public string To(string handler) => $"{Here}{(Here.Contains('?') ? '&' : '?')}handler={handler}";

    public IActionResult OnPost() => Act(MayChange, () =>
    {
        Draft = WithForm(Draft);
        WorkOutPreview();
        return null;
    });

    public IActionResult OnPostAdd() => Act(MayChange, () =>
    {
        Draft = WithForm(Draft);
        return Links.Draft;
    });

    /// <summary>Stores the form's changes at once, and leaves the draft as it is.</summary>
    public IActionResult OnPostSave(string? reason) => Act(MayChange, () =>
    {
        var alone = WithForm(new());
        var date = Id is null ? alone.ProposedDate(Store) : Run!.ValuationDate;
        return OfferToRun(alone.Save(Store, Drafted.Newest.Version, date, reason, Signer()));
    });

    public IActionResult OnPostRename(string? newName, string? reason) => Act(MayChange, () =>
    {
        var name = newName?.Trim() ?? throw new BadInputException("Give the new name.");
        return Links.Assumptions(LineChanges.Rename(Store, Name ?? "", name, reason, Signer()).Version);
    });

    public IActionResult OnPostRetire(DateOnly? from, string? reason) => Act(MayChange, () =>
    {
        var date = from ?? throw new BadInputException("Give the first valuation date that is to leave the line out.");
        return OfferToRun(LineChanges.Retire(Store, Name ?? "", date, reason, Signer())[^1] with { EffectiveFrom = date });
    });

    protected override void Load()
    {
        base.Load();
        Run = Id is { } id ? Store.Run(id).Run : LastRun;
        if (Name is not null)
        {
            LineName = AssumptionDraft.LineCalled(Store, Name)
                ?? throw new NotFoundException($"There is no line named \"{Name}\".");
            Result = Run is null ? null : Store.Run(Run.Id).FindLine(Name);
        }
    }

    private string? Query(string key) => Request.Query.TryGetValue(key, out var value) ? $"{value}" : null;

    private AssumptionDraft WithForm(AssumptionDraft draft)
    {
        Load();
        var isAsShown = Sent("shown") is { } shown ? shown == ShownValues : Sent("basedOn") == $"{Drafted.Newest.Version}";
        if (!isAsShown)
        {
            throw new BadInputException(
                "Other values were drafted or saved meanwhile. The form now shows them, so make the change again.");
        }

        keepsSent = true;
        var before = draft.Over(Store).Settings;
        var changed = draft.With(Store, before, Edited(before), Sent("why"));
        keepsSent = false;
        return Id is not null && Run is { Official: false } ? changed with { RunDate = Run.ValuationDate } : changed;
    }

    private Settings Edited(Settings before)
    {
        using var files = new SentFiles(uploads, [.. LineNames.Select(name => before.For(name).Basis)], LineName);
        var reader = new RecordReader(Typed, files, LineNames);
        if (LineName is null)
        {
            return Others
                ? before with { OtherLines = reader.Read(LineSettings.Definition, "", before.OtherLines) }
                : reader.Read(Settings.Definition, "", before);
        }

        var line = reader.Read(LineSettings.Definition, "", before.For(LineName));
        var books = reader.Read(LineBooks.Definition, BooksPrefix, before.BooksOf(LineName));
        var assumptions = WithTriangle(line.Assumptions, before.For(LineName).Assumptions);
        return before.WithLine(LineName, line with { Assumptions = assumptions }).WithBooks(LineName, WithBooked(books));
    }

    /// <summary>Adds what was ticked and typed beside the run's triangle.</summary>
    private LineAssumptions WithTriangle(LineAssumptions assumptions, LineAssumptions shown)
    {
        if (Result is null)
        {
            return assumptions;
        }

        var reason = UserText.Optional(Sent("why"), "reason") ?? AssumptionDraft.ReasonToFollow;
        var kept = assumptions.Exclusions.Except(shown.Exclusions.Where((_, place) => Restore.Contains(place))).ToList();
        var ticked = LinkExclusions.Of(Store, Run!.Id, Result.Name, [.. Exclude.OfType<string>()], reason)
            .ExceptBy(kept.Select(old => (old.Origins, old.Payments)), each => (each.Origins, each.Payments));
        var typed = FactorEntry.Of(Store, Run.Id, Result.Name, shown.SelectedFactors)
            .Where(entry => Typed.Text(FieldOf(entry)) is { } text && text != entry.Text)
            .Select(entry => entry with { Text = Typed.Text(FieldOf(entry))! });
        return assumptions with
        {
            Exclusions = [.. kept, .. ticked],
            SelectedFactors = FactorEntry.Apply(typed, assumptions.SelectedFactors, reason),
        };
    }

    private LineBooks WithBooked(LineBooks books)
    {
        if (Booked is not { } amount || Run?.ValuationDate is not { } date)
        {
            return books;
        }

        var others = books.BookedReserves.Where(reserve => reserve.Date != date);
        return books with { BookedReserves = [.. others, new() { Date = date, Amount = amount }] };
    }
}
