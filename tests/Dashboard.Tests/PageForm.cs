using System.Text.RegularExpressions;

namespace ReserveRisk.Tests.Dashboard;

/// <summary>What a browser would send of a form's markup, if nobody touched it.</summary>
internal static partial class PageForm
{
    /// <summary>The page's form that has a field of this name.</summary>
    public static List<(string Name, string Value)> With(string field, string page) =>
        Fields(Form().Matches(page).Single(form => form.Value.Contains($"name=\"{field}\"")).Value);

    public static List<(string Name, string Value)> Fields(string html)
    {
        List<(string, string)> fields = [];
        foreach (Match control in Control().Matches(html))
        {
            var (tag, content) = (control.Value.Split('>')[0], control.Groups["content"].Value);
            var isSent = Attribute(tag, "type") switch
            {
                "file" => false,
                "checkbox" => tag.Contains(" checked"),
                _ => Attribute(tag, "name") != "__RequestVerificationToken",
            };
            var options = content.Split("<option").Skip(1).ToList();
            var value = control.Groups["kind"].Value switch
            {
                "select" => Attribute(options.Find(option => option.Contains(" selected=")) ?? options[0], "value"),
                "textarea" => WebUtility.HtmlDecode(content).ReplaceLineEndings("\r\n"),
                _ => Attribute(tag, "value").ReplaceLineEndings(""),
            };
            fields.AddRange(isSent ? [(Attribute(tag, "name"), value)] : []);
        }

        return fields;
    }

    public static (string Name, string Value)[] Changed(
        this IEnumerable<(string Name, string Value)> fields, params (string Name, string Value)[] changes) =>
        [.. fields.ExceptBy(changes.Select(change => change.Name), field => field.Name).SelectMany(
            first => fields.Where(field => field.Name == first.Name)), .. changes];

    private static string Attribute(string tag, string name) =>
        WebUtility.HtmlDecode(Regex.Match(tag, $" {name}=\"([^\"]*)\"").Groups[1].Value);

    [GeneratedRegex("<form.*?</form>", RegexOptions.Singleline)]
    private static partial Regex Form();

    [GeneratedRegex(@"<input[^>]*>|<(?<kind>select|textarea)[^>]*>(?<content>.*?)</\k<kind>>", RegexOptions.Singleline)]
    private static partial Regex Control();
}
