using System.Globalization;
using System.Text.Json;
using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using ClusterFlow.IO.Fluids;
using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Transport;
using ClusterFlow.Tests.Support;
using static ClusterFlow.Tests.Support.TestFluids;

namespace ClusterFlow.Tests.Transport;

/// <summary>The transport models of every fluid file in the checkout that CLUSTERFLOW_COOLPROP names.</summary>
[Explicit]
[Category("CoolProp")]
internal sealed partial class AllTransportModelsTests
{
    /// <summary>Prints density, temperature, viscosity and conductivity at seeded states; −1 where it fails.</summary>
    private const string CoolPropScript = """
        import json, math, random, sys, CoolProp.CoolProp as CP
        file = json.load(open(sys.argv[1]))
        CP.set_config_bool(CP.OVERWRITE_FLUIDS, True)
        CP.set_config_bool(CP.ENABLE_SUPERANCILLARIES, False)
        CP.add_fluids_as_JSON("HEOS", json.dumps([file]))
        state, eos, rows = CP.AbstractState("HEOS", file["INFO"]["NAME"]), file["EOS"][0], []
        def value(function):
            try: return function() if math.isfinite(function()) else -1
            except ValueError: return -1
        random.seed(1)
        for k in range(600):
            T, p = random.uniform(eos["Ttriple"], eos["T_max"]), min(10 ** random.uniform(3, 8), eos["p_max"])
            if k % 3 == 0:
                T, p = state.T_critical() * random.uniform(0.95, 1.1), state.p_critical() * random.uniform(0.7, 2)
            try: state.update(CP.PT_INPUTS, p, T)
            except ValueError: continue
            rows.append([state.rhomass(), T, value(state.viscosity), value(state.conductivity)])
        print(json.dumps(rows))
        """;

    private static readonly string? Checkout = Environment.GetEnvironmentVariable("CLUSTERFLOW_COOLPROP");

    private static IEnumerable<string> Names =>
        (Checkout is null ? [] : Directory.GetFiles(Path.Combine(Checkout, "dev/fluids"), "*.json"))
            .Where(path => JsonNode.Parse(File.ReadAllText(path))!["TRANSPORT"] is not null)
            .Select(path => Path.GetFileNameWithoutExtension(path))
            .Order();

    /// <summary>Against the published values that CoolProp's own tests quote, with the tolerances of those.</summary>
    [TestCaseSource(nameof(Names))]
    public void TheModelsLoadAndMatchTheQuotedValues(string name)
    {
        var fluid = Load(name);
        var info = JsonElement.Parse(File.ReadAllText(PathOf(name))).GetProperty("INFO");
        string[] names = [name, .. info.GetProperty("ALIASES").Deserialize<string[]>()!];
        string source = BlockComment().Replace(File.ReadAllText($"{Checkout}/src/Tests/CoolProp-Tests.cpp"), "");
        var rows = QuotedValue().Matches(source)
            .Select(row => row.Groups)
            .Where(row => names.Contains(row[1].Value, StringComparer.OrdinalIgnoreCase))
            .ToList();

        // The table that a row stands in tells its kind, since heavy water's conductivities are labelled "V".
        int conductivities = source.IndexOf("conductivity_validation_data", StringComparison.Ordinal);
        int Kind(GroupCollection row) => row[0].Index < conductivities ? 0 : 1;
        TestContext.Out.WriteLine($"{name}: {rows.Count - rows.Sum(Kind)} and {rows.Sum(Kind)} values");
        var (inversions, coefficients) = (new Inversions(fluid.Properties), Coefficients(fluid));
        using var scope = Assert.EnterMultipleScope();
        foreach (var row in rows)
        {
            double Number(int group) => row[group].Value.Split('*')
                .Aggregate(1.0, (product, factor) => product * double.Parse(factor, CultureInfo.InvariantCulture));
            double rho = Density(inversions, Number(2), row[3].Value, Number(4));
            AssertClose(coefficients(rho, Number(2))[Kind(row)], Number(6), Number(7), row[0].Value);
        }
    }

