using System.CommandLine;
using System.CommandLine.Help;
using System.CommandLine.Invocation;
using System.Reflection;
using System.Runtime.InteropServices;

namespace ClusterFlow.Cli.Hosting;

/// <summary>What --version prints, and what --help adds to the list of options.</summary>
internal static class About
{
    private const string Epilogue = """
        Examples:
          ClusterFlow examples tgv512 > tgv512.json
          ClusterFlow check tgv512.json --ranks 4
          mpiexec -n 4 ClusterFlow tgv512.json --set 'grid.cells=[64,64,64]' --set time.steps=5120
          ClusterFlow report tgv512

        Environment:
          CLUSTERFLOW_MPI    openmpi, mpich, none or the path of a library. Default: what suits the launcher
          CLUSTERFLOW_HDF5   The path of the parallel HDF5 library
          CLUSTERFLOW_TRACE  1 adds a stack trace to errors

        'ClusterFlow COMMAND --help' describes a command.
        """;

    /// <summary>The release, followed by the commit if the build knew it.</summary>
    public static string Version { get; } =
        typeof(About).Assembly.GetCustomAttribute<AssemblyInformationalVersionAttribute>()!.InformationalVersion;

    public static void AddTo(RootCommand root)
    {
        root.Options.OfType<VersionOption>().Single().Action = new VersionAction();
        var help = root.Options.OfType<HelpOption>().Single();
        help.Action = new LongHelpAction((HelpAction)help.Action!);
    }

    private sealed class VersionAction : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            string runtime = $"{RuntimeInformation.FrameworkDescription}, {RuntimeInformation.RuntimeIdentifier}";
            Console.WriteLine($"{Version} ({runtime})");
            return ExitStatus.Finished;
        }
    }

    private sealed class LongHelpAction(HelpAction options) : SynchronousCommandLineAction
    {
        public override bool ClearsParseErrors => true;

        public override int Invoke(ParseResult parseResult)
        {
            options.Invoke(parseResult);
            Console.Write(parseResult.CommandResult.Command is RootCommand ? $"{Epilogue}\n" : "");
            return ExitStatus.Finished;
        }
    }
}
