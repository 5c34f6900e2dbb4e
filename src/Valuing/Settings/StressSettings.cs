using ReserveRisk.Claims.Definitions;
using ReserveRisk.Engine;

namespace ReserveRisk.Valuing.Settings;

/// <summary>A stress that the user defines. All that it sets is applied together.</summary>
internal sealed record StressSettings
{
    private const int LongestName = 200, MostStresses = 50;

    public static SettingGroup Definition { get; } = new(typeof(StressSettings),
    [
        new(nameof(Name), "Name", "What the stress is called in the results."),
        new(nameof(Lines), "Lines", "The lines whose inflation, factors or tail are moved.") { Otherwise = "every line" },
        new(nameof(Inflation), "Extra inflation", "Claims inflation a year, above what the factors already carry.")
        {
            Hint = "Write 2% as 0.02.",
            Limits = new(-0.5, 1),
        },
        new(nameof(Years), "Years of inflation", "For how many years the extra inflation lasts.")
        {
            Limits = new(1, Engine.Tail.MaxYears),
            Otherwise = "for as long as claims are paid",
        },
        new(nameof(Factors), "Added to factors", "By a factor's place in the triangle, from 1, what is added to it.")
        {
            KeyLabel = "Factor's place",
        },
        new(nameof(Tail), "Added to the tail", "What is added to the tail factor.") { Limits = new(-1, 1) },
        new(nameof(Correlation), "Correlation", "One correlation between all lines, in place of the company's.")
        {
            Limits = new(-1, 1),
        },
        new(nameof(CurveShift), "Shift in the curve", "What is added to every spot rate.")
        {
            Hint = "Write one point down as -0.01.",
            Limits = new(-0.1, 0.1),
        },
    ]);

    public required string Name { get; init; }

    public IReadOnlyList<string> Lines { get; init; } = [];

    public double? Inflation { get; init; }

    public int? Years { get; init; }

    public IReadOnlyDictionary<int, double> Factors { get; init; } = new Dictionary<int, double>();

    public double? Tail { get; init; }

    public double? Correlation { get; init; }

    public double? CurveShift { get; init; }

    public static IEnumerable<string> Faults(IReadOnlyList<StressSettings> stresses, bool hasCurve) =>
    [
        .. stresses.Count > MostStresses ? [$"There are more than {MostStresses} stresses, the limit."] : Array.Empty<string>(),
        .. stresses.CountBy(stress => stress.Name).Where(name => name.Value > 1)
            .Select(twice => $"Two stresses are named {twice.Key}. Rename one."),
        .. stresses.SelectMany(stress => stress.Faults(hasCurve).Select(fault => $"The stress {stress.Name}: {fault}")),
    ];

    public bool MovesClaims() => Inflation is not null || Factors.Count > 0 || Tail is not null;

    /// <summary>Whether it moves this line's claims.</summary>
    public bool Moves(string line) => MovesClaims() && (Lines.Count == 0 || Lines.Contains(line));

    public Stress ToStress() => new()
    {
        Inflation = Inflation is { } rate ? new(rate, Years) : null,
        FactorChanges = Factors,
        TailChange = Tail ?? 0,
    };

    private IEnumerable<string> Faults(bool hasCurve)
    {
        foreach (var fault in Definition.Faults(this).Concat(new Stress { FactorChanges = Factors }.Faults()))
        {
            yield return fault;
        }

        if (string.IsNullOrWhiteSpace(Name) || Name.Length > LongestName || Name.Any(char.IsControl))
        {
            yield return $"It needs a name of up to {LongestName} characters, on one line.";
        }

        if (!MovesClaims() && Correlation is null && CurveShift is null)
        {
            yield return "It changes nothing. Give it inflation, a factor, a tail, a correlation or a shift in the curve.";
        }

        if (Years is not null && Inflation is null)
        {
            yield return "Its years are those of extra inflation. Give the inflation too.";
        }

        if (Lines.Count > 0 && !MovesClaims())
        {
            yield return "A correlation and a curve are the whole company's. Leave its lines out.";
        }

        if (CurveShift is not null && !hasCurve)
        {
            yield return "There is no curve to shift. Give --curve FILE, or company.curves.";
        }
    }
}
