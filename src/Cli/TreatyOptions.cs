using System.CommandLine;
using System.Globalization;
using ReserveRisk.Claims;
using ReserveRisk.Valuing.Lines;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Cli;

/// <summary>Quota shares and covers on all of a file's origins, where a configuration gives them by date.</summary>
internal sealed class TreatyOptions
{
    // A fault in an option for every line is repeated for each.
    private const int MostFaults = 5;

    private readonly Option<string[]> quotaShares = SettingOption.Of<string[]>(
        QuotaShareSettings.Definition[nameof(QuotaShareSettings.Share)], "With no line named, it applies to each.");

    private readonly Option<string[]> covers = SettingOption.Of<string[]>(
        CoverSettings.Definition[nameof(CoverSettings.Attachment)],
        "It pays at most its limit. With no line named, it applies to the lines' sum. May be repeated.");

    private readonly Option<bool> onNetAmounts = SettingOption.Flag(CoverSettings.Definition[nameof(Treaty.OnNetAmounts)]);

    public void AddTo(Command command) => Array.ForEach<Option>([quotaShares, covers, onNetAmounts], command.Options.Add);

    /// <summary>The lines and the company with their treaties.</summary>
    /// <param name="parsed">The command line.</param>
    /// <param name="requests">The lines to value.</param>
    /// <param name="company">The company.</param>
    /// <param name="inFile">The names of all the file's lines. Options may name those that <c>--line</c> leaves out.</param>
    /// <exception cref="BadInputException">With the faults in the options.</exception>
    public (LineRequest[] Lines, CompanyAssumptions Company) Apply(
        ParseResult parsed, IReadOnlyList<LineRequest> requests, CompanyAssumptions company, IEnumerable<string> inFile)
    {
        var isOnNet = parsed.GetValue(onNetAmounts);
        var shares = ByLine(parsed, quotaShares, count: 1, "a share, such as 0.3");
        var layers = ByLine(parsed, covers, count: 2, "two amounts with no separators, such as 2300000,150000");
        string[] names = [.. requests.Select(request => request.Name)];
        if (shares.Concat(layers).Select(named => named.Key).Except([.. names, .. inFile, ""]).FirstOrDefault() is { } unknown)
        {
            throw new BadInputException($"No line is named {unknown}. The first is {names[0]}.");
        }

        if (isOnNet && shares.Count + layers.Count == 0)
        {
            throw new BadInputException($"{onNetAmounts.Name} needs {quotaShares.Name} or {covers.Name}.");
        }

        LineRequest WithTreaties(LineRequest request)
        {
            var ownShares = shares.Contains(request.Name) ? shares[request.Name] : shares[""];
            var ownLayers = names.Length == 1 ? layers[request.Name].Concat(layers[""]) : layers[request.Name];
            return request with
            {
                Assumptions = request.Assumptions with
                {
                    QuotaShares = [.. ownShares.Select(share =>
                        new QuotaShareSettings { Share = share[0], OnNetAmounts = isOnNet })],
                    AdverseCovers = [.. ownLayers.Select(layer =>
                        new CoverSettings { Attachment = layer[0], Limit = layer[1], OnNetAmounts = isOnNet })],
                },
            };
        }

        LineRequest[] lines = [.. requests.Select(WithTreaties)];
        SharedCoverSettings[] shared = names.Length == 1 ? [] : [.. layers[""].Select(layer =>
            new SharedCoverSettings { Lines = names, Attachment = layer[0], Limit = layer[1], OnNetAmounts = isOnNet })];
        var byName = lines.ToDictionary(line => line.Name, line => (line.Basis, line.Assumptions));
        return Treaty.Faults(byName, shared, isStored: false).Take(MostFaults).ToList() is { Count: > 0 } faults
            ? throw new BadInputException(faults)
            : (lines, company with { AdverseCovers = shared });
    }

    // What is given for no line is kept under the empty name. A line's name may hold '=', and no value does.
    private static ILookup<string, double[]> ByLine(ParseResult parsed, Option<string[]> option, int count, string expected)
    {
        double[] Numbers(string text)
        {
            var parts = text[(text.LastIndexOf('=') + 1)..].Split(',');
            return Array.ConvertAll(parts, part =>
                parts.Length == count && double.TryParse(part, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
                    ? number
                    : throw new BadInputException($"{option.Name} takes {expected}, not '{text}'."));
        }

        return (parsed.GetValue(option) ?? []).ToLookup(text => text[..Math.Max(0, text.LastIndexOf('='))], Numbers);
    }
}
