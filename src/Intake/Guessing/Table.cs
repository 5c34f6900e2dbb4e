using ReserveRisk.Claims;
using ReserveRisk.Intake.Layouts;
using ReserveRisk.Intake.Roles;
using ReserveRisk.Intake.Spelling;
using ReserveRisk.Intake.Tables;

namespace ReserveRisk.Intake.Guessing;

/// <summary>A table that was found, long or wide, with what its words and figures say that it holds.</summary>
internal sealed class Table
{
    public Table(Sheet sheet, LongHeader header, ReadOptions options)
    {
        (Sheet, Long) = (sheet, header);
        Title = header.Titles.Count > 0 ? header.Titles[0] : "";
        Range = options.Range ?? header.Corner.ToString();
        Figures = Figures.Unseen;
        Captions = [.. header.Titles, sheet.Name ?? ""];
        try
        {
            var amounts = ColumnChoice.Of(header, options).Value;
            Figures = Figures.Of(amounts.Sample);
            Captions = LongTable.CaptionsOf(amounts, header, sheet);
        }
        catch (BadInputException)
        {
            // The titles must do for now. If the table is chosen, reading it names the column that is in doubt.
        }

        Meaning = Caption.Read(Captions, Figures);
    }

    public Table(Sheet sheet, Block block, ReadOptions options)
    {
        (Sheet, Block, Title) = (sheet, block, block.Name);
        Range = WidePlace.Of(block, options with { Where = [] }).Range!;
        Run = options.Layout switch
        {
            null => Orientation.Of(block),
            Layout.Transposed => OriginsRun.Across,
            _ => OriginsRun.Down,
        };
        Figures = WideFigures.Of(block, Run, options);

        // The corner may head a column of premiums, which says nothing of the amounts beside it.
        var corner = Figures.HaveColumnBeside && block.LabelColumn >= 0 ? block.Header.Row[block.LabelColumn].Text : block.Corner;
        Captions = [block.Header.Row[block.Header.Columns[0]].Text, corner, .. block.Titles, sheet.Name ?? ""];
        Meaning = block.IsSummary
            ? new(Role.Estimates, Evidence: "since every origin fills the same columns")
            : Caption.Read(Captions, Figures);
    }

    public Sheet Sheet { get; }

    public LongHeader? Long { get; }

    public Block? Block { get; }

    public string Title { get; }

    /// <summary>Its place, as --range takes it.</summary>
    public string Range { get; }

    public OriginsRun Run { get; }

    public Figures Figures { get; }

    /// <summary>The texts that describe its amounts, the nearest first.</summary>
    public IReadOnlyList<string> Captions { get; }

    public Meaning Meaning { get; }

    /// <summary>The texts by which --value may choose it.</summary>
    public Words[] Names => field ??= [new(Block?.Corner ?? ""), new(Title), new(Sheet.Name ?? "")];

    /// <summary>
    /// The words of its titles and headings. Numbers are left out, since they move on from one file to the next.
    /// </summary>
    public string Wording => field ??= string.Join(' ', Captions.Concat(Long?.Columns.Select(column => column.Heading) ?? [])
        .SelectMany(text => new Words(text).All)
        .Where(word => !char.IsAsciiDigit(word[0]) && LabelParser.Parse($"{word} 2000") is not { Kind: LabelKind.Period })
        .Prepend(Long is null ? "wide" : "long"));

    public string Description => (Sheet.Name, Block?.HasTitle ?? Title.Length > 0) switch
    {
        (null, true) => Faults.Quote(Title),
        (null, false) => $"the table at {Range}",
        (_, true) => $"{Sheet.Form} {Faults.Quote(Title)}",
        (_, false) => Sheet.Form,
    };

    public bool HasColumn(string name) => Column.Matching(Long?.Columns ?? Block!.OtherColumns(), name).Count > 0;

    /// <summary>The options that choose it and no other.</summary>
    public string Choice => OptionText.Write(new() { Sheet = Sheet.Name, Range = Range });
}
