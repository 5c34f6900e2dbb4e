using ReserveRisk.Engine;

namespace ReserveRisk.Benchmarks.Calibration;

/// <summary>Scores the paper's method, the starting model and the calibrated method against what really happened.</summary>
internal static class CalibrationBenchmark
{
    private const int CompanyFolds = 5;

    private static readonly SimulationOptions Calibrated = new() { Method = Method.Calibrated };

    public static void Run()
    {
        PrintPublicTriangles();

        var squares = Square.ReadAll();
        var paid = Cut.All(squares, square => square.Paid, 1994, 1997);
        Cut[] positive = [.. paid.Where(cut => cut.IsPositive)];
        CrossValidate(positive, Compare("Paid, 1994 to 1997, all amounts positive", positive));

        var later = Cut.All(squares, square => square.Paid, 1998, 2000);
        var incurred = Cut.All(squares, square => square.Incurred, 1994, 1997);
        Compare("Paid, 1998 to 2000, with no new origins", [.. later.Where(cut => cut.IsPositive)]);
        Compare("Case-incurred, 1994 to 1997", [.. incurred.Where(cut => cut.IsPositive)]);
        Compare("Paid, 1994 to 1997, with an amount at or below zero", [.. paid.Where(cut => !cut.IsPositive)]);
    }

    private static void PrintPublicTriangles()
    {
        var options = Calibrated with { Count = 2_000_000 };
        foreach (var name in new[] { "MW2008", "GenIns" })
        {
            var paper = Valuation.Of(Measure.Triangle(name), null, options with { Method = Method.Recursive }).OrThrow();
            var starting = Trial.Simulate(paper, StartingModel.Catalogue, options);
            var calibrated = Trial.Simulate(paper, MethodCatalogue.Standard, options);
            Console.WriteLine(
                $"{name}, SCR at {options.Count:N0} paths: the paper's {paper.Simulation!.Scr:N0}, "
                + $"the starting model's {starting.Scr:N0}, calibrated {calibrated.Scr:N0}");
        }
    }

    // Returns the paper's SCR for each cut.
    private static Dictionary<string, double> Compare(string title, Cut[] cuts)
    {
        var paper = Trial.Run(cuts, MethodCatalogue.Standard, new SimulationOptions());
        var paperScrs = paper.ToDictionary(trial => trial.Cut.Name, trial => trial.Scr);
        void Print(string name, Trial[] trials) => Console.WriteLine(Standing.Of(trials, paperScrs).Row(name));

        Console.WriteLine($"{title}: {cuts.Length:N0} cuts, {Trial.Paths:N0} paths each");
        Console.WriteLine(Standing.Header);
        Print("The paper's method", paper);
        Print("The starting model", Trial.Run(cuts, StartingModel.Catalogue, Calibrated));
        Print("Calibrated, with its default constants", Trial.Run(cuts, MethodCatalogue.Standard, Calibrated));
        return paperScrs;
    }

    private static void CrossValidate(Cut[] cuts, Dictionary<string, double> paperScrs)
    {
        Candidate[] candidates = [.. CrossValidation.Choices().Select(constants =>
            new Candidate(constants, Trial.Run(cuts, MethodCatalogue.Standard, Calibrated with { Calibrated = constants })))];
        var validation = new CrossValidation(candidates, paperScrs);
        void Print(string name, IEnumerable<Trial> trials) => Console.WriteLine(Standing.Of([.. trials], paperScrs).Row(name));

        int[] companies = [.. cuts.Select(cut => cut.Square.Company).Distinct().Order()];
        int CompanyFold(Cut cut) => Array.BinarySearch(companies, cut.Square.Company) % CompanyFolds;
        static int Year(Cut cut) => cut.Year;

        var unseen = validation.OutOfSample(CompanyFold, Year);
        Print("Chosen on other companies", validation.OutOfSample(CompanyFold));
        Print("Chosen on other years", validation.OutOfSample(Year));
        Print("Chosen on other companies in other years", unseen);
        foreach (var year in unseen.GroupBy(trial => trial.Cut.Year).OrderBy(year => year.Key))
        {
            Print($"  of which {year.Key}", year);
        }

        foreach (var line in unseen.GroupBy(trial => trial.Cut.Square.Line).OrderBy(line => line.Key))
        {
            Print($"  of which {line.Key}, {line.Count()} cuts", line);
        }

        Console.WriteLine($"  The best of {candidates.Length} choices on all cuts: {validation.Choose(_ => true).Constants}");
    }
}