    // In µPa s and mW/(m K), with 0 for none. First the models' own check values: Muzny et al. (erratum), Assael et al.
    // (2011, 2012), Huber and Perkins (2005), Perkins and Huber (2011), Krauss et al. (1996), Friend et al. (1989) and
    // Bell et al. (2014). The last four were computed with another equation of state or viscosity.
    [TestCase("Hydrogen", 40, "D", 50, 5.9905, 0, 1e-4)]
    [TestCase("Hydrogen", 40, "D", 100, 49.034, 0, 1e-4)]
    [TestCase("ParaHydrogen", 40, "D", 100, 49.034, 0, 1e-4)]
    [TestCase("ParaHydrogen", 298.15, "D", 14.4813, 0, 207.85, 1e-4)]
    [TestCase("ParaHydrogen", 18, "D", 75, 0, 100.52, 1e-4)]
    [TestCase("Benzene", 290, "D", 890, 0, 147.66, 1e-4)]
    [TestCase("Benzene", 500, "D", 2, 0, 30.174, 1e-4)]
    [TestCase("Toluene", 298.15, "D", 862.948, 0, 130.66, 1e-4)]
    [TestCase("Toluene", 185, "D", 968.821, 0, 158.24, 1e-4)]
    [TestCase("n-Decane", 300, "Dmolar", 5150.4, 0, 132.80, 1e-4)]
    [TestCase("R1234yf", 250, "D", 1299.50, 0, 88.574, 5e-3)]
    [TestCase("R1234ze(E)", 250, "D", 1349.37, 0, 100.66, 5e-3)]
    [TestCase("R152A", 280, "Q", 0, 0, 109.0, 5e-3)]
    [TestCase("Methane", 150, "P", 5e6, 0, 136.5, 5e-3)]
    [TestCase("Methane", 250, "P", 5e7, 0, 114.8, 5e-3)]
    [TestCase("R124", 350, "Q", 0, 0, 52.794, 5e-3)]

    // The VDI Heat Atlas's table of R22.
    [TestCase("R22", 275, "D", 1275.2, 0, 93.91, 5e-3)]
    [TestCase("R22", 275, "D", 22.5, 0, 9.53, 5e-3)]

    // Other correlations of the measurements. Friend et al. (1989); Huber (2018, NISTIR 8209); the VDI Heat Atlas;
    // Assael et al. (2016); Perkins et al. (2016). docs/transport.md lists the values that are further off.
    [TestCase("Methane", 150, "P", 5e6, 60.01, 0, 0.05)]
    [TestCase("R143a", 311.3, "Dmolar", 10627, 103.2252, 65.5116, 0.05)]
    [TestCase("R218", 310.5, "Dmolar", 6771, 144.3991, 41.7675, 0.05)]
    [TestCase("R236EA", 371.2, "Dmolar", 7645, 157.3024, 57.4729, 0.05)]
    [TestCase("R236FA", 358.3, "Dmolar", 7465, 141.9427, 56.8851, 0.05)]
    [TestCase("RC318", 349.5, "Dmolar", 6379, 188.5507, 50.2769, 0.05)]
    [TestCase("Propylene", 300, "P", 2.5e7, 0, 126.7, 0.05)]
    [TestCase("Propylene", 300, "D", 25.57, 9.3, 19.4, 0.05)]
    [TestCase("R245fa", 250, "D", 1500, 0, 111.40, 0.05)]

    // Saturated liquids near 0.75 Tc, from the fits to REFPROP that the Python package thermo publishes.
    [TestCase("R11", 350, "Q", 0, 0, 72.48, 0.05)]
    [TestCase("R12", 290, "Q", 0, 206.1, 69.92, 0.05)]
    [TestCase("R13", 230, "Q", 0, 180.2, 70.68, 0.05)]
    [TestCase("R14", 170, "Q", 0, 154.7, 77.45, 0.05)]
    [TestCase("R116", 220, "Q", 0, 270.4, 66.29, 0.05)]
    [TestCase("R141b", 360, "Q", 0, 215.2, 74.41, 0.05)]
    [TestCase("R142b", 310, "Q", 0, 202.7, 77.10, 0.05)]
    [TestCase("R227EA", 280, "Q", 0, 307.0, 65.47, 0.05)]

    // Geller et al. (2000), for saturated liquids at 333.15 K, and the measurements of Geller et al. (2001).
    [TestCase("R404A", 333.15, "D", 813.31, 73.92, 0, 0.03)]
    [TestCase("R407C", 333.15, "D", 951.08, 95.96, 0, 0.03)]
    [TestCase("R410A", 333.15, "D", 815.37, 70.71, 0, 0.03)]
    [TestCase("R507A", 333.15, "D", 806.12, 74.37, 0, 0.03)]
    [TestCase("R404A", 334.38, "P", 2.176e6, 0, 19.93, 0.03)]
    [TestCase("R407C", 314.39, "P", 0.458e6, 0, 14.87, 0.03)]
    [TestCase("R410A", 332.09, "P", 3.690e6, 0, 22.76, 0.03)]
    [TestCase("R507A", 333.18, "P", 2.644e6, 0, 21.31, 0.03)]

    // Entropy scaling, with one constant for each fluid, is rougher. Huber and Assael (2016); Velliadou et al. (2022);
    // Krauss et al. (1996); Bell et al. (2014).
    [TestCase("R1234yf", 300, "Dmolar", 10522, 217.97, 0, 0.1)]
    [TestCase("R1234ze(E)", 300, "Dmolar", 10522, 217.89, 0, 0.1)]
    [TestCase("R32", 300, "D", 1100, 173.432, 0, 0.1)]
    [TestCase("R152A", 280, "Q", 0, 198.1, 0, 0.1)]
    [TestCase("R124", 350, "Q", 0, 138.056, 0, 0.1)]
    public void OtherPublishedValuesMatch(
        string name, double T, string given, double value, double viscosity, double conductivity, double tolerance)
    {
        var fluid = Load(name);
        double[] found = Coefficients(fluid)(Density(new(fluid.Properties), T, given, value), T);
        using var scope = Assert.EnterMultipleScope();
        foreach (var (ours, published) in found.Zip([1e-6 * viscosity, 1e-3 * conductivity]).Where(x => x.Second > 0))
        {
            AssertClose(ours, published, tolerance);
        }
    }

