using System.CommandLine;
using System.CommandLine.Parsing;
using ReserveRisk.Claims;
using ReserveRisk.Cli.Output;
using ReserveRisk.Persistence.Databases;
using ReserveRisk.Pipeline.Jobs;

namespace ReserveRisk.Cli;

/// <summary>Parses the arguments, runs the command, and turns whatever goes wrong into a message and an exit code.</summary>
internal static class CommandLine
{
    // Ctrl-C cancels the command's token. A job in the middle of a write gets this long to finish it.
    private static readonly TimeSpan Grace = TimeSpan.FromSeconds(20);

    public static async Task<int> Run(RootCommand root, string[] args)
    {
        HelpExamples.Install(root);

        // Without a replacer, an argument that starts with @ stays text rather than naming a file of arguments.
        var parsed =
            root.Parse(args.Length == 0 ? ["--help"] : args, new ParserConfiguration { ResponseFileTokenReplacer = null });
        if (parsed.Errors.Count > 0 && parsed.Action?.ClearsParseErrors != true)
        {
            Report(parsed.Errors.Select(error => Reworded(error, parsed)).Distinct());
            Terminal.Message($"See: reserverisk {Path(parsed.CommandResult)}--help");
            return ExitCode.BadInput;
        }

        try
        {
            return await parsed.InvokeAsync(
                new InvocationConfiguration { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = Grace });
        }
        catch (Exception exception)
        {
            return Explain(exception is AggregateException all ? all.Flatten().InnerExceptions[0] : exception);
        }
    }

    /// <summary>The commands that were typed, such as "source test ".</summary>
    private static string Path(CommandResult typed) =>
        typed.Parent is CommandResult parent ? $"{Path(parent)}{typed.Command.Name} " : "";

    private static int Explain(Exception exception)
    {
        switch (exception)
        {
            case BadInputException bad:
                Report(bad.Faults);
                return ExitCode.BadInput;
            case OperationCanceledException:
                Terminal.Message("Stopped.");
                return ExitCode.Interrupted;
            default:
                Report([StoreFault.Behind(exception) is { } fault
                    ? $"The store cannot be used: {fault.Message.TrimEnd('.')}. Whatever it held is as it was."
                    : Memory.ShortageBehind(exception) ?? exception.Message]);
                if (Environment.GetEnvironmentVariable("RESERVERISK_DEBUG") is { Length: > 0 })
                {
                    Console.Error.WriteLine(exception);
                }

                return ExitCode.Fault;
        }
    }

    // The parser's own message for a value of the wrong kind names a .NET type.
    private static string Reworded(ParseError error, ParseResult parsed)
    {
        if (error.SymbolResult is OptionResult { Tokens: [.., var token] } result
            && error.Message.Contains("as expected type", StringComparison.Ordinal))
        {
            var type = Nullable.GetUnderlyingType(result.Option.ValueType) ?? result.Option.ValueType;
            var kind = type == typeof(double) ? "a number, such as 0.5"
                : type == typeof(int) || type == typeof(long) ? "a whole number within its limit, with no separators"
                : null;
            return kind is null ? error.Message : $"{result.Option.Name} takes {kind}, not '{token.Value}'.";
        }

        return parsed.UnmatchedTokens.FirstOrDefault(
            text => error.Message.Contains($"'{text}'", StringComparison.Ordinal)) is { } unknown
            ? $"'{unknown}' is not a command, option or argument that is known here."
            : error.Message;
    }

    private static void Report(IEnumerable<string> faults)
    {
        foreach (var fault in faults)
        {
            Terminal.Message($"error: {fault}");
        }
    }
}
