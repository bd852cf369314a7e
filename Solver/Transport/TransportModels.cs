using ClusterFlow.Solver.Thermodynamics;
using ClusterFlow.Solver.Thermodynamics.Reference;

namespace ClusterFlow.Solver.Transport;

/// <summary>
/// The transport models that a case may name. Each returns the fluid with its coefficient and range set, or throws
/// <see cref="SetupException"/> if it is not for that fluid. Set the viscosity first: conductivities may need it.
/// </summary>
internal static class TransportModels
{
    public const string Advice = "Take \"chung\", or give a formula in rho and T.";

    public static IReadOnlyDictionary<string, Func<Fluid, Fluid>> Viscosities { get; } =
        Catalogue.Of<Func<Fluid, Fluid>>(
            ("laesecke-muzny", WithLaeseckeMuzny),
            ("chung", fluid => fluid with { Viscosity = Chung.Viscosity(ChungMolecule.Of(fluid.Properties)) }),
            ("sutherland", fluid => fluid with { Viscosity = Sutherland.Viscosity(fluid.Properties.Substance) }),
            ("coolprop", fluid => fluid with { Viscosity = FileTransport.Viscosity(fluid.Properties) }));

    public static IReadOnlyDictionary<string, Func<Fluid, Fluid>> Conductivities { get; } =
        Catalogue.Of<Func<Fluid, Fluid>>(
            ("huber", WithHuber),
            ("chung", fluid => fluid with { Conductivity = Chung.Conductivity(fluid.Properties) }),
            ("sutherland", fluid => fluid with { Conductivity = Sutherland.Conductivity(fluid.Properties.Substance) }),
            ("coolprop", fluid => fluid with { Conductivity = FileTransport.Conductivity(fluid) }));

    /// <summary>The refusal of a fluid file's model that the file names but does not give in full.</summary>
    public static SetupException Unsupported(Coefficients block) =>
        block.Refusal($"the model \"{block.Form}\" is not supported. {Advice}");

    private static Fluid WithLaeseckeMuzny(Fluid fluid) => ForCarbonDioxide(fluid, LaeseckeMuzny.Range) with
    {
        Viscosity = LaeseckeMuzny.Viscosity(Symbols.Density, Symbols.Temperature),
    };

    // The enhancement was fitted with the true viscosity, so that stands in where the case has none.
    private static Fluid WithHuber(Fluid fluid) => ForCarbonDioxide(fluid, Huber.Range) with
    {
        Conductivity = Huber.Conductivity(
            fluid.Properties, (fluid.Viscosity.Value == 0 ? WithLaeseckeMuzny(fluid) : fluid).Viscosity),
    };

    private static Fluid ForCarbonDioxide(Fluid fluid, ValidRange range) =>
        fluid.Properties.Substance.IsSameAs(Substance.CarbonDioxide)
            ? fluid with { TransportRanges = [.. fluid.TransportRanges, range] }
            : throw new SetupException(
                $"{range.Model} is a model for CO2 only, not for {fluid.Properties.Substance.Name}. {Advice}");
}
