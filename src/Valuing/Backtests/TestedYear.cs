using System.Text.Json.Serialization;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Lines;

namespace ReserveRisk.Valuing.Backtests;

/// <summary>What a year brought, set against the distribution predicted at its start. A loss is negative.</summary>
internal sealed record TestedYear
{
    /// <summary>The line; null for the company.</summary>
    public required string? Name { get; init; }

    /// <summary>In a file, how many years were cut off to make the prediction. Null in a store.</summary>
    public int? Cut { get; init; }

    /// <summary>In a file with dates, the end of the year that was tested.</summary>
    public DateOnly? YearEnd { get; init; }

    /// <summary>In a file of several companies, the one whose total this is.</summary>
    public string? Company { get; init; }

    /// <summary>Valued when there is a realised CDR. Otherwise a notice says why there is none.</summary>
    public required LineStatus Status { get; init; }

    public string? Currency { get; init; }

    public double Unit { get; init; } = 1;

    /// <summary>The opening best estimate less the payments and the closing best estimate, for the same claims.</summary>
    public double? RealisedCdr { get; init; }

    /// <summary>As predicted at the year's start; null with no simulation.</summary>
    public double? Scr { get; init; }

    /// <summary>The share of the predicted CDRs below the realised one, from 0 to 1, counting ties as half.</summary>
    public double? Percentile { get; init; }

    /// <summary>Whether the loss exceeded the SCR. Null where the model saw no risk, and so made no prediction to test.</summary>
    public bool? Breach { get; init; }

    /// <summary>The part of the CDR that is expected less actual payments.</summary>
    public double? FromPayments { get; init; }

    /// <summary>The rest: the expected less the actual closing best estimate.</summary>
    public double? FromReReserving { get; init; }

    public double? BestEstimate { get; init; }

    public double? Payments { get; init; }

    public double? BestEstimateNext { get; init; }

    /// <summary>
    /// Paid past the last age of a line with no tail: a loss that the model said could not happen. It is not in the CDR.
    /// </summary>
    public double? PaymentsPastLastAge { get; init; }

    /// <summary>The closed-form standard error of the CDR; null for the company.</summary>
    public double? StandardError { get; init; }

    /// <summary>How each method fared, the official one first. Empty where <see cref="Breach"/> is null.</summary>
    public IReadOnlyList<MethodTest> Methods { get; init; } = [];

    /// <summary>The same year discounted, ceded and net; null unless the prediction had such views.</summary>
    [JsonIgnore(Condition = JsonIgnoreCondition.WhenWritingNull)]
    public IReadOnlyList<TestedView>? Views { get; init; }

    public IReadOnlyList<Notice> Notices { get; init; } = [];

    /// <summary>A line's year as the Engine holds it, from which its views are made. It is not stored.</summary>
    [JsonIgnore]
    public RealisedYear? Realised { get; init; }
}

/// <summary>Losses beyond the SCR, against the number that a sound model gives.</summary>
/// <param name="Tested">The years that had an SCR and some risk.</param>
/// <param name="Breaches">Those that lost more than their SCR.</param>
internal sealed record BreachCount(int Tested, int Breaches)
{
    private const double Level = 0.005;

    public double Expected => Level * Tested;

    public double? Rate => Tested == 0 ? null : (double)Breaches / Tested;

    /// <summary>For whoever is to sign a run after the company's SCR has been breached.</summary>
    public string Warning() => $"The company lost more than its SCR in {Breaches} of the {Tested} twelve-month periods tested.";

    public static BreachCount Of(IEnumerable<TestedYear?> years) =>
        years.Aggregate(new BreachCount(0, 0), (count, year) =>
            year?.Breach is { } breach ? new(count.Tested + 1, count.Breaches + (breach ? 1 : 0)) : count);

    /// <summary>For each view that some of the years were tested in.</summary>
    public static IEnumerable<(ViewKind View, BreachCount Count)> ByView(IEnumerable<TestedYear> years) => years
        .SelectMany(year => year.Views ?? []).Where(test => test.Breach is not null)
        .GroupBy(test => test.View, (view, tests) => (view, new BreachCount(tests.Count(), tests.Count(t => t.Breach == true))));
}
