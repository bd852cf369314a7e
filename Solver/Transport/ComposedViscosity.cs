using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Thermodynamics.Reference;

namespace ClusterFlow.Solver.Transport;

/// <summary>A fluid file's viscosity, in Pa s: dilute gas, first order in density, and the rest.</summary>
internal sealed class ComposedViscosity(Coefficients model, Properties fluid)
{
    private const string CarbonDioxide = "CarbonDioxideLaeseckeJPCRD2017";
    private const double Avogadro = 6.02214076e23;

    private static readonly Expr Rho = Symbols.Density;
    private static readonly Expr T = Symbols.Temperature;

    private Expr Moles => Rho / fluid.Substance.MolarMass;

    private Expr ReducedT => T / model.Positive("epsilon_over_k");

    private Expr FirstOrder => model.Parts.TryGetValue("initial_density", out var part) ? InitialDensity(part) : 0;

    private Expr Rest => model.Parts.TryGetValue("higher_order", out var part) ? HigherOrder(part) : 0;

    public Expr Total() => Dilute() + FirstOrder + Rest;

    /// <summary>What density adds to the dilute gas.</summary>
    public Expr Excess() => FirstOrder + Rest;

    public Expr Dilute()
    {
        var c = model.Form == "" ? model.Part("dilute") : throw TransportModels.Unsupported(model);
        return c.Form switch
        {
            "kinetic_theory" => LennardJones.Of(model).Viscosity(fluid.Substance.MolarMass),
            "collision_integral" =>
                LennardJones.Of(model).HardSpheres(c["C"], c["molar_mass"]) * Exp(-c.Powers("a", Log(ReducedT), "t")),
            "collision_integral_powers_of_Tstar" => c["C"] * Sqrt(T) / c.Powers("a", T / c["T_reducing"], "t"),
            "powers_of_T" => c.Powers("a", T, "t"),
            "powers_of_Tr" => c.Powers("a", T / c["T_reducing"], "t"),
            CarbonDioxide => LaeseckeMuzny.Dilute(T),
            "Ethane" => Friend.EthaneDiluteViscosity(),
            "Cyclohexane" => CyclicViscosities.DiluteCyclohexane(),
            _ => throw TransportModels.Unsupported(c),
        };
    }

    private Expr InitialDensity(Coefficients c) => c.Form switch
    {
        "Rainwater-Friend" =>
            Avogadro * Math.Pow(model.Positive("sigma_eta"), 3) * Moles * c.Powers("b", ReducedT, "t") * Dilute(),
        "empirical" => c.Sum(
            "n", k => k("n") * Pow(Moles / c["rhomolar_reducing"], k("d")) * Pow(c["T_reducing"] / T, k("t"))),
        _ => throw TransportModels.Unsupported(c),
    };

    private Expr HigherOrder(Coefficients c) => c.Form switch
    {
        "modified_Batschinski_Hildebrand" => BatschinskiHildebrand(c),
        "friction_theory" => FrictionTheory(c),
        CarbonDioxide => LaeseckeMuzny.Dense(Rho, T),
        "Ethane" => Friend.EthaneDenseViscosity(Moles),
        "Hydrogen" => DenseViscosities.Hydrogen(),
        "Benzene" => DenseViscosities.Benzene(),
        "Toluene" => DenseViscosities.Toluene(),
        "n-Hexane" => DenseViscosities.Hexane(),
        "n-Heptane" => DenseViscosities.Heptane(),
        _ => throw TransportModels.Unsupported(c),
    };

    /// <summary>A power series, and a free-volume term that diverges at close packing.</summary>
    private Expr BatschinskiHildebrand(Coefficients c)
    {
        var (delta, tau) = (Moles / c["rhomolar_reduce"], c["T_reduce"] / T);
        var series = c.Sum(
            "a", k => k("a") * Pow(delta, k("d1")) * Pow(tau, k("t1")) * Exp(k("gamma") * Pow(delta, k("l"))));
        var strength = c.Sum("f", k => k("f") * Pow(delta, k("d2")) * Pow(tau, k("t2")));
        var packed = c.Powers("g", tau, "h") / c.Powers("p", tau, "q");
        return series + strength * (delta / (packed * (packed - delta)));
    }

    /// <summary>
    /// A polynomial in parts of the pressure, in bar (Quiñones-Cisneros and Deiters 2006, doi:10.1021/jp0618577).
    /// </summary>
    private Expr FrictionTheory(Coefficients c)
    {
        var tau = c["T_reduce"] / T;
        var ideal = 1e-5 * fluid.Substance.GasConstant * Rho * T;
        var repulsive = 1e-5 * T * fluid.PressureByTemperature;
        var attractive = 1e-5 * fluid.Pressure - repulsive;
        var excess = repulsive - ideal;
        return Friction("Ai", 1) * ideal + Friction("Aa", c["Na"]) * attractive + Friction("Ar", c["Nr"]) * excess
            + Friction("Aaa", c["Naa"]) * Square(attractive)
            + (c.Numbers.ContainsKey("Arr")
                ? Friction("Arr", c["Nrr"]) * Square(repulsive)
                : Friction("Adrdr", c["Nrr"]) * Square(excess))
            + Optional("Aii", "Nii") * Square(ideal)
            + Optional("Arrr", "Nrrr") * Pow(repulsive, 3)
            + Optional("Aaaa", "Naaa") * Pow(attractive, 3);

        Expr Optional(string name, string exponent) => c.Numbers.ContainsKey(name) ? Friction(name, c[exponent]) : 0;

        Expr Friction(string name, double exponent)
        {
            double[] a = c.Column(name, 3);
            return (a[0] + a[1] * (Exp(tau) - c["c1"]) + a[2] * (Exp(Square(tau)) - c["c2"])) * Pow(tau, exponent);
        }
    }
}
