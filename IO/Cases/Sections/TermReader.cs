using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Schemes;
using ClusterFlow.Solver.Terms;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Lets each term of the catalogue read its own keys, those in <c>sources</c> among them.</summary>
internal static class TermReader
{
    public static IReadOnlyList<Term> Read(Entry root, Scope scope, Fluid fluid, Grid grid, Scheme scheme)
    {
        root["sources"].WithKeys([.. TermCatalogue.KeysIn("sources")]);
        return TermCatalogue.Read(new TermInput(new Setting(root, scope, grid.Dimensions), fluid, grid, scheme));
    }
}
