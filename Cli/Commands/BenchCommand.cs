using System.CommandLine;
using ClusterFlow.Cli.Benchmarks;
using ClusterFlow.Cli.Hosting;
using ClusterFlow.Decomposition;

namespace ClusterFlow.Cli.Commands;

/// <summary>Times steps, alone or under a launcher.</summary>
internal static class BenchCommand
{
    public static Command Create()
    {
        var command = new Command("bench", "Time the main job with each equation of state, or else the given case");
        var input = new CaseArguments(command);
        var machine = new MachineOptions(command);
        var cells = new Option<string>("--cells")
        {
            Description = "Cells along each axis. Default: 64 on a CPU and 256 on a GPU, or the given case's own",
            HelpName = "N",
        };
        var seconds = new Option<string>("--seconds")
        {
            Description = "How long to time each row. Default: 2",
            HelpName = "S",
        };
        var csv = new Option<bool>("--csv") { Description = "Print CSV, not a table", Arity = ArgumentArity.Zero };
        Array.ForEach<Option>([cells, seconds, csv], command.Options.Add);
        command.SetAction(parsed => Job.Run(ranks =>
        {
            var options = machine.Read(parsed,
                new RunOptions(input.OptionalPath(parsed) ?? "", input.Overrides(parsed), ""));
            double duration = (OptionValues.Number(seconds.Name, parsed.GetValue(seconds)) ?? 2)
                is >= 0 and <= 3600 and var given
                ? given
                : throw new SetupException("--seconds takes a number from 0 to 3600.");
            var benchmark = new Benchmark(options, ranks, duration);
            var rows = benchmark.Run(OptionValues.Count(cells.Name, parsed.GetValue(cells), 1, 100_000));
            if (ranks.Rank == 0)
            {
                Console.Write(parsed.GetValue(csv) ? BenchmarkTable.Csv(rows) : BenchmarkTable.Text(rows));
            }

            return ExitStatus.Finished;
        }));
        return command;
    }
}
