using System.CommandLine;
using System.CommandLine.Parsing;
using ClusterFlow.Cli.Commands;
using ClusterFlow.Decomposition;
using ClusterFlow.IO;

namespace ClusterFlow.Cli;

/// <summary>Turns a mistake on the command line into one short refusal.</summary>
internal static class Usage
{
    public static void Check(ParseResult parsed)
    {
        if (parsed.Action is { ClearsParseErrors: true } || Cause(parsed) is not { } cause)
        {
            return;
        }

        var command = parsed.CommandResult.Command;
        string help = command is RootCommand ? "ClusterFlow --help" : $"ClusterFlow {command.Name} --help";
        throw new SetupException($"{cause} See '{help}'.");
    }

    private static string? Cause(ParseResult parsed)
    {
        var command = parsed.CommandResult.Command;
        if (UnknownOption(parsed) is { } unknown)
        {
            var options = command.Options.Select(option => option.Name).Append("--help");
            return $"There is no option {unknown}.{Suggestion(unknown.Split('=')[0], options)}";
        }

        // The parser gives these to the root command, which does not run, and so they would be dropped.
        if (command is not RootCommand && parsed.RootCommandResult.Children.OfType<OptionResult>()
            .FirstOrDefault(option => !option.Implicit) is { } early)
        {
            return $"Put {early.Option.Name} after the command {command.Name}.";
        }

        if (command is RootCommand && parsed.UnmatchedTokens.Count > 0 && parsed.Tokens is [var first, ..]
            && first.Type == TokenType.Argument && !File.Exists(first.Value))
        {
            var commands = command.Subcommands.Select(other => other.Name).Append(RunCommand.Name);
            return $"There is no command or file {Spelling.Quoted(first.Value)}.{Suggestion(first.Value, commands)}";
        }

        return parsed.Errors is [] ? null : string.Join(' ', parsed.Errors.Select(error => error.Message).Distinct());
    }

    /// <summary>The parser would take an unknown option for a file name, and then blame the real file name.</summary>
    private static string? UnknownOption(ParseResult parsed) => parsed.CommandResult.Children.OfType<ArgumentResult>()
        .SelectMany(argument => argument.Tokens.Select(token => token.Value))
        .Concat(parsed.UnmatchedTokens)
        .FirstOrDefault(token => token.StartsWith("--", StringComparison.Ordinal));

    private static string Suggestion(string word, IEnumerable<string> names) =>
        Vocabulary.Suggested(word, [.. names]) is { } name ? $" Did you mean {name}?" : "";
}
