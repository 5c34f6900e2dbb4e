using ReserveRisk.Claims;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Dashboard.Pages.Data;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Rates;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Dashboard.Forms;

/// <summary>Reads the files of one form into settings, and then deletes them. It opens only its own copies of uploads.</summary>
/// <param name="uploads">Keeps the copies.</param>
/// <param name="bases">The lines' bases, whose currencies choose among EIOPA's curves.</param>
/// <param name="line">The line that the form is about, if any.</param>
internal sealed class SentFiles(Uploads uploads, IReadOnlyList<LineBasis> bases, string? line) : IDisposable
{
    private readonly List<Upload> kept = [];

    /// <summary>The path of a private copy; null if no file was chosen.</summary>
    public string? Keep(IFormFile? file)
    {
        if (file is null)
        {
            return null;
        }

        kept.Add(uploads.Keep(file));
        return kept[^1].Path;
    }

    public CorrelationMatrix Matrix(IFormFile file) => Named(() => MatrixFile.Read(Keep(file)!));

    public IReadOnlyList<object> Rows(IFormFile file, SettingGroup columns) =>
        Named(() => RowFile.Read(Keep(file)!, columns, line));

    /// <summary>The company with each uploaded curve's rates, in the place of any of the same date and currency.</summary>
    public CompanyAssumptions WithCurvesRead(CompanyAssumptions company)
    {
        CurveSettings[] uploaded = [.. company.Curves.Where(curve => curve.File is not null)
            .Select(curve => curve with { Source = curve.Source ?? kept.Single(copy => copy.Path == curve.File).FileName })];
        if (uploaded.SelectMany(curve => curve.Faults()).ToList() is { Count: > 0 } faults)
        {
            throw new BadInputException(faults);
        }

        var read = Named(() => (company with { Curves = uploaded }).WithFilesRead(folder: "", bases).Curves);
        bool IsReplaced(CurveSettings old) => read.Any(curve =>
            curve.Date == old.Date && (curve.Currency ?? company.Currency) == (old.Currency ?? company.Currency));
        return company with { Curves = [.. company.Curves.Where(curve => curve.File is null && !IsReplaced(curve)), .. read] };
    }

    public void Dispose() => kept.ForEach(uploads.Remove);

    // A fault names the file as its user does, and not by its place on the server.
    private T Named<T>(Func<T> read)
    {
        try
        {
            return read();
        }
        catch (BadInputException refusal)
        {
            throw new BadInputException([.. refusal.Faults.Select(fault =>
                kept.Aggregate(fault, (words, copy) => words.Replace(copy.Path, copy.FileName, StringComparison.Ordinal)))]);
        }
    }
}
