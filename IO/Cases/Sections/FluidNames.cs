using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Terms;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>What the fluid adds to formulas. Each name reads only the part of the fluid that it needs.</summary>
internal static class FluidNames
{
    public static void AddTo(Scope scope, FluidReader fluid)
    {
        scope.AddConstant("R", () => fluid.Substance("R").GasConstant);
        scope.AddConstant("rho_c", () => fluid.Substance("rho_c", SubstanceReader.CriticalDensity).CriticalDensity);
        scope.AddConstant("T_c", () => fluid.Substance("T_c", SubstanceReader.CriticalTemperature).CriticalTemperature);
        scope.AddConstant("p_c", () => fluid.Substance("p_c", SubstanceReader.CriticalPressure).CriticalPressure);
        scope.AddMixture(
            fluid.SpeciesNames.Select(name => SpeciesCensus.FractionName(name.Replace('-', '_')))
                .Zip(Composition.WithRest(fluid.Fractions)),
            () => fluid.SpeciesNames.Count > 0 ? fluid.Properties.Mixture : null);
        AddProperty("pressure", () => fluid.Properties.Pressure);
        AddProperty("sound_speed", () => fluid.Properties.SoundSpeed);
        AddProperty("cp", () => fluid.Properties.Cp);
        AddProperty("cv", () => fluid.Properties.Cv);
        AddProperty("internal_energy", () => fluid.Properties.InternalEnergy);
        AddProperty("entropy", () => fluid.Properties.Entropy);
        AddProperty("viscosity", () => fluid.Viscosity);
        AddProperty("conductivity", () => fluid.Conductivity);

        // Without fractions, a mixture's property is at the composition of the place, if that has one.
        void AddProperty(string name, Func<Expr> property) => scope.AddFunction(
            new(name, ["density", "temperature"], state => property().Of(state[0], state[1], state[2..]))
            {
                Optional = [.. fluid.SpeciesNames.SkipLast(1).Select(species => $"mass fraction of {species}")],
            });
    }
}
