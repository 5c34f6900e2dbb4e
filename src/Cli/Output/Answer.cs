namespace ReserveRisk.Cli.Output;

/// <summary>A command's short answer, as JSON or as lines of text.</summary>
internal static class Answer
{
    public static void Print<T>(bool asJson, T json, params IEnumerable<string> lines)
    {
        if (asJson)
        {
            Terminal.Json(json);
            return;
        }

        Terminal.Lines(lines);
    }
}
