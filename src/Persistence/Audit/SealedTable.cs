namespace ReserveRisk.Persistence.Audit;

/// <summary>A table whose rows the log seals, with the words that name one of its rows to an auditor.</summary>
/// <param name="Name">The table.</param>
/// <param name="Key">Its primary key's columns.</param>
/// <param name="Describe">Names a row from its key's values.</param>
internal sealed record SealedTable(string Name, IReadOnlyList<string> Key, Func<string[], string> Describe)
{
    public const string Vectors = "vectors";
    public const string Archives = "archives";

    public static IReadOnlyList<SealedTable> All { get; } =
    [
        new("configurations", ["version"], key => $"assumptions version {key[0]}"),
        new("data_versions", ["line", "version"], key => $"imported data of line {key[0]}, version {key[1]}"),
        new("runs", ["id"], key => $"run {key[0]}"),
        new("run_lines", ["run_id", "line"], key => $"run {key[0]}, line {key[1]}"),
        new("snapshots", ["run_id", "line"], key => $"run {key[0]}, snapshot of line {key[1]}"),
        new("line_results", ["run_id", "line"], key => $"run {key[0]}, result of line {key[1]}"),
        new(Vectors, ["run_id", "line", "method", "year", "name"], key =>
            $"run {key[0]}, {key[4]} vector of {Owner(key[1])} ({key[2]}, year {key[3]})"),
        new("run_results", ["run_id"], key => $"run {key[0]}, total result"),
        new("line_capital", ["run_id", "line"], key => $"run {key[0]}, capital of line {key[1]}"),
        new("approvals", ["id"], key => $"approval {key[0]}"),
        new("answers", ["approval_id", "position"], key => $"approval {key[0]}, answer {key[1]}"),
        new("withdrawals", ["run_id"], key => $"withdrawal of run {key[0]}"),
        new(Archives, ["run_id", "version"], key => $"archive of run {key[0]}, version {key[1]}"),
        new("attachments", ["run_id", "kind", "line", "version"], key =>
            $"run {key[0]}, {key[1]} of {Owner(key[2])}, version {key[3]}"),
    ];

    public string[] KeyOf(IReadOnlyDictionary<string, string> row) =>
        [.. Key.Select(column => row.GetValueOrDefault(column) ?? "")];

    private static string Owner(string line) => line.Length == 0 ? "the total" : $"line {line}";
}
