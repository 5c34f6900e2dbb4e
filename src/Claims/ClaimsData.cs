using ReserveRisk.Claims.Merging;

namespace ReserveRisk.Claims;

internal enum Measure
{
    Paid,
    Incurred,
}

/// <summary>One line's cumulative claims at the grain of their source. This is what an import stores and a run freezes.</summary>
internal sealed record ClaimsData
{
    /// <summary>Where the origins of undated data are put, so that the same arithmetic serves. It is never shown.</summary>
    public static readonly Month UndatedStart = Month.Of(2000, 1);

    public required Measure Measure { get; init; }

    /// <summary>False when the origins are only numbered, and no date was given to place them.</summary>
    public bool IsDated { get; init; } = true;

    /// <summary>The length of an origin period: 12, 6, 3 or 1.</summary>
    public required int OriginMonths { get; init; }

    /// <summary>The months between valuations, which are counted back from <see cref="LastDiagonal"/>.</summary>
    public required int StepMonths { get; init; }

    public required Month LastDiagonal { get; init; }

    /// <summary>Oldest first. A period that is absent between two others is missing.</summary>
    public required IReadOnlyList<OriginClaims> Origins { get; init; }

    /// <summary>The source's names for ages, by age in months. Empty when it gave dates.</summary>
    public IReadOnlyDictionary<int, string> AgeLabels { get; init; } = new Dictionary<int, string>();

    /// <summary>The case reserves or incurred amounts that go with these payments, if there are any.</summary>
    public OpenClaims? Open { get; init; }

    /// <summary>Set on data just read from increments, for merging it. It is no part of the stored form.</summary>
    public IncrementWindow? Increments { get; init; }

    /// <summary>The date through which the data is complete; null if it is undated.</summary>
    public DateOnly? CompleteThrough => IsDated ? LastDiagonal.LastDay : null;

    /// <summary>Paid claims from rows of cumulative amounts, one row an origin period and one cell a valuation.</summary>
    /// <param name="firstOrigin">The first day of the oldest origin period.</param>
    /// <param name="originMonths">The length of an origin period.</param>
    /// <param name="stepMonths">The months between valuations, and the age of each row's first cell.</param>
    /// <param name="rows">Oldest first; null is a missing cell.</param>
    public static ClaimsData FromCumulative(
        DateOnly firstOrigin, int originMonths, int stepMonths, IEnumerable<IEnumerable<double?>> rows)
    {
        OriginClaims[] origins = [.. rows.Select((row, index) =>
        {
            var start = Month.Of(firstOrigin) + (index * originMonths);
                    Balance[] cells =
                    [
                        .. row.Select((amount, age) => new Balance(start + (((age + 1) * stepMonths) - 1), (decimal?)amount)),
                    ];
            return OriginClaims.Of(start.PeriodName(originMonths), start, cells[^1].From, cells);
        })];
        return new()
        {
            Measure = Measure.Paid,
            OriginMonths = originMonths,
            StepMonths = stepMonths,
            LastDiagonal = origins.Max(origin => origin.Through),
            Origins = origins,
        };
    }

    public static ClaimsData FromBytes(byte[] bytes) => ClaimsJson.Read(bytes);

    /// <summary>Canonical, readable JSON: the form that is stored and hashed.</summary>
    public byte[] ToBytes() => ClaimsJson.Write(this);

    /// <summary>
    /// Whether the data has a diagonal at the date. Annual figures have none at 30 June, however late they run.
    /// </summary>
    public bool HasDiagonalAt(DateOnly date) => IsDated && Month.Of(date).LastDay == date && HasDiagonalAt(Month.Of(date));

    public bool HasDiagonalAt(Month month) =>
        IsValuation(month) && Origins.Any(origin => origin.Start <= month && origin.At(month) is not null);

    public bool IsValuation(Month month) => month <= LastDiagonal && (LastDiagonal - month) % StepMonths == 0;

    /// <summary>The last of the data's valuations that falls in or before the month.</summary>
    public Month ValuationBy(Month month) =>
        month >= LastDiagonal ? LastDiagonal : LastDiagonal - ((LastDiagonal - month + StepMonths - 1) / StepMonths * StepMonths);

    /// <summary>What was known at the date: no later payment, and no later origin.</summary>
    public ClaimsData AsOf(DateOnly date)
    {
        var last = ValuationBy(Month.EndedBy(date));
        var open = Open?.With(amounts => amounts.AsOf(date));
        if (!IsDated || last == LastDiagonal)
        {
            return open == Open ? this : this with { Open = open };
        }

        OriginClaims[] origins = [.. Origins
            .Where(origin => origin.Start <= last)
            .Select(origin => OriginClaims.Of(origin.Label, origin.Start, Month.Min(origin.Through, last), origin.Changes))];

        // That there were accidents in the last months may be known only from later payments.
        origins = OriginMonths == 1 ? origins[..(Array.FindLastIndex(origins, origin => origin.Changes.Count > 0) + 1)] : origins;
        var oldest = origins.Length == 0 ? 0 : last - origins[0].Start + 1;
        return new()
        {
            Measure = Measure,
            OriginMonths = OriginMonths,
            StepMonths = StepMonths,
            LastDiagonal = last,
            Origins = origins,
            AgeLabels = AgeLabels.Where(age => age.Key <= oldest).ToDictionary(),
            Increments = Increments,
            Open = open,
        };
    }

    /// <summary>This stored data with a later import laid over it.</summary>
    /// <exception cref="BadInputException">The two cannot be joined without a guess.</exception>
    public MergedClaims Merge(ClaimsData import) =>
        (Open ?? import.Open) is null ? ClaimsMerge.Merge(this, import) : OpenClaimsMerge.Merge(this, import);

    /// <summary>The cells that the earlier version had, and that have another amount here.</summary>
    public IReadOnlyList<RestatedCell> RestatedSince(ClaimsData earlier)
    {
        var cells = Restatement.Between(earlier, this);
        if (Open is not { } open || earlier.Open?.AreCaseReserves != open.AreCaseReserves)
        {
            return cells;
        }

        var ofOpenClaims = Restatement.Between(earlier.Open!.Amounts, open.Amounts);
        return [.. cells, .. ofOpenClaims.Select(cell => cell with { Origin = $"{open.Name} of {cell.Origin}" })];
    }

    /// <summary>The periods whose amounts add up to the line's claims in a measure.</summary>
    public IEnumerable<OriginClaims> PartsOf(Measure measure)
    {
        if (measure == Measure.Paid || Open is not { } open)
        {
            return Origins;
        }

        return open.AreCaseReserves ? Origins.Concat(open.Amounts.Origins) : open.Amounts.Origins;
    }
}
