using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver;
using ClusterFlow.Solver.Fluxes;
using ClusterFlow.Solver.Schemes;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Reads <c>scheme</c>.</summary>
internal static class SchemeReader
{
    private static readonly IReadOnlyDictionary<string, Dissipation> Dissipations = Catalogue.Of(
        ("none", Dissipation.None), ("shock", Dissipation.Shock), ("lax-friedrichs", Dissipation.LaxFriedrichs));

    public static Scheme Read(Entry section, Scope scope, IEquationOfState equation)
    {
        section.WithKeys(
            "flux", "discrete_gradient", "switch", "integrator", "order", "dissipation", "interfaces", "relaxation");
        double limit = Named(section["switch"], FluxCatalogue.Switches);
        var gradient = Named(section["discrete_gradient"], FluxCatalogue.Gradients)(limit);
        var dissipation = Named(section["dissipation"], Dissipations);
        if (dissipation == Dissipation.Shock && gradient is ItohAbe plain)
        {
            gradient = plain with { IsBounded = true };
        }

        var flux = Named(section["flux"], FluxCatalogue.Fluxes);
        var defaults = new Scheme();
        bool needsBounds = dissipation != Dissipation.None && scope.ScalarNames.Any();
        var scheme = new Scheme
        {
            Flux = section["flux"].Blame(() => flux(equation, gradient)),
            Integrator = section["integrator"].Optional?.Choice(Integrator.All, method => method.Name)
                ?? (needsBounds ? Integrator.Ssp3 : defaults.Integrator),
            Order = section["order"].IsPresent ? Order(section["order"], scope) : defaults.Order,
            Dissipation = dissipation,
            CarriesPressure = section["interfaces"].Optional?.Choice("conservative", "pressure") == "pressure",
            IsRelaxed = section["relaxation"].Optional?.Boolean() ?? defaults.IsRelaxed,
        };
        if (needsBounds && scheme.Integrator != Integrator.Ssp3)
        {
            section["integrator"].Warn("Only ssp3 is sure to keep the scalars within their bounds.");
        }

        return scheme is { IsRelaxed: true, CarriesPressure: true }
            ? throw section["relaxation"].Fault(
                "This cannot go with scheme.interfaces \"pressure\", which resets the energy after each stage, so " +
                "that no rate tells how the entropy should change. Drop one of the two.")
            : scheme;
    }

    private static T Named<T>(Entry entry, IReadOnlyDictionary<string, T> catalogue) =>
        catalogue[entry.Optional?.Choice(catalogue.Keys) ?? catalogue.Keys.First()];

    private static int Order(Entry entry, Scope scope) => (int)Numbers.Checked(
        entry,
        scope.Number(entry),
        number => Scheme.Orders.Any(order => order == number),
        $"one of {string.Join(", ", Scheme.Orders)}");
}
