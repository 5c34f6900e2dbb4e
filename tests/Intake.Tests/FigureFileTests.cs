using ReserveRisk.Claims;
using ReserveRisk.Engine;
using ReserveRisk.Intake.Rates;

namespace ReserveRisk.Intake.Tests;

public sealed class FigureFileTests : IDisposable
{
    private readonly ScratchFolder folder = new();

    public void Dispose() => folder.Dispose();

    [Theory]
    [InlineData("maturity,rate\n1,-0.004\n10,0.031\n")]
    [InlineData("10,0.031\r\n1,-0.004")]
    [InlineData("\uFEFFLaufzeit;Zins\r\n1;-0,4 %\r\n10;3,1 %\r\n;\r\n")]
    [InlineData("# a note\nRisk-free rates\n\nTerm\tSpot (%)\n1Y\t-0.4\n10Y\t3.1\n")]
    [InlineData("Rate,Maturity\n-0.004,1\n0.031,10\n")]
    [InlineData("maturity,rate\n0,0\n1,\"-0,004\"\n10,3.1e-2\n")]
    public void A_curve_reads_the_same_as_people_save_it(string text) =>
        Assert.Equal([new SpotRate(1, -0.004), new SpotRate(10, 0.031)], Assert.Single(Curves(text)).Rates);

    [Theory]
    [InlineData("maturity,rate\n1,0.1\n2,0.5\n", "row 3: 0.5 looks like a percentage")]
    [InlineData("maturity,rate\n1,0.03\n2,#N/A\n", "row 3")]
    [InlineData("maturity,rate\nx,y\n1,0.03\n1,0.04\n", "two rates")]
    [InlineData("maturity,rate\n1,0,03\n", "row 2")]
    [InlineData("Months,rate\n12,0.03\n", "in years")]
    [InlineData("maturity,rate\n1e400,0.03\n", "row 2")]
    [InlineData("maturity,rate\n", "no rows")]
    [InlineData("", "empty")]
    public void A_doubtful_curve_is_refused(string text, string words) =>
        Assert.Contains(words, Assert.Throws<BadInputException>(() => Curves(text)).Message);

    [Theory]
    [InlineData(",a,b,c\na,1,0.5,0\nb,0.5,1,0.25\nc,0,0.25,1\n")]
    [InlineData("line;c;a;b\na;0;100%;50%\nb;0,25;0,5;1\nc;1;0;0,25\n")]
    [InlineData("a,b,c\na,1\nb,0.5,1\nc,0,0.25,1\n")]
    public void A_matrix_is_read_by_its_names(string text)
    {
        var matrix = MatrixFile.Read(folder.Write("matrix.csv", text));
        Assert.Equal(["a", "b", "c"], matrix.Lines);
        Assert.Equal([1, 0.5, 0, 0.5, 1, 0.25, 0, 0.25, 1], matrix.Rows.SelectMany(row => row));
    }

    [Theory]
    [InlineData("1,0.5\n0.5,1\n")]
    [InlineData(",a,b\na,1,0.5\nc,0.5,1\n")]
    [InlineData(",a,b\na,1,\nb,,1\n")]
    [InlineData(",a,b\na,1,0,5\nb,0,5,1\n")]
    public void A_table_that_is_no_matrix_is_refused(string text) =>
        Assert.Throws<BadInputException>(() => MatrixFile.Read(folder.Write("matrix.csv", text)));

    private IReadOnlyList<CurveReading> Curves(string text) =>
        CurveFile.Read(folder.Write("curve.csv", text), folder.Path, date: null);
}
