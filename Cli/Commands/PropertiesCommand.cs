using System.CommandLine;
using ClusterFlow.Cli.Hosting;
using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases;
using ClusterFlow.IO.Fluids;
using ClusterFlow.IO.Reports;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Cli.Commands;

/// <summary>Prints a table of the properties of a case's fluid.</summary>
internal sealed class PropertiesCommand
{
    private readonly Command command = new("properties", "Print the properties of a case's fluid as CSV, in SI units");
    private readonly Option<string?> density = Values("--density", "In kg/m3: numbers, formulas or FIRST:LAST:COUNT");
    private readonly Option<string?> temperature = Values("--temperature", "In K, likewise");
    private readonly Option<string?> pressure = Values("--pressure", "In Pa, likewise. Give two of these three");

    private readonly Option<string?> moles = Values("--mole-fractions", "Of a mixture, in the order of its species");
    private readonly Option<string?> masses = Values("--mass-fractions", "In their place");

    private readonly Option<bool> combine = new("--combine")
    {
        Description = "Pair each value of one list with each of the other, not entry with entry",
    };

    private readonly Option<bool> pseudoCritical = new("--pseudo-critical")
    {
        Description = "With --pressure alone: the state at which cp peaks on each isobar",
    };

    private readonly Option<string?> plot = new("--plot")
    {
        Description = "Also draw the properties over temperature, with a curve for each --pressure",
        HelpName = "FILE.svg",
    };

    private readonly CaseArguments input;

    private PropertiesCommand()
    {
        input = new(command);
        Array.ForEach<Option>(
            [density, temperature, pressure, moles, masses, combine, pseudoCritical, plot], command.Options.Add);
        command.SetAction(Print);
    }

    public static Command Create() => new PropertiesCommand().command;

    private static Option<string?> Values(string name, string description) =>
        new(name) { Description = description, HelpName = "A,B,.." };

    private void Print(ParseResult parsed)
    {
        var read = CaseFile.LoadFluid(input.Path(parsed), input.Overrides(parsed));
        Faults.Warn(new[] { density, temperature, pressure }
            .Select(option => OptionValues.DoubtAboutList(option.Name, parsed.GetValue(option)))
            .OfType<string>());
        double[] composition = Composition(parsed, read);
        var table = Table(parsed, read, read.Fluid.At(composition));
        Faults.Warn([.. read.Warnings, .. table.Warnings(), .. table.Splits(read.Fluid.Properties, composition)]);
        if (parsed.GetValue(plot) is { } path)
        {
            Isobars.Write(table, path);
        }

        using var output = new StreamWriter(Console.OpenStandardOutput());
        table.WriteCsv(output);
    }

    private double[] Composition(ParseResult parsed, FluidCase read) =>
        (parsed.GetValue(moles), parsed.GetValue(masses)) switch
        {
            (null, null) when read.Fluid.Properties.Fractions.Count == 0 => [],
            ({ } list, null) => read.Fractions(list, moles.Name, areMoles: true),
            (null, { } list) => read.Fractions(list, masses.Name, areMoles: false),
            _ => throw new SetupException($"A mixture needs one of {moles.Name} and {masses.Name}."),
        };

    private PropertyTable Table(ParseResult parsed, FluidCase read, Fluid fluid)
    {
        double[]? List(Option<string?> option) =>
            parsed.GetValue(option) is { } text ? ValueList.Parse(text, option.Name, read) : null;
        var (rho, T, p) = (List(density), List(temperature), List(pressure));
        bool eachWithEach = parsed.GetValue(combine);
        switch (rho, T, p, parsed.GetValue(pseudoCritical))
        {
            case (null, null, not null, true):
                return PropertyTable.AtPseudoCriticalPoints(fluid, p);
            case (not null, not null, null, false):
                (rho, T) = ValueList.Pair(rho, T, eachWithEach);
                break;
            case (null, not null, not null, false):
                (p, T) = ValueList.Pair(p, T, eachWithEach);
                break;
            case (not null, null, not null, false):
                (p, rho) = ValueList.Pair(p, rho, eachWithEach);
                break;
            default:
                throw new SetupException(
                    "Give two of --density, --temperature and --pressure, or --pressure with --pseudo-critical.");
        }

        return new(fluid, rho, T, p);
    }
}
