using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Thermodynamics.Reference;

namespace ClusterFlow.Solver.Transport;

/// <summary>
/// The transport models of the fluid file that gave the equation of state, in the forms of CoolProp (Bell et al. 2014,
/// doi:10.1021/ie4033999). They are built on demand, so that one that cannot be had is a <see cref="SetupException"/>
/// only for cases that ask for it.
/// </summary>
internal static class FileTransport
{
    public static Expr Viscosity(Properties fluid) => OwnViscosity(fluid).Total();

    public static Expr Conductivity(Fluid fluid) => new ComposedConductivity(
        Model(fluid.Properties, "conductivity"),
        fluid,
        EquationOf(fluid.Properties).Reducing,
        new(() => OwnViscosity(fluid.Properties))).Total();

    private static ComposedViscosity OwnViscosity(Properties fluid) => new(Model(fluid, "viscosity"), fluid);

    private static Coefficients Model(Properties fluid, string name)
    {
        var models = EquationOf(fluid).Transport;
        return models.Parts.GetValueOrDefault(name)
            ?? throw models.Refusal($"the file has no {name} model. {TransportModels.Advice}");
    }

    private static ReferenceEquation EquationOf(Properties fluid) => fluid.Equation as ReferenceEquation
        ?? throw new SetupException("coolprop transport needs a fluid file: \"eos\": {\"coolprop\": \"FILE.json\"}.");
}
