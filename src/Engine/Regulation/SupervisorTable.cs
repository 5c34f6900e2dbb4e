namespace ReserveRisk.Engine;

/// <summary>
/// The reserve-risk rows of template S.26.13.01.04. All is discounted, and a loss is positive: the distribution is that of
/// minus the CDR.
/// </summary>
/// <param name="Total">All the lines. Only this column is net of the covers that several lines share.</param>
/// <param name="Segments">Each segment that has a line, and then the lines that have none.</param>
public sealed record SupervisorTable(SupervisorColumn Total, IReadOnlyList<SupervisorColumn> Segments);

/// <summary>Some lines added up, path by path.</summary>
/// <param name="Segment">Null for the total, and for the lines that have no segment.</param>
/// <param name="Lines">Their names.</param>
/// <param name="Gross">Rows R0070 to R0330; null where they are not known.</param>
/// <param name="Net">Rows R0340 to R0600.</param>
public sealed record SupervisorColumn(Segment? Segment, IReadOnlyList<string> Lines, SupervisorRows? Gross, SupervisorRows Net);

/// <summary>One half of a column, gross or net.</summary>
/// <param name="Provision">The discounted provision for claims outstanding.</param>
/// <param name="Scr">The 99.5% loss, plus the gains that the lines add back.</param>
/// <param name="Mean">The mean loss.</param>
/// <param name="Sd">Its standard deviation.</param>
/// <param name="Percentiles">The loss at each of the template's 22 levels.</param>
public sealed record SupervisorRows(double Provision, double Scr, double Mean, double Sd, IReadOnlyList<Quantile> Percentiles)
{
    private static readonly double[] Levels =
    [
        0.001, 0.005, 0.01, 0.05, 0.1, 0.2, 0.25, 0.3, 0.4, 0.5, 0.6, 0.7, 0.75, 0.8, 0.9, 0.975, 0.98, 0.985, 0.99, 0.995,
        0.997, 0.999,
    ];

    internal static SupervisorRows Of(double provision, double gainAddedBack, ReadOnlyMemory<double> cdr)
    {
        var moments = SampleMoments.Of(cdr.Span);
        var results = new OrderStatistics(cdr, moments).Quantiles([.. Levels.Select(level => Math.Round(1 - level, 3))]);
        return new SupervisorRows(
            provision,
            PathSummary.ScrOf(cdr).Scr + gainAddedBack,
            0 - moments.Mean,
            moments.Sd,
            [.. Levels.Zip(results, (level, result) => new Quantile(level, 0 - result))]);
    }
}
