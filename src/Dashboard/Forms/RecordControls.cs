using System.Collections;
using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Mvc.Rendering;
using ReserveRisk.Claims.Definitions;
using ReserveRisk.Dashboard.Display;
using ReserveRisk.Engine;
using ReserveRisk.Valuing.Settings;
using static ReserveRisk.Dashboard.Display.Markup;

namespace ReserveRisk.Dashboard.Forms;

/// <summary>
/// The controls of a settings record and of all that it holds, made from their definitions. A control's name and id are its
/// path. <see cref="RecordReader"/> reads what they send.
/// </summary>
/// <param name="sent">What a refused form held, which is shown in place of the record's values.</param>
/// <param name="lines">The lines that a setting may name.</param>
internal sealed class RecordControls(SentFields sent, IReadOnlyList<string> lines)
{
    private const int MostRowsOpen = 6;

    /// <summary>The single values side by side, and then a part that unfolds for each of the others.</summary>
    public IHtmlContent Of(SettingGroup group, string prefix, object? record) => Of(group, prefix, record, hasHelp: true);

    /// <summary>The controls of one setting, without a heading.</summary>
    public IHtmlContent Of(Setting setting, string prefix, object? record) => IsSmall(setting, record)
        ? Tag("div", "settings", Small(setting, prefix, record, hasHelp: true))
        : Large(setting, SettingsForm.FieldOf(prefix, setting), setting.ValueIn(record), hasHelp: true);

    /// <summary>The label and the box or list of a setting with one value.</summary>
    public TagBuilder Value(Setting setting, string prefix, object? record)
    {
        var text = sent.Text(SettingsForm.FieldOf(prefix, setting)) ?? SettingText.Write(setting.ValueIn(record));
        if (setting.Placeholder == "LINE")
        {
            var names = lines.Union([text]).Where(name => name.Length > 0).Select(name => (name, name));
            var list = Tag("select", null, Options(text, names.Prepend(("", "None"))));
            return Tag("label", null, setting.Label, " ", list.With("name", SettingsForm.FieldOf(prefix, setting)));
        }

        return SettingsForm.Holding(prefix, _ => text, isNew: record is null).Control(setting, note: "");
    }

    public static TagBuilder Input(string type, string field, string? value = null) =>
        new TagBuilder("input") { TagRenderMode = TagRenderMode.StartTag }
            .With("type", type).With("name", field).With("value", value ?? "");

    public static TagBuilder Upload(string field, string label, string help) =>
        Tag("div", "setting wide", Tag("label", null, label, " ", Input("file", field)), Tag("small", null, help));

    private static bool IsSmall(Setting setting, object? record) => setting.Kind(setting.ValueIn(record))
        is ControlKind.Value or ControlKind.Ticks or ControlKind.Rates or ControlKind.File or ControlKind.Withheld;

    // A stored curve holds its rates or a folder, so the ways to give a new one would only be refused.
    private static bool IsOffered(Setting setting, object? record) => (record, setting.Name) switch
    {
        (CurveSettings, nameof(CurveSettings.File)) => false,
        (CurveSettings curve, nameof(CurveSettings.Rates)) => curve.Folder is null,
        (CurveSettings curve, nameof(CurveSettings.Folder) or nameof(CurveSettings.Name)
            or nameof(CurveSettings.VolatilityAdjustment)) => curve.Folder is not null,
        (LineBasis basis, nameof(LineBasis.OriginalName)) => basis.OriginalName is not null,
        _ => setting.Kind(setting.ValueIn(record)) != ControlKind.Elsewhere,
    };

    private static bool CanRemove(Setting setting, object? held) =>
        held is not null && !setting.IsSection && !OperatorSettings.IsSource(setting) && !held.Equals(setting.Parts!.Usual);

    private static TagBuilder Tick(string field, string value, string text, bool isTicked)
    {
        var box = Input("checkbox", field, value);
        return Tag("label", "tick", isTicked ? box.With("checked", "checked") : box, text);
    }

