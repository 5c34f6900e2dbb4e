using ReserveRisk.Pipeline.Configuration;
using ReserveRisk.Valuing.Settings;

namespace ReserveRisk.Pipeline.Tests.Configuration;

public sealed class NamedFileTests
{
    [Fact]
    public void A_file_with_dates_gives_a_curve_for_each_and_they_need_the_file_no_more()
    {
        using var folder = new ScratchFolder();
        var company =
            new CompanyAssumptions { Curves = [new() { File = "spot-curves.csv" }] }.WithFilesRead(Checkout.File("samples"));

        Assert.Equal(Enumerable.Range(0, 17).Select(n => (DateOnly?)new DateOnly(2023, 1, 1).AddMonths(3 * n).AddDays(-1)),
            company.Curves.Select(curve => curve.Date));
        Assert.Empty(company.Faults());
        Assert.Equal(company.Curves, company.WithFilesRead(folder.Path).Curves);
    }
}
