using System.Text.Json.Nodes;

namespace ReserveRisk.Pipeline.Jobs;

/// <summary>The Adaptive Card that a workflow of Microsoft Teams needs among a message's attachments.</summary>
internal static class TeamsCard
{
    // Teams refuses a card of over 28 KB.
    private const int MostParagraphs = 12;
    private const int LongestParagraph = 1000;

    public static bool IsWorkflow(Uri address) =>
        address.Host.EndsWith(".logic.azure.com", StringComparison.Ordinal)
        || address.Host.EndsWith(".api.powerplatform.com", StringComparison.Ordinal);

    /// <summary>The message keeps its own members, for a workflow that was built on them.</summary>
    public static void AttachTo(JsonObject message, IReadOnlyList<string> paragraphs)
    {
        List<string> shown = [.. paragraphs.Take(MostParagraphs)];
        if (paragraphs.Count > shown.Count)
        {
            shown.Add($"And {paragraphs.Count - shown.Count} more, on the dashboard.");
        }

        var card = new JsonObject
        {
            ["type"] = "AdaptiveCard",
            ["version"] = "1.2",
            ["body"] = new JsonArray([.. shown.Select(Paragraph)]),
        };
        message["type"] = "message";
        message["attachments"] = new JsonArray(new JsonObject
        {
            ["contentType"] = "application/vnd.microsoft.card.adaptive",
            ["contentUrl"] = null,
            ["content"] = card,
        });
    }

    // A TextBlock would read a line's name as Markdown. A TextRun does not.
    private static JsonObject Paragraph(string text) => new()
    {
        ["type"] = "RichTextBlock",
        ["inlines"] = new JsonArray(new JsonObject
        {
            ["type"] = "TextRun",
            ["text"] = text.Length > LongestParagraph ? $"{text[..LongestParagraph]}…" : text,
        }),
    };
}
