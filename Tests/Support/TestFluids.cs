using System.Text.Json;
using ClusterFlow.IO.Fluids;
using ClusterFlow.Solver.Kernels.Cpu;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Transport;

namespace ClusterFlow.Tests.Support;

/// <summary>Fluids by short names, and their properties with the solver's own arithmetic.</summary>
internal static class TestFluids
{
    public static IReadOnlyList<string> BuiltIn { get; } =
    [
        "ideal-gas", "van-der-waals", "redlich-kwong", "soave", "peng-robinson", "kunz-wagner", "kunz-wagner N2",
        "kunz-wagner CH4",
    ];

    public static IReadOnlyList<string> Files { get; } =
        ["CarbonDioxide.json", "Nitrogen.json", "Water.json", "R134a.json", "MM.json"];

    public static IEnumerable<string> All => [.. BuiltIn, .. Files];

    /// <summary>An equation's name, with a substance unless that is CO2; or an external CoolProp file.</summary>
    public static Properties Named(string name) => new(name.Split(' ') switch
    {
        [var file] when Path.GetExtension(file) == ".json" =>
            CoolPropFile.Load(Repository.External($"coolprop/{file}")),
        [var equation, var substance] => EquationsOfState.ByName[equation](Substances.ByName[substance]),
        _ => EquationsOfState.ByName[name](Substance.CarbonDioxide),
    });

    public static Fluid WithTransport(this Properties properties, string viscosity, string conductivity) =>
        TransportModels.Conductivities[conductivity](TransportModels.Viscosities[viscosity](new Fluid(properties)));

    /// <summary>Properties as a function of density and temperature.</summary>
    public static CompiledFunction Compile(params Expr[] properties) =>
        new([Symbols.Density, Symbols.Temperature], properties);

    public static double At(this Expr property, double rho, double T) => Compile(property).Evaluate(rho, T)[0];

    /// <summary>The entries of a file in Tests/Reference that are for one equation of state.</summary>
    public static List<JsonElement> Reference(string file, string equation)
    {
        var all = JsonElement.Parse(File.ReadAllText(Repository.PathOf($"Tests/Reference/{file}"))).EnumerateArray();
        var entries = all.Where(entry => entry.GetProperty("eos").GetString() == equation).ToList();
        Assert.That(entries, Is.Not.Empty);
        return entries;
    }

    public static double Number(this JsonElement json, string name) => json.GetProperty(name).GetDouble();

    /// <summary>The rows of an external CSV file as text by column, without its comments.</summary>
    public static List<Dictionary<string, string>> ExternalRows(string file)
    {
        var lines = File.ReadLines(Repository.External(file)).Where(line => !line.StartsWith('#')).ToList();
        Assert.That(lines, Has.Count.GreaterThan(1));
        return [.. lines.Skip(1).Select(line => lines[0].Split(',').Zip(line.Split(',')).ToDictionary())];
    }

    public static double Number(this Dictionary<string, string> row, string name) =>
        double.Parse(row[name], System.Globalization.CultureInfo.InvariantCulture);

    /// <summary>Asserts that a value rounds to the digits that a table prints.</summary>
    public static void AssertPrinted(this Dictionary<string, string> row, string name, double value)
    {
        double lastDigit = Math.Pow(10, -row[name].Split('.')[1].Length);
        Assert.That(value, Is.EqualTo(row.Number(name)).Within(0.5 * lastDigit), $"{name} at {row["T_K"]} K");
    }

    public static void AssertClose(double value, double expected, double relative, string? what = null) =>
        Assert.That(value, Is.EqualTo(expected).Within(relative * Math.Abs(expected)), what ?? "");
}
