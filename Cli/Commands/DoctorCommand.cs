using System.CommandLine;
using ClusterFlow.Cli.Doctor;
using ClusterFlow.Cli.Hosting;
using ClusterFlow.Cli.Running;

namespace ClusterFlow.Cli.Commands;

/// <summary>Checks an installation, alone or under a launcher.</summary>
internal static class DoctorCommand
{
    public static Command Create()
    {
        var device = Choice("--device", Devices.Names, "The device to test. Default: the one that a run would choose");
        var exchange = Choice(
            "--exchange", Devices.Exchanges, "The way of halo exchange to test. Default: all that can work");
        var output = new Option<string>("--output")
        {
            Description = "An existing folder in which to write and delete a test file. Default: the current one",
            HelpName = "DIR",
            DefaultValueFactory = _ => ".",
        };
        var command = new Command("doctor", "Report and test MPI, HDF5 and the devices. Exit status: 0 sound, 2 not")
        {
            device, exchange, output,
        };
        command.SetAction(parsed => Job.Run(ranks =>
        {
            using var deafness = StopSignals.IgnoreUserSignal();
            return new Examination(ranks).Run(
                parsed.GetValue(device)?.ToLowerInvariant() ?? Devices.Automatic,
                parsed.GetValue(exchange)?.ToLowerInvariant() ?? Devices.Automatic,
                parsed.GetValue(output)!);
        }));
        return command;
    }

    private static Option<string> Choice(string name, IReadOnlyList<string> choices, string description) =>
        new(name) { Description = description, HelpName = string.Join('|', choices) };
}
