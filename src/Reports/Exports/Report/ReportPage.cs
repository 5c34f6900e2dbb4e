using System.Globalization;
using System.Net;
using System.Runtime.CompilerServices;
using System.Text;

namespace ReserveRisk.Reports.Exports.Report;

/// <summary>HTML in the making. Every value that is interpolated into it is encoded, so users' text stays text.</summary>
internal sealed class ReportPage
{
    private readonly StringBuilder html = new();

    public void Add(Fragment fragment) => html.Append(fragment.Html).Append('\n');

    /// <summary>For the product's own text alone.</summary>
    public void AddTrusted(string markup) => html.Append(markup).Append('\n');

    public override string ToString() => html.ToString();

    [InterpolatedStringHandler]
    internal readonly struct Fragment(int literalLength, int formattedCount)
    {
        public StringBuilder Html { get; } = new(literalLength + (16 * formattedCount));

        public void AppendLiteral(string literal) => Html.Append(literal);

        // Bidirectional controls would reverse the figures that follow a name.
        public void AppendFormatted<T>(T value, string? format = null) => Html.Append(WebUtility.HtmlEncode(string.Concat(
            (value is IFormattable number ? number.ToString(format, CultureInfo.InvariantCulture) : $"{value}")
            .Where(c => c is not ((>= '\u202A' and <= '\u202E') or (>= '\u2066' and <= '\u2069'))))));
    }
}
