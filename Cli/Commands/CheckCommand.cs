using System.CommandLine;
using ClusterFlow.Cli.Checking;
using ClusterFlow.Cli.Hosting;
using ClusterFlow.IO.Cases;

namespace ClusterFlow.Cli.Commands;

/// <summary>Checks a case as a run would, and prints what it comes to.</summary>
internal static class CheckCommand
{
    private const int MostRanks = 10_000_000;

    public static Command Create()
    {
        var command = new Command("check", "Check a case and print its values, CFL number, memory and disk space");
        var input = new CaseArguments(command);
        var ranks = new Option<string>("--ranks") { Description = "The ranks to plan for. Default: 1", HelpName = "N" };
        var json = new Option<bool>("--json") { Description = "Print JSON", Arity = ArgumentArity.Zero };
        var allCells = new Option<bool>("--all-cells")
        {
            Description = "Check the initial state in every cell of a large grid, and not in a sample",
            Arity = ArgumentArity.Zero,
        };
        Array.ForEach<Option>([ranks, json, allCells], command.Options.Add);
        command.SetAction(parsed =>
        {
            int count = (int?)OptionValues.Count(ranks.Name, parsed.GetValue(ranks), 1, MostRanks) ?? 1;
            var read = CaseFile.Load(input.Path(parsed), input.Overrides(parsed));
            var run = new DryRun(read, count, parsed.GetValue(allCells));
            Faults.Warn(run.Warnings);
            Console.Write(parsed.GetValue(json) ? DryRunReport.Json(run) : DryRunReport.Text(run));
        });
        return command;
    }
}
