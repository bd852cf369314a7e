using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Transport;
using static ClusterFlow.Tests.Support.TestFluids;

namespace ClusterFlow.Tests.Thermodynamics;

/// <summary>The equations of state of mixtures, against publications and closed forms.</summary>
internal sealed class MixtureTests
{
    private const double R = Substance.MolarGasConstant;

    private static readonly string[] Equations =
        ["ideal-gas", "van-der-waals", "redlich-kwong", "soave", "peng-robinson", "kunz-wagner"];

    [Test]
    public void GergMeetsNistsBinaryStates()
    {
        var rows = ExternalRows("gerg-2008-mixtures/binary_check_values.csv");
        Assert.That(rows, Has.Count.EqualTo(3645));
        foreach (var pair in rows.GroupBy(row => $"{row["first"]} {row["second"]}"))
        {
            var fluid = Mix("kunz-wagner", pair.Key.Replace("ibut", "isobut").Replace("ipent", "isopent"));
            var properties = Molar(fluid, 0.5, 0.5);
            foreach (var row in pair)
            {
                double[] expected =
                    [row.Number("p_MPa"), row.Number("cv_J_molK"), row.Number("cp_J_molK"), row.Number("w_m_s")];
                double[] found = properties(row.Number("rho_mol_l"), row.Number("T_K"));
                Assert.That(found, Is.EqualTo(expected).Within(1e-4).Percent, $"{pair.Key} at {row["T_K"]} K");
            }
        }
    }

    /// <summary>The example of NIST's AGA8 code. Unlike equimolar states, it shows the order of each pair.</summary>
    [Test]
    public void GergMeetsNistsStateOfAllComponents([Values] bool isReversed)
    {
        string[] names = [.. GergComponents.All.Select(component => component.Substance.Name)];
        double[] x =
        [
            0.77824, 0.02, 0.06, 0.08, 0.03, 0.0015, 0.003, 0.0005, 0.00165, 0.00215, 0.00088, 0.00024, 0.00015,
            0.00009, 0.004, 0.005, 0.002, 0.0001, 0.0025, 0.007, 0.001,
        ];
        if (isReversed)
        {
            Array.Reverse(names);
            Array.Reverse(x);
        }

        double[] expected = [50, 39.02948218156372, 58.45522051000366, 714.4248840596024];
        double[] found = Molar(Mix("kunz-wagner", string.Join(' ', names)), x)(12.79828626082062, 400);
        Assert.That(found, Is.EqualTo(expected).Within(1e-7).Percent);
    }

    /// <summary>Three substances keep other constants on their own, and differ by up to 1e-5.</summary>
    [Test]
    public void EachComponentOfGergIsASubstance()
    {
        foreach (var substance in GergComponents.All.Select(component => component.Substance))
        {
            var (alone, mixed) = (Named($"kunz-wagner {substance.Name}"), Mix("kunz-wagner", $"{substance.Name} Ar"));
            double[] state = [1.3 * substance.CriticalDensity, 1.2 * substance.CriticalTemperature];
            double percent = substance.Name is "CO2" or "N2" or "CH4" ? 2e-3 : 1e-9;
            Assert.That(
                Values(alone, state), Is.EqualTo(Values(mixed, [.. state, 1])).Within(percent).Percent, substance.Name);
        }
    }

    [Test]
    public void APureStreamIsItsSubstance([ValueSource(nameof(Equations))] string equation, [Values(0, 1)] int Y) =>
        Assert.That(
            Values(Mix(equation, "ethane O2"), [150, 330, Y]),
            Is.EqualTo(Values(Named($"{equation} {(Y == 1 ? "ethane" : "O2")}"), [150, 330])).Within(1e-9).Percent);

    /// <summary>p = RT/(v − b) − a/(v² + u b v + w b²), per mole, as textbooks have it.</summary>
    [TestCase("van-der-waals", 27.0 / 64, 0.125, 0, 0)]
    [TestCase("redlich-kwong", 0.42748023354, 0.08664034996, 1, 0)]
    [TestCase("soave", 0.42748023354, 0.08664034996, 1, 0)]
    [TestCase("peng-robinson", 0.457235, 0.077796, 2, -1)]
    public void CubicsMixByVanDerWaalsRules(string equation, double omegaA, double omegaB, double u, double w)
    {
        const double T = 340;
        const double V = 1.1e-4;
        double[] x = [0.6, 0.1, 0.3];
        double[,] k = { { 0, -0.02, 0.1 }, { -0.02, 0, 0 }, { 0.1, 0, 0 } };
        var fluid = Mix(equation, "CO2 N2 CH4", new(0, 1, k[0, 1]), new(0, 2, k[0, 2]));
        var s = fluid.Mixture!.Species.Select(one => one.Substance).ToList();
        double Attraction(int i)
        {
            var (omega, root) = (s[i].AcentricFactor, Math.Sqrt(T / s[i].CriticalTemperature));
            double alpha = equation switch
            {
                "van-der-waals" => 1,
                "redlich-kwong" => 1 / root,
                "soave" => Math.Pow(1 + (0.480 + 1.574 * omega - 0.176 * omega * omega) * (1 - root), 2),
                _ => Math.Pow(1 + (0.37464 + 1.54226 * omega - 0.26992 * omega * omega) * (1 - root), 2),
            };
            return omegaA * alpha * Math.Pow(R * s[i].CriticalTemperature, 2) / s[i].CriticalPressure;
        }

        int[] all = [0, 1, 2];
        double a = all.Sum(i => all.Sum(j => x[i] * x[j] * (1 - k[i, j]) * Math.Sqrt(Attraction(i) * Attraction(j))));
        double b = all.Sum(i => x[i] * omegaB * R * s[i].CriticalTemperature / s[i].CriticalPressure);
        double expected = R * T / (V - b) - a / (V * V + u * b * V + w * b * b);
        AssertClose(1e6 * Molar(fluid, x)(1e-3 / V, T)[0], expected, 1e-9);
    }

