using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Reads <c>boundaries</c>.</summary>
internal sealed class BoundaryReader(Scope scope, Fluid fluid, Grid grid)
{
    private static readonly string[] WallKeys = ["velocity", "temperature", "heat_flux"];

    /// <summary>The grid with its ends.</summary>
    public Grid Read(Entry section)
    {
        var entries = GridReader.ByAxis(section, grid.Dimensions);
        return new([.. grid.Axes.Select((axis, index) => axis with { Ends = Ends(entries[index], index) })]);
    }

    private static string NameOf(BoundaryType type) => type.ToString().ToLowerInvariant();

    private (Boundary, Boundary)? Ends(Entry entry, int axis)
    {
        if (entry.IsSection)
        {
            entry.WithKeys("min", "max");
            return (End(entry["min"], axis), End(entry["max"], axis));
        }

        string[] names = ["periodic", .. Enum.GetValues<BoundaryType>().Select(NameOf)];
        return entry.IsPresent && entry.Choice(names) != names[0] ? (End(entry, axis), End(entry, axis)) : null;
    }

    private Boundary End(Entry entry, int axis)
    {
        entry.Required("a boundary such as {\"type\": \"wall\"}: an axis that is not periodic needs both ends");
        var name = entry.IsSection ? entry.WithKeys(["type", .. WallKeys])["type"] : entry;
        var type = name.Choice(Enum.GetValues<BoundaryType>(), NameOf);
        if (type == BoundaryType.Wall)
        {
            return Wall(entry, axis);
        }

        return WallKeys.FirstOrDefault(key => entry[key].IsPresent) is { } extra
            ? throw entry[extra].Fault($"Only a wall takes {extra}, and this boundary is {NameOf(type)}.")
            : new(type);
    }

    private Boundary Wall(Entry entry, int axis)
    {
        var place = Place.SpaceTime(grid.Dimensions);
        var (temperature, heatFlux) = (entry["temperature"], entry["heat_flux"]);
        if (temperature.IsPresent && heatFlux.IsPresent)
        {
            throw heatFlux.Fault("A wall takes a temperature or a heat_flux, not both.");
        }

        var velocity = scope.Vector(entry["velocity"], grid.Dimensions, place);
        if (velocity.Length > 0 && velocity[axis].Value != 0)
        {
            throw entry["velocity"].Fault(
                $"A wall moves in its own plane, so the {GridReader.AxisNames[axis]} component must be 0.");
        }

        var wall = new Boundary(BoundaryType.Wall)
        {
            Velocity = velocity,
            Temperature = temperature.IsPresent ? scope.PositiveFormula(temperature, place) : null,
            HeatFlux = heatFlux.IsPresent ? HeatFlux(heatFlux, place) : null,
        };
        WarnOfNoEffect(entry, wall);
        return wall;
    }

    private Expr? HeatFlux(Entry entry, Place place)
    {
        var flux = scope.Formula(entry, place);
        return fluid.Conductivity.Value != 0 ? flux
            : flux.Value == 0 ? null
            : throw entry.Fault(
                "The fluid has no conductivity, so this heat cannot enter it. Give fluid.conductivity, or heat the " +
                "fluid with sources.heating.");
    }

    private void WarnOfNoEffect(Entry entry, Boundary wall)
    {
        if (fluid.Viscosity.Value == 0 && wall.Velocity.Any(component => component.Value != 0))
        {
            entry["velocity"].Warn("This has no effect: the fluid has no viscosity, so it will slip along this wall.");
        }
        else if (fluid.Viscosity.Value == 0)
        {
            entry.Warn("The fluid has no viscosity, so it will slip along this wall.");
        }

        if (fluid.Conductivity.Value == 0 && wall.Temperature is not null)
        {
            entry["temperature"].Warn("This has no effect: the fluid has no conductivity, so no heat will pass.");
        }
    }
}
