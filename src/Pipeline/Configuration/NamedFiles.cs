using ReserveRisk.Claims;
using ReserveRisk.Intake.Rates;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Configuration;

/// <summary>Puts the content of the files that settings name into the settings, so that a stored version stands alone.</summary>
internal static class NamedFiles
{
    /// <param name="company">The section that names the files.</param>
    /// <param name="folder">Where relative paths start.</param>
    /// <exception cref="BadInputException">A file cannot be read as a curve.</exception>
    public static CompanyAssumptions WithFilesRead(this CompanyAssumptions company, string folder) =>
        company with { Curves = [.. company.Curves.SelectMany(curve => Curves(curve, folder))] };

    /// <summary>One curve for each date in the file. Settings that name no file are returned as they are.</summary>
    /// <exception cref="BadInputException">The file cannot be read as a curve.</exception>
    public static IReadOnlyList<CurveSettings> Curves(CurveSettings settings, string folder)
    {
        if (settings.File is not { } file || settings.Rates.Count > 0)
        {
            return [settings];
        }

        return [.. CurveFile.Read(file, folder, settings.Date).Select(curve => settings with
        {
            Date = curve.Date,
            File = null,
            Source = settings.Source ?? Path.GetFileName(file),
            Rates = curve.Rates,
        })];
    }
}
