using System.Globalization;
using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Claims;
using ReserveRisk.Dashboard.Access;
using ReserveRisk.Dashboard.Forms;
using ReserveRisk.Intake;
using ReserveRisk.Persistence.Inputs;
using ReserveRisk.Pipeline.Imports;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Dashboard.Pages.Data;

/// <summary>The imported lines, and an upload: read and shown first, and imported only as it was shown.</summary>
[RequestSizeLimit(Uploads.MostBytes)]
[RequestFormLimits(MultipartBodyLengthLimit = Uploads.MostBytes)]
internal sealed class DataPage(Uploads uploads) : DashboardPage
{
    public SettingsForm Reading => SettingsForm.Sent("read", Request);

    /// <summary>Whether an import was made on the way here.</summary>
    [FromQuery]
    public bool Imported { get; set; }

    public Upload? Upload { get; private set; }

    public IReadOnlyList<ImportedLine>? Preview { get; private set; }

    /// <summary>The first line's triangle as it was read, if it makes one.</summary>
    public TriangleResult? Triangle { get; private set; }

    public IReadOnlyList<DataVersion> Lines { get; private set; } = [];

    public IActionResult OnPost(IFormFile? file) => Act(User.IsInRole(Roles.Run), () =>
    {
        var import = Read(file is null ? uploads.Find(Sent("upload")) : uploads.Keep(file));
        Preview = import.Preview(Store);
        Triangle =
            QuarterEnd.TriangleAt(import.Lines[0].Data, null).Value is { } dated ? TriangleResult.Of(dated.Triangle, []) : null;
        return null;
    });

    public IActionResult OnPostImport() => Act(User.IsInRole(Roles.Run), () =>
    {
        var upload = uploads.Find(Sent("upload"));
        Read(upload).Save(Store, Signer());
        uploads.Remove(upload);
        return "/data?imported=true";
    });

    protected override void Load() => Lines = ImportedData.Lines(Store);

    private ClaimsImport Read(Upload upload)
    {
        Upload = upload;
        var ledger = LedgerTotal();
        var options = Reading.Apply(new ReadOptions { FileName = upload.FileName }, ReadOptions.Definition.Settings);
        var import = StoredReading.Read(
            upload.Path, options, Sent("line"), () => StoredReading.AllIn(Store), HttpContext.RequestAborted);
        return import with { LedgerTotal = ledger };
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
