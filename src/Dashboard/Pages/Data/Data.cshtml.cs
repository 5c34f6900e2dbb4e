using System.Globalization;
using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Claims;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Dashboard.Forms;
using ReserveRisk.Intake;
using ReserveRisk.Intake.Tables;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Dashboard.Pages.Data;

/// <summary>The imported lines, and an upload: read and shown first, and imported only as it was shown.</summary>
[RequestSizeLimit(Uploads.MostBytesWithForm)]
[RequestFormLimits(MultipartBodyLengthLimit = Uploads.MostBytesWithForm)]
[UploadLimit]
internal sealed class DataPage(Uploads uploads) : DashboardPage
{
    private ReadOptions options = new();
    private UploadReading? reading;
    private IReadOnlyList<TablePick>? picks;
    private ClaimsImport? import;

    public SettingsForm Reading => SettingsForm.Sent("read", Request);

    /// <summary>Whether an import was made on the way here.</summary>
    [FromQuery]
    public bool Imported { get; set; }

    public Upload? Upload { get; private set; }

    public IReadOnlyList<ImportedLine>? Preview { get; private set; }

    /// <summary>The first line's triangle as it was read, if it makes one.</summary>
    public TriangleResult? Triangle { get; private set; }

    public IReadOnlyList<DataVersion> Lines { get; private set; } = [];

    public TableForm Tables => field ??= TableForm.Of(reading?.Tables ?? [], picks, import);

    public IReadOnlyList<SheetGlimpse> Sheets =>
        field ??= Upload is null ? [] : ClaimsFile.Glimpse(Upload.Path, options, HttpContext.RequestAborted);

    public IReadOnlyList<TableRead> TablesRead => field ??= [.. import?.Lines.SelectMany(line => line.Tables).Distinct() ?? []];

    public IActionResult OnPost(IFormFile? file) => InPageWords(() =>
    {
        var read = Read(file is null ? uploads.Find(Sent("upload")) : uploads.Keep(file));
        Preview = read.Preview(Store);
        Triangle =
            QuarterEnd.TriangleAt(read.Lines[0].Data, null).Value is { } dated ? TriangleResult.Of(dated.Triangle, []) : null;
        return null;
    });

    public IActionResult OnPostImport() => InPageWords(() =>
    {
        var upload = uploads.Find(Sent("upload"));
        var lines = Read(upload).Save(Store, Signer());
        uploads.Remove(upload);
        var needsSetUp = lines.Any(line => line.Change == ImportChange.New && LinesToSetUp.Contains(line.Name));
        return $"{(needsSetUp ? Links.SetUp : "/data")}?imported=true";
    });

    protected override void Load() => Lines = ImportedData.Lines(Store);

    private IActionResult InPageWords(Func<string?> action) => Act(User.IsInRole(Roles.Run), () =>
    {
        try
        {
            return action();
        }
        catch (BadInputException refusal)
        {
            throw new BadInputException([.. refusal.Faults.Select(OptionWords.Of)]);
        }
    });

    private ClaimsImport Read(Upload upload)
    {
        Upload = upload;
        options = Reading.Apply(new ReadOptions { FileName = upload.FileName }, ReadOptions.Definition.Settings);
        reading = new(upload.Path, options, Sent("line"), HttpContext.RequestAborted);
        picks = TableForm.Sent(Request.Form, upload, reading.NamesPlace);
        var ledger = LedgerTotal();
        import = reading.Read(Store, picks);
        return import with { LedgerTotal = ledger, Replaces = Sent("replace") is not null, IsUpload = true };
    }

    private decimal? LedgerTotal()
    {
        if (Sent("controlTotal") is not { } text)
        {
            return null;
        }

        return decimal.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var amount)
            ? amount
            : throw new BadInputException("The ledger's total must be a plain number, such as 4210388.15.");
    }
}
