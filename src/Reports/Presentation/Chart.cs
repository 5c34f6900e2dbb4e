using System.Text.Json.Serialization;

namespace ReserveRisk.Reports.Presentation;

internal enum Shape
{
    Bars,
    Line,
    Dashes,
    Dots,
}

/// <summary>Each medium's style sheet gives each its value.</summary>
internal enum Colour
{
    Navy,
    Teal,
    Amber,
    Plum,
    Sky,
    Olive,
    Grey,
    Red,
}

/// <param name="Name">For the legend and the table.</param>
/// <param name="Shape">How it is drawn.</param>
/// <param name="Colour">In what colour.</param>
/// <param name="Values">A null leaves a gap.</param>
internal sealed record Series(string Name, Shape Shape, Colour Colour, IReadOnlyList<double?> Values)
{
    /// <summary>Along the axis; by default one value for each of the chart's labels.</summary>
    public IReadOnlyList<double>? Positions { get; init; }

    /// <summary>Where each bar starts, if not at zero.</summary>
    public IReadOnlyList<double?>? Bases { get; init; }

    /// <summary>Half the length of each value's whisker.</summary>
    public IReadOnlyList<double?>? Errors { get; init; }

    /// <summary>What is said of each value when it is pointed at; by default its label and figure.</summary>
    public IReadOnlyList<string>? Tips { get; init; }

    /// <summary>What is written at the end of each bar.</summary>
    public IReadOnlyList<string>? Captions { get; init; }
}

/// <summary>A place on an axis, with a few words.</summary>
internal sealed record Mark(double At, string Text);

/// <summary>A chart as a reader sees it in any medium. Its JSON is what the dashboard's charts.js draws.</summary>
/// <param name="Description">What it shows, for someone who cannot see it.</param>
/// <param name="Series">What is drawn.</param>
internal sealed record Chart(string Description, IReadOnlyList<Series> Series)
{
    /// <summary>Its heading, where it does not stand under one already.</summary>
    [JsonIgnore]
    public string Title { get => field ?? Description; init; }

    /// <summary>How to read it, where the text around it does not say.</summary>
    [JsonIgnore]
    public string? Note { get; init; }

    /// <summary>The names of the positions 0, 1, 2 and so on. Without them the axis is numeric.</summary>
    public IReadOnlyList<string>? Labels { get; init; }

    /// <summary>What the labels are, to head the table.</summary>
    public string LabelHeading { get; init; } = "";

    public string? PositionTitle { get; init; }

    public string? ValueTitle { get; init; }

    public bool IsPercent { get; init; }

    /// <summary>Bars run from left to right, which leaves room for long labels.</summary>
    public bool IsSideways { get; init; }

    public bool IsHistogram { get; init; }

    public bool LogValues { get; init; }

    public bool FromZero { get; init; } = true;

    /// <summary>Lines across the axis of positions.</summary>
    public IReadOnlyList<Mark> Marks { get; init; } = [];

    /// <summary>Lines across the axis of values.</summary>
    public IReadOnlyList<double> Levels { get; init; } = [];

    /// <summary>Positions that have no figure, shaded from top to bottom so that they do not read as zero.</summary>
    public IReadOnlyList<Mark> Gaps { get; init; } = [];

    /// <summary>Makes it a waterfall: the level at which each bar joins the next.</summary>
    public IReadOnlyList<double>? Connectors { get; init; }

    [JsonIgnore]
    public Func<double?, Entry> Format { get; init; } = value => Entry.Amount(value, value);

    /// <summary>True where even a lone series must be named. Several always are.</summary>
    [JsonIgnore]
    public bool HasLegend { get; init; }

    /// <summary>True where the page has the same figures in a table beside it.</summary>
    [JsonIgnore]
    public bool HasTableBeside { get; init; }

    /// <summary>The figures, where one row for each label would not tell them.</summary>
    [JsonIgnore]
    public ReportTable? Figures { get; init; }

    [JsonIgnore]
    public bool IsNamed => HasLegend || Series.Count > 1;

    public Chart WithTips() => this with { Series = [.. Series.Select(each => each with { Tips = each.Tips ?? Tips(each) })] };

    public ReportTable AsTable() => Figures ?? TableBuilder.Of(Description, (Labels ?? []).Index())
        .Label(LabelHeading, label => label.Item)
        .FigureForEach(Series, series => series.Name, (label, series) => Format(series.Values[label.Index]));

    private string[] Tips(Series series) => [.. series.Values.Select((value, at) =>
        $"{series.Name}{(Labels is null ? "" : $", {Labels[at]}")}: {Format(value).Typeset}")];
}
