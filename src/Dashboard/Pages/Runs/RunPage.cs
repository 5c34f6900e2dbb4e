using Microsoft.AspNetCore.Mvc;
using ReserveRisk.Dashboard.Api;
using ReserveRisk.Persistence;
using ReserveRisk.Persistence.History;
using ReserveRisk.Pipeline.Review;
using ReserveRisk.Pipeline.Runs;
using ReserveRisk.Valuing.Capital;

namespace ReserveRisk.Dashboard.Pages.Runs;

/// <summary>A page about one run.</summary>
internal abstract class RunPage : DashboardPage
{
    [FromRoute]
    public long Id { get; set; }

    public RunSummary Run => View.Run;

    /// <summary>The provenance and the total, without the lines' results.</summary>
    public StoredReport Report => View.Report;

    public RunProgress Progress => View.Progress;

    /// <summary>Those without a result first, and then the largest.</summary>
    public IReadOnlyList<LineSummary> Lines { get; private set; } = [];

    public TotalResult Total => Report.Total!;

    public string Money => Show.Money(Total.Currency, Total.Unit);

    /// <summary>The size of the company's figures, so that a page writes them all alike.</summary>
    public double? Scale => Show.Scale(Total);

    protected RunView View { get; private set; } = null!;

    public string Amount(double? amount) => Show.Amount(amount, Scale);

    protected override void Load()
    {
        View = Store.Run(Id);
        Lines = [.. View.Lines.LargestFirst()];
    }
}