    /// <summary>Gibbs' theorem: each ideal gas has the entropy that it would have alone in the volume.</summary>
    [Test]
    public void IdealGasesAddTheirEntropies() => AssertClose(
        Values(Mix("ideal-gas", "He CO2"), [2, 300, 0.25])[2],
        0.25 * Named("ideal-gas He").Entropy.At(0.5, 300) + 0.75 * Named("ideal-gas").Entropy.At(1.5, 300),
        1e-12);

    /// <summary>The slopes are put together by hand, for speed. Here the whole energy is differentiated.</summary>
    [Test]
    public void SlopesAreDerivatives([ValueSource(nameof(Equations))] string equation, [Values(0.2, -1e-3)] double Y)
    {
        var fluid = Mix(equation, "CH4 CO2 N2", new Interaction(0, 1, 0.1));
        Expr[] variables = [Symbols.Density, Symbols.Temperature, .. fluid.Fractions];
        double At(Expr property) => property.Evaluate(variables, [400, 330, Y, 0.7]);
        var helmholtz = fluid.Equation.Helmholtz(Symbols.Density, Symbols.Temperature);
        var enthalpy = fluid.InternalEnergy + fluid.Pressure / Symbols.Density;
        foreach (var (fraction, by) in fluid.Fractions.Zip(fluid.Slopes))
        {
            var swelling = -fluid.Pressure.Derivative(fraction) / fluid.PressureByDensity;
            AssertClose(At(by.Potential), At(helmholtz.Derivative(fraction)), 1e-11);
            AssertClose(At(by.InternalEnergy), At(fluid.InternalEnergy.Derivative(fraction)), 1e-11);
            AssertClose(At(by.DensityOnIsobar), At(swelling), 1e-11);
            var onIsobar = enthalpy.Derivative(fraction) + enthalpy.Derivative(Symbols.Density) * swelling;
            AssertClose(At(by.Enthalpy), At(onIsobar), 1e-11);
        }
    }

    [Test]
    public void StatesAreFoundFromTheirPressure([Values("peng-robinson", "kunz-wagner")] string equation)
    {
        const int Count = 300;
        var (fluid, random) = (Mix(equation, "H2 O2"), new Random(3));
        double[] Draw(double low, double high) =>
            [.. Enumerable.Range(0, Count).Select(_ => low * Math.Pow(high / low, random.NextDouble()))];
        var (p, T, Y) = (Draw(1e5, 5e7), Draw(90, 700), Draw(1e-4, 1));
        var (inversions, rho, again) = (new Inversions(fluid), new double[Count], new double[Count]);
        inversions.Compose([Y], Count);
        inversions.Density(p, T, rho);
        inversions.Temperature(p, rho, again);

        Assert.That(again, Is.EqualTo(T).Within(1e-8).Percent);
        var pressure = new Interpreter([Symbols.Density, Symbols.Temperature, .. fluid.Fractions], [fluid.Pressure]);
        Assert.That(rho.Select((_, k) => pressure.Evaluate(rho[k], T[k], Y[k])[0]), Is.EqualTo(p).Within(1e-6).Percent);
    }

    /// <summary>At 300 K water's vapour pressure is 3,537 Pa, so at 1 bar nitrogen holds 3.5% of it by moles.</summary>
    [TestCase(0, false)]
    [TestCase(0.034, false)]
    [TestCase(0.037, true)]
    [TestCase(0.999, true)]
    [TestCase(1, false)]
    public void MoistGasSplitsAboveItsDewPoint(double water, bool splits)
    {
        var fluid = Mix("kunz-wagner", "H2O N2");
        double Y = fluid.Mixture!.MassFractionsOf([water, 1 - water])[0].Value!.Value;
        double rho = new Inversions(fluid.At([Y])).Density(1e5, 300);
        Assert.That(new PhaseSplit(fluid).Among([[rho, 300, Y]]).Any(), Is.EqualTo(splits));
    }

