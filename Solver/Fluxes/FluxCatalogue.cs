using ClusterFlow.Solver.Structures;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.Solver.Fluxes;

/// <summary>The fluxes, gradients and switches that a case may name. The first of each is the default.</summary>
internal static class FluxCatalogue
{
    /// <summary>Makes a flux. Only KEEP-DG takes the gradient.</summary>
    /// <exception cref="SetupException">The flux is not for this equation of state.</exception>
    public delegate ITwoPointFlux Factory(IEquationOfState equation, IThermodynamicGradient gradient);

    public static IReadOnlyDictionary<string, Factory> Fluxes { get; } = Catalogue.Of<Factory>(
        ("keep-dg", (equation, gradient) => equation is Mixture && gradient is not ItohAbe
            ? throw new SetupException("With species, keep-dg takes only the discrete_gradient itoh-abe.")
            : new KeepDg(gradient)),
        ("keep-q", (_, _) => new KeepQ()),
        ("keep-s", (equation, _) => ForOneSubstance("keep-s", equation, new KeepS())),
        ("apec", (_, _) => new Apec()),
        ForIdealGases("ranocha", new Ranocha()),
        ForIdealGases("chandrashekar", new Chandrashekar()),
        ForIdealGases("ismail-roe", new IsmailRoe()));

    /// <summary>Each is made from one of the <see cref="Switches"/>, which the mean-value gradient ignores.</summary>
    public static IReadOnlyDictionary<string, Func<double, IThermodynamicGradient>> Gradients { get; } =
        Catalogue.Of<Func<double, IThermodynamicGradient>>(
            ("itoh-abe", limit => new ItohAbe(limit)),
            ("gonzalez", limit => new ReducedGradient(new GonzalezGradient(limit))),
            ("mean-value", _ => new ReducedGradient(new MeanValueGradient())));

    /// <summary>The relative jump below which a difference quotient gives way to its limit: ∛ε, √ε or 0.</summary>
    public static IReadOnlyDictionary<string, double> Switches { get; } = Catalogue.Of(
        ("cube-root", GradientSwitch.CubeRootOfEpsilon), ("paper", GradientSwitch.SquareRootOfEpsilon), ("none", 0.0));

    private static (string, Factory) ForIdealGases(string name, ITwoPointFlux flux) =>
        (name, (equation, _) => equation is IdealGas or Mixture
            ? ForOneSubstance(name, equation, flux)
            : throw new SetupException(
                $"The flux {name} is for ideal-gas only, not for " +
                $"{(equation is ThermallyPerfectGas ? "a heat capacity that varies" : equation.Name)}. keep-dg " +
                "conserves entropy for any."));

    private static ITwoPointFlux ForOneSubstance(string name, IEquationOfState equation, ITwoPointFlux flux) =>
        equation is not Mixture ? flux : throw new SetupException(
            $"The flux {name} is for a single substance. Species take keep-dg, keep-q or apec.");
}