    private static TagBuilder Withheld(Setting setting, object? held) => Tag(
        "div", null, Tag("b", null, setting.Label), Tag("p", "written", held is null ? "None" : SettingText.Write(held)));

    private static string Help(Setting setting, object? held)
    {
        var rule = setting == OperatorSettings.RunSize
            ? OperatorSettings.RunSizeRule((long)held!)
            : OperatorSettings.WhyWithheld(setting, held);
        return $"{BrowserWords.Help(setting)} {rule}".TrimEnd();
    }

    private HtmlContentBuilder Of(SettingGroup group, string prefix, object? record, bool hasHelp)
    {
        var offered = group.Settings.Where(setting => IsOffered(setting, record)).ToList();

        // A range of dates is no more than its two boxes, so it stands among the single values.
        var beside = offered.FindAll(setting => IsSmall(setting, record) || setting.Parts == Exclusion.Range);
        var html = new HtmlContentBuilder();
        html.AppendHtml(Tag("div", "settings", beside.Select(setting => Small(setting, prefix, record, hasHelp))));
        foreach (var setting in offered.Except(beside))
        {
            html.AppendHtml(Folded(setting, SettingsForm.FieldOf(prefix, setting), setting.ValueIn(record), hasHelp));
        }

        return html;
    }

    private TagBuilder Small(Setting setting, string prefix, object? record, bool hasHelp)
    {
        var (field, held) = (SettingsForm.FieldOf(prefix, setting), setting.ValueIn(record));
        var kind = setting.Kind(held);
        var control = kind switch
        {
            ControlKind.Value => Value(setting, prefix, record),
            ControlKind.Ticks => Ticks(setting, field, held),
            ControlKind.Rates => RatesText.Control(setting, field, sent, (IReadOnlyList<SpotRate>?)held ?? []),
            ControlKind.File => Tag("label", null, setting.Label, " ", Input("file", field)),
            ControlKind.Withheld => Withheld(setting, held),
            _ => Tag("fieldset", "range", [
                Tag("legend", null, setting.Label), .. setting.Parts!.Settings.Select(part => Value(part, field, held))]),
        };
        var style = kind switch
        {
            ControlKind.Value or ControlKind.Rates => "setting",
            ControlKind.Withheld => "setting wide withheld",
            _ => "setting wide",
        };
        var help = hasHelp || kind == ControlKind.Withheld ? Tag("small", null, Help(setting, held)) : null;
        return Tag("div", style, control, help).With("id", field);
    }

    private TagBuilder Folded(Setting setting, string field, object? held, bool hasHelp)
    {
        var state = held switch
        {
            ICollection { Count: > 0 } items => $"{items.Count}",
            null or ICollection => null,
            _ => setting.IsSection || Equals(held, setting.Parts!.Usual) ? null : "Set",
        };
        var summary = Tag("summary", null, setting.Label, " ", state is null ? null : Tag("span", "badge", state));
        var content = Tag("div", "unfolded", Tag("p", "aside", Help(setting, held)), Large(setting, field, held, hasHelp));
        var part = Tag("details", "part", summary, content.With("id", field));
        return setting.Type == typeof(TailSettings) ? part.With("open", "open") : part;
    }

    private IHtmlContent Large(Setting setting, string field, object? held, bool hasHelp) => setting.Kind(held) switch
    {
        ControlKind.Tail => TailForm.Shown((TailSettings?)held, sent).Controls(),
        ControlKind.Matrix => new MatrixGrid(field, (CorrelationMatrix?)held, lines).Controls(sent, RemoveBox(field)),
        ControlKind.Rows => Rows(setting, field, RecordReader.Items(held)),
        ControlKind.Entries => Entries(setting, field, (IDictionary?)held),
        _ => Of(setting.Parts!, field, held, hasHelp).AppendHtml(CanRemove(setting, held) ? RemoveBox(field) : HtmlString.Empty),
    };

