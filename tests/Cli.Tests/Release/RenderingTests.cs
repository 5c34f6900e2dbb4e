using System.Reflection;
using System.Text.RegularExpressions;
using Mono.Cecil;
using Mono.Cecil.Cil;

namespace ReserveRisk.Cli.Tests.Release;

/// <summary>
/// Reports defines every table and chart, and pages and commands only render them. Each search of the compiled code must also
/// find what it looks for where that is known to be.
/// </summary>
public partial class RenderingTests
{
    private const string Reports = "ReserveRisk.Reports", Dashboard = "ReserveRisk.Dashboard", Cli = "reserverisk";

    [Fact]
    public void No_page_or_command_makes_or_alters_a_table_or_a_chart()
    {
        Assert.Empty(TypesThat(MakesPartOfATableOrChart, Dashboard, Cli));
        Assert.Superset(
            new HashSet<string> { "LineTables", "Statuses", "HistoryCharts" }, TypesThat(MakesPartOfATableOrChart, Reports));
    }

    [Fact]
    public void Only_the_terminal_s_renderer_uses_Spectre() =>
        Assert.Equal(["TextTable"], TypesThat(UsesSpectre, Reports, Dashboard, Cli));

    [Fact]
    public void Only_the_renderers_write_a_table_s_markup() =>
        Assert.Equal(["HtmlTable", "PaperTable"], TypesThat(Writes(TableMarkup()), Reports, Dashboard, Cli).Order());

    [Fact]
    public void Only_the_renderers_write_a_chart_s_markup() =>
        Assert.Equal(["PlotlyChart", "SvgChart"], TypesThat(Writes(ChartMarkup()), Reports, Dashboard, Cli).Order());

    [Fact]
    public void The_search_sees_the_markup_of_Razor_pages() =>
        Assert.Contains("Pages_Runs_Capital", TypesThat(Writes(SectionMarkup()), Dashboard));

    // A `with` expression clones, and the builder, an entry's factories and its conversions are static or return the builder.
    private static bool MakesPartOfATableOrChart(Instruction step) =>
        step.Operand is MethodReference method
        && Outermost(method.DeclaringType).Namespace == "ReserveRisk.Reports.Presentation"
        && (method.Name is ".ctor" or "<Clone>$"
            || !method.HasThis
            || method.DeclaringType.Name.StartsWith("TableBuilder", StringComparison.Ordinal));

    private static bool UsesSpectre(Instruction step) =>
        step.Operand is MethodReference method
        && method.DeclaringType.Namespace.StartsWith("Spectre.", StringComparison.Ordinal);

    private static Func<Instruction, bool> Writes(Regex markup) => step => step.Operand is string text && markup.IsMatch(text);

    /// <summary>Lambdas and the state machines of Razor pages count towards the type that holds them.</summary>
    private static HashSet<string> TypesThat(Func<Instruction, bool> does, params string[] assemblies)
    {
        HashSet<string> found = [];
        foreach (var assembly in assemblies)
        {
            using var module = ModuleDefinition.ReadModule(Assembly.Load(assembly).Location);
            found.UnionWith(module.GetTypes()
                .Where(type => type.Methods.Any(method => method.HasBody && method.Body.Instructions.Any(does)))
                .Select(type => Outermost(type).Name));
        }

        return found;
    }

    private static TypeReference Outermost(TypeReference type) => type.DeclaringType is { } outer ? Outermost(outer) : type;

    // As literal markup, or as the name given to a tag builder.
    [GeneratedRegex(@"<(table|tr|td|th)\b|^(table|tr|td|th)$", RegexOptions.IgnoreCase)]
    private static partial Regex TableMarkup();

    [GeneratedRegex(@"<(svg|canvas)\b|^(svg|canvas)$|data-chart", RegexOptions.IgnoreCase)]
    private static partial Regex ChartMarkup();

    [GeneratedRegex("<section")]
    private static partial Regex SectionMarkup();
}
