namespace ReserveRisk.Intake.Layouts;

/// <summary>Which column of a long table holds what.</summary>
internal sealed record LongColumns(IReadOnlyList<Column> All, LabelColumn Origin, LabelColumn Development, Column Value)
{
    public required IReadOnlyList<Column> By { get; init; }

    /// <summary>The named columns that play no part.</summary>
    public required IReadOnlyList<Column> Others { get; init; }

    /// <summary>Names for the ages, beside a column of valuation dates.</summary>
    public Column? AgeNames { get; init; }

    /// <summary>In a loss run, the column that tells one claim from another.</summary>
    public Column? Claim { get; init; }

    /// <summary>Whether a row's leading blank cells repeat the names above them.</summary>
    public bool FillsDown { get; init; }

    /// <summary>The options with every column named.</summary>
    public ReadOptions Named(ReadOptions options) => options with
    {
        OriginColumn = Name(Origin.Column, Origin.Part),
        DevelopmentColumn = Name(Development.Column, Development.Part ?? AgeNames),
        Value = Value.NameAmong(All),
        ClaimColumn = Claim?.NameAmong(All),
        FillDown = FillsDown,
    };

    /// <summary>The same by number, for a table whose headings were made up.</summary>
    public ReadOptions Numbered(ReadOptions options) => Named(options) with
    {
        OriginColumn = $"{Origin.Column.Index + 1}",
        DevelopmentColumn = $"{Development.Column.Index + 1}",
        Value = $"{Value.Index + 1}",
    };

    private string Name(Column first, Column? second) =>
        second is null ? first.NameAmong(All) : $"{first.NameAmong(All)}+{second.NameAmong(All)}";
}
