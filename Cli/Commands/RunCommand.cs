using System.CommandLine;
using ClusterFlow.Cli.Hosting;
using ClusterFlow.Cli.Running;
using ClusterFlow.Decomposition;

namespace ClusterFlow.Cli.Commands;

/// <summary>The root command, which runs a case.</summary>
internal sealed class RunCommand
{
    public const string Name = "run";

    private const long MostSteps = 1_000_000_000_000_000;

    private readonly RootCommand command = new(
        "Simulates compressible flow of real gases. Run a case with 'ClusterFlow CASE.json' or 'ClusterFlow run " +
        "CASE.json', alone or under mpiexec. Exit status: 0 finished, 75 stopped with a checkpoint, 2 bad input or " +
        "set-up, 1 the run failed.");

    private readonly CaseArguments input;
    private readonly Option<string> output;
    private readonly Option<bool> resume;
    private readonly Option<string> restart;
    private readonly Option<bool> interpolate;
    private readonly Option<bool> overwrite;
    private readonly Option<string> stopAfter;
    private readonly Option<string> wallTime;
    private readonly MachineOptions machine;

    private RunCommand()
    {
        input = new CaseArguments(command);
        output = Value("--output", "DIR", "The folder for results. Default: the case file's name without .json");
        resume = Flag("--resume", "Continue from the newest good checkpoint in DIR; start afresh if DIR holds no run");
        restart = Value("--restart", "FILE", "Start from this checkpoint");
        interpolate = Flag("--interpolate", "With --restart: carry the flow over to the case's resolution");
        overwrite = Flag("--overwrite", "Replace an earlier run in DIR, deleting only files that ClusterFlow wrote");
        stopAfter = Value("--stop-after", "STEPS", "Checkpoint and stop after this many more steps");
        wallTime = Value("--wall-time", "TIME", "Checkpoint and stop in time, given as in Slurm: 90, 1:30:00, 2-12");
        machine = new MachineOptions(command);
        command.SetAction(parsed => Job.Run(ranks => Runner.Run(Read(parsed), ranks)));
    }

    public static RootCommand Create() => new RunCommand().command;

    private static string DefaultOutput(string casePath) =>
        casePath.EndsWith(".json", StringComparison.OrdinalIgnoreCase)
            ? Path.GetFileNameWithoutExtension(casePath)
            : Path.GetFileName(casePath) + ".out";

    private RunOptions Read(ParseResult parsed)
    {
        string path = input.Path(parsed);
        var options = new RunOptions(path, input.Overrides(parsed), parsed.GetValue(output) ?? DefaultOutput(path))
        {
            Resume = parsed.GetValue(resume),
            Restart = parsed.GetValue(restart),
            Interpolate = parsed.GetValue(interpolate),
            Overwrite = parsed.GetValue(overwrite),
            StopAfter = OptionValues.Count(stopAfter.Name, parsed.GetValue(stopAfter), 0, MostSteps),
            WallTime = OptionValues.WallTime(parsed.GetValue(wallTime)),
        };
        return machine.Read(parsed, options) switch
        {
            { Resume: true, Overwrite: true } =>
                throw new SetupException("--resume continues a run and --overwrite replaces it: give only one."),
            { Interpolate: true, Restart: null } => throw new SetupException("--interpolate needs --restart FILE."),
            { Output: "" } => throw new SetupException("--output needs the name of a folder."),
            { Restart: "" } => throw new SetupException("--restart needs the name of a checkpoint."),
            var valid => valid,
        };
    }

    private Option<bool> Flag(string name, string description) =>
        Added(new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero });

    private Option<string> Value(string name, string value, string description) =>
        Added(new Option<string>(name) { Description = description, HelpName = value });

    private Option<T> Added<T>(Option<T> option)
    {
        command.Options.Add(option);
        return option;
    }
}
