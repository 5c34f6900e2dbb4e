using ReserveRisk.Claims;

namespace ReserveRisk.Pipeline.Configuration;

/// <summary>Changes the names of lines wherever a configuration has them.</summary>
internal static class Renaming
{
    /// <summary>The name that the line's imports, its source and its random streams know it by.</summary>
    public static string OriginalName(this Settings settings, string line) => settings.For(line).Basis.OriginalName ?? line;

    /// <summary>The renamed lines alone.</summary>
    public static Dictionary<string, string> NamesByOriginal(this Settings settings) => settings.Lines
        .Where(line => line.Value.Basis.OriginalName is not null)
        .DistinctBy(line => line.Value.Basis.OriginalName)
        .ToDictionary(line => line.Value.Basis.OriginalName!, line => line.Key);

    /// <summary>From these settings' name to the other's, for each line that either has renamed.</summary>
    public static Dictionary<string, string> NamesIn(this Settings settings, Settings other)
    {
        var (here, there) = (settings.NamesByOriginal(), other.NamesByOriginal());
        return here.Keys.Union(there.Keys).DistinctBy(original => here.GetValueOrDefault(original, original)).ToDictionary(
            original => here.GetValueOrDefault(original, original), original => there.GetValueOrDefault(original, original));
    }

    /// <summary>The same lines, with the same data and random numbers, under new names.</summary>
    public static Settings Renamed(this Settings settings, IReadOnlyDictionary<string, string> newNames)
    {
        var lines = settings.Lines.ToDictionary();
        foreach (var name in newNames.Keys)
        {
            var line = settings.For(name);
            lines[name] = line with { Basis = line.Basis with { OriginalName = settings.OriginalName(name) } };
        }

        return (settings with { Lines = lines }).Respelled(name => newNames.GetValueOrDefault(name, name));
    }

    /// <exception cref="BadInputException">Two lines would have one name.</exception>
    public static Settings Respelled(this Settings settings, Func<string, string> spelling)
    {
        var (company, matrix) = (settings.Company, settings.Company.Dependence.Matrix);
        LineSettings WithHost(LineSettings line) =>
            line.Basis.MergeInto is { } host ? line with { Basis = line.Basis with { MergeInto = spelling(host) } } : line;

        return settings with
        {
            Lines = Respelled(settings.Lines, spelling).ToDictionary(line => line.Key, line => WithHost(line.Value)),
            Company = company with
            {
                Lines = Respelled(company.Lines, spelling),
                AdverseCovers =
                    [.. company.AdverseCovers.Select(cover => cover with { Lines = [.. cover.Lines.Select(spelling)] })],
                Stresses = [.. company.Stresses.Select(stress => stress with { Lines = [.. stress.Lines.Select(spelling)] })],
                Dependence = company.Dependence with
                {
                    Matrix = matrix is null ? null : matrix with { Lines = [.. matrix.Lines.Select(spelling)] },
                },
            },
        };
    }

    /// <summary>Two lines with one original name would count the same claims twice.</summary>
    public static IEnumerable<string> RenamingFaults(this Settings settings)
    {
        foreach (var alike in settings.Lines.Keys.GroupBy(settings.OriginalName).Where(alike => alike.Count() > 1))
        {
            yield return $"The lines {string.Join(" and ", alike)} are one line, first named {alike.Key}. Keep one of them.";
        }

        if (settings.OtherLines.Basis.OriginalName is not null)
        {
            yield return "otherLines cannot have an originalName. Rename a line with `reserverisk rename`.";
        }
    }

    private static Dictionary<string, T> Respelled<T>(IReadOnlyDictionary<string, T> lines, Func<string, string> spelling)
    {
        if (lines.Keys.GroupBy(spelling).FirstOrDefault(alike => alike.Count() > 1) is { } twice)
        {
            throw new BadInputException(
                $"The line {twice.Key} is named twice, in spellings that differ only in spaces or in how accents are encoded. "
                + "Keep one of them.");
        }

        return lines.ToDictionary(line => spelling(line.Key), line => line.Value);
    }
}