    // Bell et al. (2014), the VDI Heat Atlas, and Perkins et al. (2016).
    [TestCase("R124", 350, "Q", 0, 138.056, 1e-3)]
    [TestCase("R22", 275, "D", 1275.2, 211.7, 0.05)]
    [TestCase("R245fa", 250, "D", 1500, 1085.562, 0.1)]
    public void AFilesSecondViscosityIsTakenOnceItsFirstIsDeleted(
        string name, double T, string given, double value, double viscosity, double tolerance)
    {
        using var folder = new TempFolder();
        Array.ForEach(["R134a", "n-Propane"], each => File.Copy(PathOf(each), folder[$"{each}.json"]));
        var file = JsonNode.Parse(File.ReadAllText(PathOf(name)))!;
        file["TRANSPORT"]!["viscosity"]!.AsArray().RemoveAt(0);
        var fluid = file.Load(folder);
        double rho = Density(new(fluid), T, given, value);
        AssertClose(1e6 * FileTransport.Viscosity(fluid).At(rho, T), viscosity, tolerance);
    }

    /// <summary>CLUSTERFLOW_COOLPROP_PYTHON names a Python that has CoolProp, which is given the same file.</summary>
    [TestCaseSource(nameof(Names))]
    public void TheModelsMatchCoolPropItself(string name)
    {
        string? python = Environment.GetEnvironmentVariable("CLUSTERFLOW_COOLPROP_PYTHON");
        Assume.That(python, Is.Not.Null);
        string output = ChildProcess.Run([python!, "-c", CoolPropScript, PathOf(name)]).Expect(0).Output;
        var rows = JsonSerializer.Deserialize<double[][]>(output)!;
        var (fluid, text) = (Load(name), File.ReadAllText(PathOf(name)));
        var coefficients = Coefficients(fluid);
        bool isTabulated = text.Contains("\"ECS\"");

        // CoolProp does not take the molecules of these conductivities from the second viscosity.
        bool hasOtherMolecules = name is "R22" or "R32" or "R124" or "R245fa";
        foreach (int k in fluid.Conductivity.Value == 0 || hasOtherMolecules ? [0] : new[] { 0, 1 })
        {
            double[] errors = [.. rows.Where(row => row[2 + k] > 0)
                .Select(row => Math.Abs(coefficients(row[0], row[1])[k] / row[2 + k] - 1)).Order()];
            Assert.That(errors, Has.Length.GreaterThan(300).And.None.NaN);
            double most = errors[errors.Length * 95 / 100];
            TestContext.Out.WriteLine($"{name} {k}: {errors[errors.Length / 2]:E0} {most:E0} {errors[^1]:E0}");
            Assert.That(most, Is.LessThan(isTabulated ? 1e-3 : 1e-4));
        }
    }

    [Test]
    [NonParallelizable]
    public void TheOtherFormsHaveTheSameBitsOnTheGpu([Values("Helium", "Methane", "R23", "R32", "R11")] string name) =>
        TransportFlowTests.Compare(PathOf(name));

    private static string PathOf(string name) => Path.Combine(Checkout!, "dev/fluids", $"{name}.json");

    private static Fluid Load(string name)
    {
        var equation = CoolPropFile.Load(PathOf(name));
        var fluid = TransportModels.Viscosities["coolprop"](new(new Properties(equation)));
        return equation.Transport.Parts.ContainsKey("conductivity")
            ? TransportModels.Conductivities["coolprop"](fluid)
            : fluid;
    }

    private static Func<double, double, double[]> Coefficients(Fluid fluid)
    {
        var function = Compile(fluid.Viscosity, fluid.Conductivity);
        return (rho, T) => function.Evaluate(rho, T);
    }

    /// <summary>From a quantity by CoolProp's name: pressure, the vapour's share, or a density.</summary>
    private static double Density(Inversions inversions, double T, string given, double value) => given switch
    {
        "P" => inversions.Density(value, T),
        "Q" when value == 0 => Saturation.At(inversions, T)!.LiquidDensity,
        "Q" => Saturation.At(inversions, T)!.VapourDensity,
        "Dmolar" => value * inversions.Fluid.Substance.MolarMass,
        _ => value,
    };

    [GeneratedRegex("""(?m)^ *vel\("([^"]+)", "T", ([^,]+), "(\w+)", ([^,]+), "(V|L)", ([^,]+), ([^,)]+)\)""")]
    private static partial Regex QuotedValue();

    [GeneratedRegex(@"(?s)/\*.*?\*/")]
    private static partial Regex BlockComment();
}
