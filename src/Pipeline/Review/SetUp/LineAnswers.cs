using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Review.SetUp;

/// <summary>What to do with a line that the model refuses.</summary>
internal enum ThinLineRemedy
{
    Merge,
    StandardFormula,
    Retire,

    /// <summary>Nothing for now, so a run will have no total.</summary>
    Later,
}

/// <summary>What the user says of one line. Whatever is null was left blank.</summary>
internal sealed record LineAnswers
{
    public Engine.Segment? Segment { get; init; }

    public string? Currency { get; init; }

    public double? Unit { get; init; }

    public Reinsurance? Reinsurance { get; init; }

    public bool PoolsVariances { get; init; }

    /// <summary>Of a fitted tail to add.</summary>
    public int? UltimateAge { get; init; }

    public ThinLineRemedy? Remedy { get; init; }

    /// <summary>The line to merge it into.</summary>
    public string? Host { get; init; }

    /// <summary>At the valuation date, for the standard formula.</summary>
    public double? BookedReserve { get; init; }

    /// <summary>What is yet to be said.</summary>
    public IEnumerable<string> Gaps(SetUpLine line)
    {
        if (Remedy == ThinLineRemedy.Retire)
        {
            yield break;
        }

        var isMerged = Remedy == ThinLineRemedy.Merge || line.Basis.MergeInto is not null;
        (string What, bool IsGiven)[] asked =
        [
            ("segment", Segment is not null || isMerged), ("currency", Currency is not null), ("unit", Unit is not null),
            ("reinsurance basis", Reinsurance is not null),
        ];
        if (asked.Where(each => !each.IsGiven).Select(each => each.What).ToList() is { Count: > 0 } missing)
        {
            yield return $"{line.Name}: give its {string.Join(", ", missing)}.";
        }

        if (line.NeedsRemedy && Remedy is null)
        {
            yield return $"{line.Name}: the model cannot value it. Choose what to do with it.";
        }
    }

    /// <summary>The settings with the line as these answers, which have no gap, describe it.</summary>
    public Settings AppliedTo(Settings settings, string name, DateOnly date)
    {
        var line = settings.For(name);
        var basis = line.Basis with
        {
            Segment = Segment,
            Currency = Currency,
            Unit = Unit ?? line.Basis.Unit,
            Reinsurance = Reinsurance,
            MergeInto = Remedy == ThinLineRemedy.Merge ? Host : line.Basis.MergeInto,
            LastValuationDate = Remedy == ThinLineRemedy.Retire ? date.AddDays(-1) : line.Basis.LastValuationDate,
        };
        var assumptions = line.Assumptions with
        {
            Variances = PoolsVariances ? Variances.Pooled : line.Assumptions.Variances,
            Tail = UltimateAge is null ? line.Assumptions.Tail : new() { UltimateAge = UltimateAge },
        };
        var changed = settings.WithLine(name, line with { Basis = basis, Assumptions = assumptions });
        return Remedy == ThinLineRemedy.StandardFormula
            ? changed with { Company = FallingBack(changed.Company, name, date) }
            : changed;
    }

    private CompanyAssumptions FallingBack(CompanyAssumptions company, string name, DateOnly date)
    {
        var books = (company.Lines.GetValueOrDefault(name) ?? new()) with { FallBackToStandardFormula = true };
        if (BookedReserve is { } amount)
        {
            var others = books.BookedReserves.Where(booked => booked.Date != date);
            books = books with { BookedReserves = [.. others, new() { Date = date, Amount = amount }] };
        }

        return company with { Lines = new Dictionary<string, LineBooks>(company.Lines) { [name] = books } };
    }
}
