using System.CommandLine;
using ClusterFlow.Cli.Commands;
using ClusterFlow.Cli.Hosting;
using ClusterFlow.Decomposition;
using ClusterFlow.Decomposition.Mpi;

namespace ClusterFlow.Cli;

/// <summary>The executable. A command returns its exit status, or throws <see cref="SetupException"/>.</summary>
internal static class Program
{
    /// <summary>Work on expression graphs recurses once per level of a formula.</summary>
    private const int StackBytes = 512 << 20;

    private static RootCommand Commands()
    {
        var root = RunCommand.Create();
        root.Subcommands.Add(CheckCommand.Create());
        root.Subcommands.Add(PropertiesCommand.Create());
        root.Subcommands.Add(ReportCommand.Create());
        root.Subcommands.Add(ExamplesCommand.Create());
        root.Subcommands.Add(VerifyCommand.Create());
        root.Subcommands.Add(SchemaCommand.Create());
        About.AddTo(root);
        root.Subcommands.Add(DoctorCommand.Create());
        root.Subcommands.Add(BenchCommand.Create());
        root.Subcommands.Add(KernelsCommand.Create());
        return root;
    }

    private static int Main(string[] arguments)
    {
        if (Launcher.Current is not null)
        {
            // Open MPI gives ranks a pseudo-terminal, and .NET would write escape codes through it into the log.
            Environment.SetEnvironmentVariable("TERM", "dumb");
        }

        int status = ExitStatus.Failed;
        var thread = new Thread(() => status = Execute(arguments), StackBytes);
        thread.Start();
        thread.Join();
        return status;
    }

    private static ParseResult Parse(string[] arguments) => Commands().Parse(
        arguments, new ParserConfiguration { ResponseFileTokenReplacer = null, EnablePosixBundling = false });

    /// <summary>Running needs no command, but may have one. A case file may be named "run" all the same.</summary>
    private static string[] WithoutRun(string[] arguments) =>
        arguments is [RunCommand.Name, .. var rest] && !(File.Exists(arguments[0]) && Parse(arguments).Errors is [])
            ? rest
            : arguments;

    private static int Execute(string[] arguments)
    {
        try
        {
            arguments = WithoutRun(arguments);
            var parsed = Parse(arguments.Length > 0 ? arguments : ["--help"]);
            Usage.Check(parsed);
            int status = parsed.Invoke(
                new() { EnableDefaultExceptionHandler = false, ProcessTerminationTimeout = null });
            return arguments.Length > 0 ? status : ExitStatus.Refused;
        }
        catch (SetupException error) when (Launcher.Current is { Rank: > 0 })
        {
            // Rank 0 says why. A launcher ends the job at the first exit, so leave it the time to.
            Thread.Sleep(TimeSpan.FromSeconds(2));
            return Faults.StatusOf(error);
        }
        catch (Exception error)
        {
            Faults.Print(error);
            return Faults.StatusOf(error);
        }
    }
}
