using ReserveRisk.Claims;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Spelling;

namespace ReserveRisk.Intake.Placing;

/// <summary>The names of a table's origins and ages. They are the file's own, because exclusions refer to them.</summary>
internal sealed class CellNames
{
    private readonly Dictionary<int, string> origins = [];
    private readonly Tally tally;
    private readonly Timeline timeline;

    public CellNames(Tally tally, Timeline timeline)
    {
        (this.tally, this.timeline) = (tally, timeline);
        foreach (var (index, entry) in tally.Origins.Entries.Index())
        {
            // A day of an accident is no name for its month, and neither is a spreadsheet's serial number.
            var namesPeriod = entry.Label.Kind != LabelKind.Day
                || (entry.Label.Edge != MonthEdge.None && tally.Layout != Layout.Payments && !entry.Text.All(char.IsAsciiDigit));
            if (namesPeriod)
            {
                origins.TryAdd(timeline.Origins.Starts[index].Index, Plain(entry));
            }
        }

        foreach (var (index, entry) in timeline.HasAges ? tally.Developments.Entries.Index() : [])
        {
            Ages.TryAdd(timeline.Developments[index], Plain(entry));
        }

        foreach (var (key, name) in tally.AgeNames)
        {
            Ages.TryAdd(timeline.Valuation(key) - timeline.Start(key) + 1, name);
        }

        if (Ages.Values.Distinct().Count() < Ages.Count)
        {
            Ages.Clear();
        }
    }

    /// <summary>By age in months.</summary>
    public Dictionary<int, string> Ages { get; } = [];

    public string Origin(Month start) => origins.GetValueOrDefault(start.Index)
        ?? (timeline.Origins.IsDated ? start.PeriodName(timeline.Origins.Months) : Numbered(start));

    public string Cell(Month start, Month valuation) =>
        $"{Origin(start)}:{Ages.GetValueOrDefault(valuation - start + 1) ?? valuation.ToString()}";

    public string Conflict(Month start, Month valuation, Place other) =>
        $"there are two cumulative amounts for {Cell(start, valuation)}; the other is at {other}. Remove one or, if they are "
        + $"increments, give --incremental.{tally.ConflictAdvice}";

    /// <summary>2001.0 is how a program spelled 2001.</summary>
    private static string Plain(AxisEntry entry) =>
        entry.Label.Kind == LabelKind.Number && entry.Text.All(c => char.IsAsciiDigit(c) || c is '.' or ',')
            ? LabelParser.WithoutTrimmings(entry.Text)
            : entry.Text;

    private string Numbered(Month start) =>
        $"{tally.Origins.Entries[0].Label.Value + ((start - timeline.Origins.Starts[0]) / timeline.Origins.Months)}";
}
