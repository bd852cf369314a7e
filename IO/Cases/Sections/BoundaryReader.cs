using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Reads <c>boundaries</c>. Each kind of end reads its own keys.</summary>
internal sealed class BoundaryReader(Scope scope, Fluid fluid, Grid grid)
{
    private const string Periodic = "periodic";

    private static IReadOnlyList<BoundaryKind> Kinds => BoundaryCatalogue.Kinds;

    /// <summary>The grid with its ends.</summary>
    public Grid Read(Entry section)
    {
        var entries = GridReader.ByAxis(section, grid.Dimensions);
        return new([.. grid.Axes.Select((axis, index) => axis with { Ends = Ends(entries[index], index) })]);
    }

    private (End, End)? Ends(Entry entry, int axis)
    {
        var (lower, upper) = (new Face(axis, IsMin: true), new Face(axis, IsMin: false));
        if (entry.IsSection)
        {
            entry.WithKeys("min", "max");
            return (End(entry["min"], lower), End(entry["max"], upper));
        }

        bool hasEnds = entry.IsPresent && entry.Choice([Periodic, .. Kinds.Select(kind => kind.Type)]) != Periodic;
        return hasEnds ? (End(entry, lower), End(entry, upper)) : null;
    }

    private Boundary End(Entry entry, Face face)
    {
        entry.Required("a boundary such as {\"type\": \"wall\"}: an axis that is not periodic needs both ends");
        string[] keys = [.. Kinds.SelectMany(kind => kind.Keys).Distinct()];
        var name = entry.IsSection ? entry.WithKeys(["type", .. keys])["type"] : entry;
        var chosen = name.Choice(Kinds, kind => kind.Type);
        if (keys.Except(chosen.Keys).FirstOrDefault(key => entry[key].IsPresent) is { } extra)
        {
            var takers = Kinds.Where(kind => kind.Keys.Contains(extra)).Select(kind => kind.Type);
            throw entry[extra].Fault(
                $"Only a {string.Join(" or ", takers)} takes {extra}, and this boundary is {chosen.Type}.");
        }

        return chosen.Read(new(new Setting(entry, scope, grid.Dimensions), face, fluid)) with { Type = chosen.Type };
    }
}
