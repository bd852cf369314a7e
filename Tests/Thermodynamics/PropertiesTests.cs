using ClusterFlow.Decomposition;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Tests.Support;
using static ClusterFlow.Solver.Symbolic.Functions;
using static ClusterFlow.Tests.Support.TestFluids;

namespace ClusterFlow.Tests.Thermodynamics;

internal sealed class PropertiesTests
{
    [Test]
    public void MatchTheReferenceStates(
        [Values("ideal-gas", "van-der-waals", "peng-robinson", "kunz-wagner")] string equation)
    {
        var fluid = Named(equation).WithTransport("laesecke-muzny", "huber");
        var p = fluid.Properties;
        string[] names =
            ["pressure", "internal_energy", "entropy", "cv", "cp", "sound_speed", "viscosity", "conductivity"];
        var function = Compile(
            p.Pressure, p.InternalEnergy, p.Entropy, p.Cv, p.Cp, p.SoundSpeed, fluid.Viscosity, fluid.Conductivity);
        foreach (var state in Reference("states.json", equation))
        {
            double[] values = function.Evaluate(state.Number("density"), state.Number("temperature"));
            foreach (var (name, value) in names.Zip(values).Take(equation == "kunz-wagner" ? 8 : 6))
            {
                AssertClose(value, state.Number(name), 1e-11, $"{name} of {state}");
            }
        }
    }

    // NIST's gas constant differs from ours by 1.1e-6, and its constants for CO2 by up to 7e-6.
    [TestCase("kunz-wagner", "carbondioxide", 2e-4)]
    [TestCase("kunz-wagner N2", "nitrogen", 1e-5)]
    [TestCase("kunz-wagner CH4", "methane", 1e-5)]
    public void MatchNistsGergValues(string name, string nistName, double tolerance)
    {
        var fluid = Named(name);
        double M = fluid.Substance.MolarMass;
        var function = Compile(fluid.Pressure / 1e3, M * fluid.Cv, M * fluid.Cp, fluid.SoundSpeed);
        var rows = ExternalRows("gerg-2008/pure_check_values_from_AGA8.csv").FindAll(row => row["fluid"] == nistName);
        Assert.That(rows, Is.Not.Empty);
        foreach (var row in rows)
        {
            double[] values = function.Evaluate(1e3 * M * row.Number("rho_mol_l"), row.Number("T_K"));
            foreach (var (column, value) in values.Zip(["p_kPa", "cv_J_molK", "cp_J_molK", "w_m_s"], (v, c) => (c, v)))
            {
                AssertClose(value, row.Number(column), tolerance, $"{column} at {row["T_K"]}, {row["rho_mol_l"]}");
            }
        }
    }

    [TestCase(0.1, 4.125548890394506e-6, 1.432335668626272e-7)]
    [TestCase(0.3, 1.3751829634648355e-6, 1.5914840762514136e-8)]
    public void GiveTheAuthorsScalesOfTheViscousVortex(double mach, double length, double time)
    {
        var fluid = Named("kunz-wagner").WithTransport("laesecke-muzny", "huber");
        var (rho, T) = Reduced(1.198, 1.1);
        double speed = mach * fluid.Properties.SoundSpeed.At(rho, T);
        double L = 1600 * fluid.Viscosity.At(rho, T) / (rho * speed);
        AssertClose(L, length, 1e-11);
        AssertClose(L / speed, time, 1e-11);
    }

    [Test]
    public void GiveTheAuthorsScaleOfTheInviscidVortex()
    {
        var (rho, T) = Reduced(0.3, 1.4);
        AssertClose(1 / (0.4 * Named("peng-robinson").SoundSpeed.At(rho, T)), 0.0074666290108899355, 1e-11);
    }

    [Test]
    public void GiveTheAuthorsScalesOfTheIdealGasVortex()
    {
        var (gas, rho, T, L) = (Named("ideal-gas"), Reduced(1.198, 1).Density, 294.4444, 0.001524);
        double speed = 0.1 * gas.SoundSpeed.At(rho, T);
        double viscosity = rho * speed * L / 1600;
        AssertClose(L / speed, 5.4610594533757567e-5, 1e-11);
        AssertClose(viscosity, 0.014890322739265844, 1e-11);
        AssertClose(viscosity * gas.Cp.At(rho, T) / 0.71, 13.867513479472809, 1e-11);
    }

