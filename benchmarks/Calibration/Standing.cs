namespace ReserveRisk.Benchmarks.Calibration;

/// <summary>How one model did over many cuts: a row of the table in docs/calibration.md.</summary>
/// <param name="Past95">The share of losses past the 95% point.</param>
/// <param name="PastScr">The share past the SCR.</param>
/// <param name="MedianRatio">The median of its SCR over the paper's.</param>
/// <param name="HighRatio">The 99th percentile of the same.</param>
/// <param name="ScoreAtScr">The mean score at 99.5%.</param>
/// <param name="Score">The mean score at all levels.</param>
internal sealed record Standing(
    double Past95, double PastScr, double MedianRatio, double HighRatio, double ScoreAtScr, double Score)
{
    public static string Header =>
        $"  {"",-42}{"Past 95%",10}{"Past SCR",10}{"SCR ratio",11}{"at 99%",8}{"Score 99.5%",13}{"All",8}";

    public static Standing Of(IReadOnlyList<Trial> trials, IReadOnlyDictionary<string, double> paperScrs)
    {
        double[] ratios = [.. trials.Select(trial => trial.Scr / paperScrs[trial.Cut.Name]).Order()];
        return new Standing(
            trials.Average(trial => trial.IsPast95 ? 1.0 : 0),
            trials.Average(trial => trial.IsPastScr ? 1.0 : 0),
            ratios[ratios.Length / 2],
            ratios[(int)(0.99 * ratios.Length)],
            trials.Average(trial => trial.Score.AtScr),
            trials.Average(trial => trial.Score.All));
    }

    public string Row(string name) =>
        $"  {name,-42}{Past95,10:0.0%}{PastScr,10:0.00%}{MedianRatio,11:0.00}{HighRatio,8:0.0}{ScoreAtScr,13:0.0000}"
        + $"{Score,8:0.000}";
}