    /// <summary>Poling, Prausnitz and O'Connell (2001), example 9-8: 87.6 µP.</summary>
    [Test]
    public void ChungsRuleGivesThePublishedViscosity()
    {
        var fluid = Mix(
            Gas(0.034082, 373.4, 98, 0.09, 34) with { DipoleMoment = 0.9 },
            Gas(0.074123, 466.7, 280, 0.281, 120) with { DipoleMoment = 1.3 });
        var viscosity = Chung.Viscosity(ChungMolecule.Of(fluid));
        AssertClose(viscosity.With(ByMoles(fluid, 0.204, 0.796)).At(1e-6, 331), 87.6e-7, 3e-3);
    }

    /// <summary>Their example 10-5, of benzene and argon: 0.0222 W/(m K).</summary>
    [Test]
    public void ChungsRuleGivesThePublishedConductivity()
    {
        var fluid = Mix(Gas(0.078114, 562.05, 256, 0.21, 96.2), Gas(0.039948, 150.86, 74.57, -0.002, 12.5));
        AssertClose(Chung.Conductivity(fluid).With(ByMoles(fluid, 0.25, 0.75)).At(1e-6, 373.75), 0.0222, 5e-3);
    }

    [Test]
    public void ChungsRuleEndsAtEachSubstance([Values(0, 1)] int Y)
    {
        var (mixed, alone) = (Mix("soave", "H2O N2"), Named(Y == 1 ? "soave H2O" : "soave N2"));
        var (mixture, substance) = (mixed.WithTransport("chung", "chung"), alone.WithTransport("chung", "chung"));
        AssertClose(mixture.Viscosity.With([Y]).At(300, 700), substance.Viscosity.At(300, 700), 1e-12);
        AssertClose(mixture.Conductivity.With([Y]).At(300, 700), substance.Conductivity.At(300, 700), 1e-12);
    }

    /// <summary>The ideal gas of Span and Wagner (1996) has these cp, in J/(mol K).</summary>
    [TestCase("ideal-gas", 300, 37.23)]
    [TestCase("peng-robinson", 300, 37.23)]
    [TestCase("soave", 600, 47.33)]
    public void HeatCapacityVariesAsGergs(string equation, double T, double cp)
    {
        var fluid = new Properties(EquationsOfState.ByName[equation](HeatCapacities.OfGerg(Substance.CarbonDioxide)));
        AssertClose(fluid.Cp.At(1e-6, T) * fluid.Substance.MolarMass, cp, 1e-3);
        AssertClose(fluid.Pressure.At(300, T), Named(equation).Pressure.At(300, T), 1e-13);
    }

    [Test]
    public void HeatCapacityIsTheGivenPolynomial()
    {
        var fluid = new Properties(new PengRobinson(HeatCapacities.OfPolynomial(Substances.Methane, [3, 4e-3, -1e-6])));
        AssertClose(fluid.Cp.At(1e-9, 500) / fluid.Substance.GasConstant, 3 + 2 - 0.25, 1e-9);
    }

    private static Properties Mix(string equation, string names, params Interaction[] interactions) => new(
        EquationsOfState.Mix(
            [
                .. from name in names.Split(' ')
                   select new Species(name, EquationsOfState.ByName[equation](Substances.ByName[name])),
            ],
            interactions));

    private static Properties Mix(params Substance[] gases) =>
        new(new Mixture([.. gases.Select(gas => new Species("gas", EquationsOfState.ByName["ideal-gas"](gas)))]));

    /// <summary>From kg/mol, K, cm³/mol, ω and cv in J/(mol K).</summary>
    private static Substance Gas(double M, double Tc, double Vc, double omega, double cv) =>
        new("gas", M, Tc, 4e6, 1e6 * M / Vc, omega, 2 * cv / R);

    private static Expr[] ByMoles(Properties fluid, params double[] x) =>
        fluid.Mixture!.MassFractionsOf([.. x.Select(fraction => (Expr)fraction)])[..^1];

    /// <summary>From mol/L and K to MPa, cv and cp in J/(mol K), and m/s.</summary>
    private static Func<double, double, double[]> Molar(Properties fluid, params double[] x)
    {
        var one = fluid.At([.. ByMoles(fluid, x).Select(Y => Y.Value!.Value)]);
        double M = one.Substance.MolarMass;
        var values = new Interpreter(
            [Symbols.Density, Symbols.Temperature], [one.Pressure / 1e6, M * one.Cv, M * one.Cp, one.SoundSpeed]);
        return (moles, T) => values.Evaluate(1000 * M * moles, T);
    }

    private static double[] Values(Properties fluid, double[] state) => new Interpreter(
        [Symbols.Density, Symbols.Temperature, .. fluid.Fractions],
        [fluid.Pressure, fluid.InternalEnergy, fluid.Entropy, fluid.Cp, fluid.SoundSpeed]).Evaluate(state);
}