    [TestCase("van-der-waals", 3.0 / 8)]
    [TestCase("redlich-kwong", 1.0 / 3)]
    [TestCase("soave", 1.0 / 3)]
    public void CubicEquationsHaveTheSubstancesCriticalPoint(string equation, double compressibility)
    {
        foreach (var substance in Substances.ByName.Values.Distinct())
        {
            var fluid = new Properties(EquationsOfState.ByName[equation](substance));
            double RT = substance.GasConstant * substance.CriticalTemperature;
            double[] values = Compile(fluid.Pressure, fluid.PressureByDensity / RT).Evaluate(
                substance.CriticalPressure / (compressibility * RT), substance.CriticalTemperature);
            AssertClose(values[0], substance.CriticalPressure, 1e-13);
            Assert.That(values[1], Is.Zero.Within(1e-13));
        }
    }

    [Test]
    public void RedlichKwongHasItsTextbookPressure()
    {
        var (N2, rho, T) = (Substances.Nitrogen, 200.0, 180.0);
        var (R, Tc, pc) = (N2.GasConstant, N2.CriticalTemperature, N2.CriticalPressure);
        var (a, b, v) = (0.42748023 * R * R * Math.Pow(Tc, 2.5) / pc, 0.08664035 * R * Tc / pc, 1 / rho);
        double expected = R * T / (v - b) - a / (Math.Sqrt(T) * v * (v + b));
        AssertClose(Named("redlich-kwong N2").Pressure.At(rho, T), expected, 1e-7);
    }

    [Test]
    public void VanDerWaalsAsAFormulaIsTheBuiltInOne()
    {
        var (CO2, rho, T) = (Substance.CarbonDioxide, Symbols.Density, Symbols.Temperature);
        var (R, Tc, pc) = (CO2.GasConstant, CO2.CriticalTemperature, CO2.CriticalPressure);
        var (a, b) = (27 * R * R * Tc * Tc / (64 * pc), R * Tc / (8 * pc));
        var formula = -R * T * (1 + Log((1 / rho - b) * Pow(T, 2.5))) - a * rho;
        var typed = new Properties(new HelmholtzFormula(CO2, formula));
        var function = Compile(typed.Pressure, typed.Entropy, typed.SoundSpeed);
        foreach (var state in Reference("states.json", "van-der-waals"))
        {
            double[] values = function.Evaluate(state.Number("density"), state.Number("temperature"));
            AssertClose(values[0], state.Number("pressure"), 1e-13);
            AssertClose(values[1], state.Number("entropy"), 1e-13);
            AssertClose(values[2], state.Number("sound_speed"), 1e-13);
        }

        // What a face needs must be as cheap as the built-in's: one product, and no logarithm.
        int builtInSize = Graph.Nodes([Named("van-der-waals").MixedPart]).Count;
        Assert.That(Graph.Nodes([typed.MixedPart]), Has.Count.EqualTo(builtInSize));
        Assert.That(Graph.Nodes([typed.MixedPart]).Select(node => node.Op), Has.None.EqualTo(Op.Log));
    }

    [Test]
    public void VanDerWaalsAsAFormulaRunsLikeTheBuiltInOne()
    {
        using var folder = new TempFolder();
        string path = folder.Write("case.json", SampleCase.Text);
        var builtIn = Executable.Alone.Finish(path, folder["built-in"], "time.steps=20", "time.end=0.01").LastFields();
        var typed = Executable.Alone.Finish(
            path,
            folder["typed"],
            "time.steps=20",
            "time.end=0.01",
            "define.a=27/64 * (R * T_c)^2 / p_c",
            "define.b=R * T_c / (8 * p_c)",
            """fluid.eos={"helmholtz": "-R * T * (1 + log((1 - b * rho) * T^2.5 / rho)) - a * rho"}""").LastFields();
        foreach (string field in new[] { "density", "pressure", "temperature" })
        {
            Assert.That(builtIn[field].Max() / builtIn[field].Min(), Is.GreaterThan(1.001));
            Assert.That(typed[field], Is.EqualTo(builtIn[field]).Within(1e-10).Percent);
        }
    }

    [Test]
    public void KunzWagnerIsRefusedForOtherSubstances() => Assert.That(
        () => Named("kunz-wagner air"), Throws.TypeOf<SetupException>().With.Message.Contains("not for air"));

    private static (double Density, double Temperature) Reduced(double delta, double Tr) =>
        (delta * Substance.CarbonDioxide.CriticalDensity, Tr * Substance.CarbonDioxide.CriticalTemperature);
}
