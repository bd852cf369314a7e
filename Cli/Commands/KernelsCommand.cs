using System.CommandLine;
using ClusterFlow.Cli.Hosting;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Output;
using ClusterFlow.Solver.Diagnostics;
using ClusterFlow.Solver.Running;

namespace ClusterFlow.Cli.Commands;

/// <summary>Writes a case's GPU kernels with their counts, for anyone with NVIDIA's toolkit to compile.</summary>
internal static class KernelsCommand
{
    public static Command Create()
    {
        var command = new Command("kernels", "Write a case's GPU kernels as PTX, with their counts; needs no GPU");
        var input = new CaseArguments(command);
        var output = new Option<string>("--output")
        {
            Description = "The folder for NAME.ptx and kernels.csv",
            HelpName = "DIR",
        };
        command.Options.Add(output);
        command.SetAction(parsed =>
        {
            var read = CaseFile.Load(input.Path(parsed), input.Overrides(parsed));
            string folder = parsed.GetValue(output) is { Length: > 0 } given
                ? given
                : throw new SetupException("Name a folder for the kernels with --output DIR.");
            Faults.Warn(read.Warnings);
            Prepare(folder);
            var kernels = Survey(read);
            Write(folder, kernels);
            Console.Write(Summary(kernels));
        });
        return command;
    }

    public static List<SurveyedKernel> Survey(Case read) => KernelSurvey.Of(
        read.Problem,
        isAdaptive: read.Time.FixedStep is null,
        SnapshotFields.Datasets(read.Output.Snapshots?.Fields ?? SnapshotFields.Default, read.Problem.Grid.Dimensions));

    private static void Prepare(string folder)
    {
        try
        {
            Directory.CreateDirectory(folder);
        }
        catch (Exception error) when (Disk.IsFault(error))
        {
            throw new SetupException($"Cannot make the folder {folder}: {error.Message}");
        }
    }

    private static void Write(string folder, List<SurveyedKernel> kernels) => new SingleProcess().OnAll(folder, () =>
    {
        kernels.ForEach(kernel => Disk.Replace(Path.Combine(folder, $"{kernel.Name}.ptx"), kernel.Ptx));
        var rows = kernels.Select(k => $"{k.Name},{k.LiveValues},{k.Instructions:G6},{k.Bytes:G6}\n");
        string table = $"name,live_values,instructions,bytes\n{string.Concat(rows)}";
        Disk.Replace(Path.Combine(folder, "kernels.csv"), table);
    });

    private static string Summary(List<SurveyedKernel> kernels)
    {
        int width = kernels.Max(kernel => kernel.Name.Length);
        var rows = kernels.Select(k =>
            $"{k.Name.PadRight(width)}{k.LiveValues,6}{k.Instructions,14:F1}{k.Bytes,9:F1}{k.Bound,9:F3}\n");
        return $"{"Kernel".PadRight(width)}  Live  Instructions    Bytes    Bound\n{string.Concat(rows)}" +
            $"On an H100 a plain step takes at least {kernels.Sum(kernel => kernel.Bound):F3} ns per cell and stage.\n";
    }
}
