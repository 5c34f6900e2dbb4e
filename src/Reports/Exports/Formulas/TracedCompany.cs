using ReserveRisk.Engine;
using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing.Capital;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Reports.Exports.Formulas;

/// <summary>A run's total with the inputs that its standard formula starts from.</summary>
/// <param name="Total">As the run stored it, with a standard formula.</param>
/// <param name="Configuration">The version that the run used.</param>
/// <param name="Date">The valuation date.</param>
/// <param name="LineSheets">By name, the lines that have a sheet of formulas.</param>
internal sealed record TracedCompany(
    TotalResult Total, Settings Configuration, DateOnly Date, IReadOnlyDictionary<string, LineSheet> LineSheets)
{
    /// <summary>Those that have lines or premium, in the regulation's order.</summary>
    public IReadOnlyList<TracedSegment> Segments()
    {
        var request = new ClosingRequest([], Configuration.Company, Configuration.Run, Date);
        List<TracedSegment> segments = [];
        foreach (var segment in Enum.GetValues<Segment>())
        {
            var (parameters, settings) = (request.Parameters(segment), request.SettingsOf(segment));
            var stored = Total.StandardFormula!.Segments.FirstOrDefault(each => each.Segment == segment);

            // A segment that has lines and no result was withheld, and its premium with it.
            var hasPremiumAlone = settings.PremiumVolume > 0 && Total.Lines.All(line => line.Segment != segment);
            if (stored is not null || hasPremiumAlone)
            {
                var div = stored?.Div ?? (parameters.AllowsGeographicalDiversification ? settings.Div : 1);
                segments.Add(new TracedSegment(parameters, stored, div, settings.PremiumVolume));
            }
        }

        return segments;
    }

    public double Correlation(TracedSegment first, TracedSegment second) => SegmentCorrelation.Between(
        first.Parameters.Segment, second.Parameters.Segment, Configuration.Company.Dependence.SegmentCorrelations);

    /// <summary>What one of a line's currency is in the company's.</summary>
    public double RateOf(string? currency) => currency is null || currency == Total.Currency
        ? 1
        : Dated.InForce(Configuration.Company.ExchangeRates.Where(given => given.Currency == currency), Date)!.Rate;
}
