using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Symbolic;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Reads <c>initial</c> or <c>exact</c>. The values are checked later, cell by cell.</summary>
internal static class FlowReader
{
    private static readonly string[] StateKeys = ["density", "pressure", "temperature"];

    public static FlowFormulas Read(Entry section, Scope scope, int dimensions, Place place, params string[] otherKeys)
    {
        const string Two = "two of density, pressure and temperature";
        section.Required($"a section with velocity and {Two}")
            .WithKeys(["velocity", .. StateKeys, .. GivenComposition.Keys, .. otherKeys]);
        string[] given = [.. StateKeys.Where(key => section[key].IsPresent)];
        if (given.Length != 2)
        {
            string found = given switch { [] => "none", [var one] => $"only {one}", _ => "all three" };
            throw section.Fault($"Give exactly {Two}, not {found}.");
        }

        Expr? Field(string key) => section[key].IsPresent ? scope.Formula(section[key], place) : null;
        var velocity = scope.Vector(section["velocity"], dimensions, place);
        return new(
            velocity.Length > 0 ? velocity : [.. Enumerable.Repeat<Expr>(0, dimensions)],
            Field("density"),
            Field("pressure"),
            Field("temperature"))
        {
            Composition = CompositionReader.Required(section, scope, place),
        };
    }
}
