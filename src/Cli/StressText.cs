using System.Globalization;
using ReserveRisk.Claims;
using ReserveRisk.Intake.Rates;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Cli;

/// <summary>Reads a stress as the command line writes it, such as <c>inflation=2%,years=3</c>.</summary>
internal static class StressText
{
    public const string Syntax =
        "Join any of these with commas: inflation=2%, years=3, factor1=0.05, tail=0.01, correlation=0.75, curve-shift=-1%, "
        + "line=NAME and name=TEXT. Repeat the option for each stress.";

    private const string Factor = "factor";

    /// <exception cref="BadInputException">A part cannot be read, or is given twice.</exception>
    public static StressSettings Read(string text)
    {
        List<(string Key, string Value)> parts = [];
        foreach (var piece in text.Split(','))
        {
            if (piece.Split('=', 2) is [var key, var value])
            {
                parts.Add((key.Trim().ToLowerInvariant(), value));
            }
            else if (parts is [.., { Key: "line" or "name" } last])
            {
                // A name may hold a comma.
                parts[^1] = (last.Key, $"{last.Value},{piece}");
            }
            else
            {
                throw Unreadable(piece);
            }
        }

        if (parts.CountBy(part => part.Key).FirstOrDefault(key => key is { Key: not "line", Value: > 1 }).Key is { } twice)
        {
            throw new BadInputException($"--stress {text} gives {twice} twice. Write a --stress for each.");
        }

        return parts.Aggregate(new StressSettings { Name = text }, (stress, part) => With(stress, part.Key, part.Value.Trim()));
    }

    private static StressSettings With(StressSettings stress, string key, string value)
    {
        double Number() => FigureFile.Number(value) ?? throw Unreadable($"{key}={value}");
        int Whole(string digits) =>
            int.TryParse(digits, CultureInfo.InvariantCulture, out var number) ? number : throw Unreadable($"{key}={value}");

        return key switch
        {
            "name" => stress with { Name = value },
            "line" => stress with { Lines = [.. stress.Lines, value] },
            "inflation" => stress with { Inflation = Number() },
            "years" => stress with { Years = Whole(value) },
            "tail" => stress with { Tail = Number() },
            "correlation" => stress with { Correlation = Number() },
            "curve-shift" => stress with { CurveShift = Number() },
            _ when key.StartsWith(Factor, StringComparison.Ordinal) => stress with
            {
                Factors = new Dictionary<int, double>(stress.Factors) { [Whole(key[Factor.Length..])] = Number() },
            },
            _ => throw Unreadable($"{key}={value}"),
        };
    }

    private static BadInputException Unreadable(string part) => new($"--stress cannot take '{part}'. {Syntax}");
}
