using Microsoft.AspNetCore.Html;
using Microsoft.AspNetCore.Mvc.Rendering;

namespace ReserveRisk.Dashboard.Display;

/// <summary>Small pieces of HTML. Content that is not itself markup is always encoded.</summary>
internal static class Markup
{
    public static TagBuilder Tag(string name, string? style, params IEnumerable<object?> content)
    {
        var tag = new TagBuilder(name);
        if (!string.IsNullOrEmpty(style))
        {
            tag.AddCssClass(style);
        }

        foreach (var part in content)
        {
            _ = part is IHtmlContent markup ? tag.InnerHtml.AppendHtml(markup) : tag.InnerHtml.Append($"{part}");
        }

        return tag;
    }

    public static TagBuilder With(this TagBuilder tag, string attribute, string value)
    {
        tag.Attributes[attribute] = value;
        return tag;
    }

    public static TagBuilder Anchor(string address, string text) => Tag("a", null, text).With("href", address);

    /// <summary>A list's options: each choice by its name, after a blank one if that is given words.</summary>
    public static IHtmlContent Choices<T>(T? chosen, string? blank = null)
        where T : struct, Enum =>
        Options($"{chosen}", [
            .. blank is null ? [] : new[] { ("", blank) }, .. Enum.GetValues<T>().Select(each => ($"{each}", Show.Words(each)))]);

    public static IHtmlContent Options(string? chosen, params IEnumerable<(string Value, string Text)> options) =>
        options.Aggregate<(string Value, string Text), IHtmlContentBuilder>(new HtmlContentBuilder(), (all, each) =>
        {
            var option = Tag("option", null, each.Text).With("value", each.Value);
            return all.AppendHtml(each.Value == chosen ? option.With("selected", "selected") : option);
        });

    /// <summary>A headline figure, within a description list.</summary>
    public static TagBuilder Stat(string label, object value, object? note = null) =>
        Tag("div", null, Tag("dt", null, label), Tag("dd", "value", value), note is null ? null : Tag("dd", "note", note));

    /// <summary>A term and its value, within a description list.</summary>
    public static TagBuilder Fact(string label, params IEnumerable<object?> value) =>
        Tag("div", null, Tag("dt", null, label), Tag("dd", null, value));
}
