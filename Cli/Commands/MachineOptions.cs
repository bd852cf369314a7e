using System.CommandLine;
using ClusterFlow.Cli.Hosting;

namespace ClusterFlow.Cli.Commands;

/// <summary>The options that say where to compute, for every command that takes steps.</summary>
internal sealed class MachineOptions
{
    private const int MostThreads = 4096;

    private readonly Option<string> device;
    private readonly Option<string> exchange;
    private readonly Option<string> threads;
    private readonly Option<string> pencils;

    /// <summary>Adds the options to a command.</summary>
    public MachineOptions(Command command)
    {
        Option<string> Add(string name, string value, string description)
        {
            var option = new Option<string>(name) { Description = description, HelpName = value };
            command.Options.Add(option);
            return option;
        }

        device = Add("--device", string.Join('|', Devices.Names), $"Where to compute. Default: {Devices.Automatic}");
        exchange = Add("--exchange", string.Join('|', Devices.Exchanges), Devices.ExchangeHelp);
        threads = Add("--threads", "N", "Threads per rank. Default: the rank's share of the cores that it may use");
        pencils = Add("--pencils", "PYxPZ", "Ranks along y and along z. Default: the split with the least halo");
    }

    public RunOptions Read(ParseResult parsed, RunOptions options) => options with
    {
        Device = parsed.GetValue(device)?.ToLowerInvariant() ?? Devices.Automatic,
        Exchange = parsed.GetValue(exchange)?.ToLowerInvariant() ?? Devices.Automatic,
        Threads = (int?)OptionValues.Count(threads.Name, parsed.GetValue(threads), 1, MostThreads),
        Pencils = OptionValues.Pencils(parsed.GetValue(pencils)),
    };
}