    private TagBuilder RemoveBox(string field) => Tick($"{field}.{SentFields.Remove}", "true", "Remove", sent.Removes(field));

    private TagBuilder Ticks(Setting setting, string field, object? held)
    {
        string[] chosen = [.. RecordReader.Items(held).Select(SettingText.Write)];
        var item = setting.Type.GenericTypeArguments[0];
        var choices = item.IsEnum ? ChoiceWords.Of(item) : [.. lines.Union(chosen).Select(line => (line, line))];
        var ticked = sent.Has(field) ? sent.Ticked(field) : chosen;

        // A browser sends nothing for a box with no tick, so the hidden field says that the boxes were there.
        return Tag("fieldset", "ticks", [
            Tag("legend", null, setting.Label),
            Input("hidden", field),
            .. choices.Select(choice => Tick(field, choice.Value, choice.Text, ticked.Contains(choice.Value)))]);
    }

    private IHtmlContent Rows(Setting setting, string field, object[] records)
    {
        var rows = List(field, records.Length, (row, path, hasHelp) =>
            Of(setting.Parts!, path, records.ElementAtOrDefault(row), hasHelp));
        if (!setting.TakesTable())
        {
            return rows;
        }

        var help = $"A text file or a workbook, headed {RowFile.Headings(setting.Parts!)}. Its rows join those above, and "
            + "replace any of the same date.";
        if (setting.Group != CompanyAssumptions.Definition)
        {
            help += " With a column headed Line, only this line's rows are taken.";
        }

        return rows.AppendHtml(Tag("div", "settings", Upload($"{field}.{SentFields.Upload}", "Or from a file", help)));
    }

    private IHtmlContentBuilder Entries(Setting setting, string field, IDictionary? entries)
    {
        var keys = RecordReader.Items(entries?.Keys);
        return List(field, keys.Length, (row, path, hasHelp) =>
        {
            var key = keys.ElementAtOrDefault(row);
            var value = key is null ? null : entries![key];
            var keyControl = Plain(setting.KeyLabel!, $"{path}.{SentFields.Key}", setting.Type.GenericTypeArguments[0], key);
            return setting.Parts is { } parts
                ? new HtmlContentBuilder().AppendHtml(Tag("div", "settings", keyControl))
                    .AppendHtml(Of(parts, path, value, hasHelp))
                : Tag("div", "settings", keyControl, Plain(setting.Label, $"{path}.{SentFields.Value}", typeof(double), value));
        });
    }

    private TagBuilder Plain(string label, string field, Type type, object? held)
    {
        var text = sent.Text(field) ?? SettingText.Write(held);
        var control = type.IsEnum
            ? Tag("select", null, Options(text, ChoiceWords.Of(type).Prepend(("", "Choose")))).With("name", field)
            : Input("number", field, text).With("step", "any");
        return Tag("div", "setting", Tag("label", null, label, " ", control));
    }

    /// <summary>The rows that are held, those that a refused form added, and a blank one, which alone has the help.</summary>
    private IHtmlContentBuilder List(string field, int count, Func<int, string, bool, IHtmlContent> controlsOf)
    {
        TagBuilder Row(int row, bool hasHelp) => Tag(
            "div", "row", controlsOf(row, $"{field}.{row}", hasHelp), row < count ? RemoveBox($"{field}.{row}") : null);

        var added = sent.NewRows(field, count);
        var next = added.Count > 0 ? added[^1] + 1 : count;
        var held = Tag("div", "rows", Enumerable.Range(0, count).Select(row => Row(row, hasHelp: false)));
        var blank = Row(next, hasHelp: true).With("data-list", field).With("data-row", $"{next}");
        return new HtmlContentBuilder()
            .AppendHtml(count > MostRowsOpen ? Tag("details", null, Tag("summary", null, $"The {count} so far"), held) : held)
            .AppendHtml(Tag("div", "rows", [.. added.Select(row => Row(row, hasHelp: false)), blank]));
    }
}
