using ClusterFlow.Decomposition;
using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.IO.Initial;
using ClusterFlow.Solver.Boundaries;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Input;
using ClusterFlow.Solver.Setup;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>
/// Reads an <c>initial</c> that has a <c>file</c>. Only a run that starts from the file refuses its faults, so that
/// resumed runs and reports can do without it.
/// </summary>
internal static class InitialFileReader
{
    public static FlowFormulas Read(Entry section, Scope scope, Grid grid, string folder)
    {
        var place = Place.Initial(grid.Dimensions);
        section.WithKeys(
            ["velocity", "density", "pressure", "temperature", .. GivenComposition.Keys, "file", "turbulence"]);
        string path = section["file"].Text() is ""
            ? throw section["file"].Expected("the path of an HDF5 file")
            : Path.GetFullPath(section["file"].FilePath(folder));
        section["file"].Rewrite(path);
        Expr? Field(string key) => section[key].IsPresent ? scope.Formula(section[key], place) : null;
        var velocity = scope.Vector(section["velocity"], grid.Dimensions, place);
        var flow = new FlowFormulas(
            velocity.Length > 0 ? velocity : StoredFlow.OpenVelocity(grid),
            Field("density"),
            Field("pressure"),
            Field("temperature"))
        {
            File = path,
            Composition = CompositionReader.Read(section, scope, place)
                ?? StoredFlow.OpenComposition(scope.Mixture?.Variables.Count ?? 0),
        };
        return flow is { Density: not null, Pressure: not null, Temperature: not null }
            ? throw section.Fault("Give at most two of density, pressure and temperature, not all three.")
            : flow;
    }

    /// <summary>Reads the ends. They take their scales from the flow, for which its middle stands in.</summary>
    public static Grid ReadEnds(Entry root, Scope scope, Fluid fluid, Grid cells, FlowFormulas initial)
    {
        var entry = root["initial"]["file"];
        var typical = initial with { Density = double.NaN, Temperature = double.NaN };
        string? fault = null;
        try
        {
            using var file = new StoredFile(initial.File!);
            var stored = new StoredFlow(file, initial, fluid, cells, carried: []);
            if (stored.Doubt is { } doubt)
            {
                entry.Warn(doubt);
            }

            typical = root["boundaries"].IsPresent ? InMiddle(stored, initial, fluid, cells) : typical;
        }
        catch (SetupException error)
        {
            fault = File.Exists(initial.File) || Directory.Exists(initial.File)
                ? error.Message
                : $"{error.Message} A wall that blows or sucks needs its pressure, in a resumed run too.";
        }

        var grid = new BoundaryReader(scope, fluid, cells, typical).Read(root["boundaries"]);
        return fault is not null && grid.Ends<Boundary>().Any(end => end.End.IsPorous)
            ? throw entry.Fault(fault)
            : grid;
    }

    /// <summary>The file's velocity and composition stay open: those of the middle say nothing of the ends.</summary>
    private static FlowFormulas InMiddle(StoredFlow stored, FlowFormulas initial, Fluid fluid, Grid cells)
    {
        var cell = new Box(default, new(1, 1, 1));
        var flow = stored.FlowIn(cells.Coarsened(1), cell);
        if (flow.Sources is not [var source])
        {
            return flow;
        }

        double[][] values = [.. source.Variables.Select(_ => new double[1])];
        source.Read(cell, values);
        Expr? There(Expr? part) => part?.Substitute([.. source.Variables], [.. values.Select(Expr (v) => v[0])]);
        return initial with
        {
            Density = flow.Temperature is null ? There(flow.Density) : null,
            Pressure = There(flow.Pressure
                ?? fluid.Properties.Pressure.Of(flow.Density!, flow.Temperature!, flow.Composition.Fractions)),
            Temperature = There(flow.Temperature),
        };
    }
}
