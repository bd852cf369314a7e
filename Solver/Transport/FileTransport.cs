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
    private const string Conformal = "ECS";

    public static Expr Viscosity(Properties fluid)
    {
        var model = Model(fluid, "viscosity");
        return model.Form switch
        {
            "" => new ComposedViscosity(model, fluid).Total(),
            Conformal => ConformalViscosity(model, fluid),
            "rhosr-CS" => EntropyScaling.Viscosity(model, EquationOf(fluid)),
            "Chung" => Chung.Viscosity(ChungConstants(model, fluid.Substance)),
            "Water" => Water.Viscosity(fluid),
            "HeavyWater" => HeavyWater.Viscosity(),
            "Helium" => Helium.Viscosity(),
            "Methanol" => Methanol.Viscosity(fluid.Substance),
            "R23" => Trifluoromethane.Viscosity(Moles(fluid)),
            "o-Xylene" => CyclicViscosities.OrthoXylene(Moles(fluid)),
            "m-Xylene" => CyclicViscosities.MetaXylene(Moles(fluid)),
            "p-Xylene" => CyclicViscosities.ParaXylene(Moles(fluid)),
            _ => throw TransportModels.Unsupported(model),
        };
    }

    /// <summary>A critical enhancement takes the fluid's viscosity, or the file's if it has none.</summary>
    public static Expr Conductivity(Fluid flowing)
    {
        var fluid = flowing.Properties;
        var model = Model(fluid, "conductivity");
        Expr Mu() => flowing.Viscosity.Value == 0 ? Viscosity(fluid) : flowing.Viscosity;
        return model.Form switch
        {
            "" => new ComposedConductivity(model, fluid, EquationOf(fluid).Reducing)
                .Total(() => new ComposedViscosity(Model(fluid, "viscosity"), fluid).Dilute(), Mu),

            // As in CoolProp, the enhancement has its customary constants, whatever the block gives as "q_D".
            Conformal => ConformalConductivity(model, fluid)
                + OlchowySengers.Of(model, EquationOf(fluid).Reducing).Conductivity(fluid, Mu()),
            "Water" => Water.Conductivity(fluid, Mu()),
            "HeavyWater" => HeavyWater.Conductivity(),
            "Helium" => Helium.Conductivity(fluid, Mu()),
            "Methane" => Friend.MethaneConductivity(fluid),
            "R23" => Trifluoromethane.Conductivity(Moles(fluid)),
            _ => throw TransportModels.Unsupported(model),
        };
    }

    private static Expr ConformalViscosity(Coefficients model, Properties fluid)
    {
        var states = new CorrespondingStates(model, EquationOf(fluid));
        var reference = states.Reference;
        return states.Viscosity(new ComposedViscosity(ComposedModel(reference, "viscosity"), reference).Excess());
    }

    private static Expr ConformalConductivity(Coefficients model, Properties fluid)
    {
        var equation = EquationOf(fluid);
        var states = new CorrespondingStates(model, equation);
        var reference = states.Reference;
        var excess = new ComposedConductivity(
            ComposedModel(reference, "conductivity"), reference, EquationOf(reference).Reducing).Excess();

        // It was fitted with the molecules of the viscosity by corresponding states, which may be a file's second.
        var viscosity = equation.Transport.Parts.GetValueOrDefault("viscosity");
        var molecules = LennardJones.OrEstimate(viscosity?.Form == Conformal ? viscosity : viscosity?.Next, equation);
        return states.Conductivity(excess, molecules, fluid.Cv.Of(0, Symbols.Temperature));
    }

    private static Substance ChungConstants(Coefficients model, Substance substance) => substance with
    {
        MolarMass = model.Positive("molar_mass"),
        CriticalTemperature = model.Positive("T_critical"),
        CriticalDensity = model.Positive("rhomolar_critical") * model["molar_mass"],
        AcentricFactor = model["acentric"],
        DipoleMoment = model["dipole_moment_D"],
    };

    private static Expr Moles(Properties fluid) => Symbols.Density / fluid.Substance.MolarMass;

    private static Coefficients ComposedModel(Properties reference, string name)
    {
        var model = Model(reference, name);
        return model.Form == "" ? model : throw model.Refusal(
            $"a reference fluid needs a model with a dilute and a dense part, and \"{model.Form}\" is none. "
            + TransportModels.Advice);
    }

    private static Coefficients Model(Properties fluid, string name)
    {
        var models = EquationOf(fluid).Transport;
        return models.Parts.GetValueOrDefault(name)
            ?? throw models.Refusal($"the file has no {name} model. {TransportModels.Advice}");
    }

    private static ReferenceEquation EquationOf(Properties fluid) => fluid.Equation as ReferenceEquation
        ?? throw new SetupException("coolprop transport needs a fluid file: \"eos\": {\"coolprop\": \"FILE.json\"}.");
}
