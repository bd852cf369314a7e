using ClusterFlow.IO.Cases.Formulas;
using ClusterFlow.IO.Cases.Json;
using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Symbolic;
using ClusterFlow.Solver.Thermodynamics;

namespace ClusterFlow.IO.Cases.Sections;

/// <summary>Warns of given temperatures at which the substance is a solid. Most are in degrees Celsius.</summary>
internal static class ColdStates
{
    /// <summary>Along each axis. A slip in units shows nearly everywhere, so a few will do.</summary>
    private const int Samples = 5;

    /// <summary>Call it when the sections have been read, and so are known to be valid.</summary>
    public static void Warn(Entry root, Scope scope, Substance substance, Grid grid)
    {
        Check(root["initial"], Place.Initial(grid.Dimensions), Points(Centres));
        foreach (var (normal, name) in GridReader.AxisNames.Take(grid.Dimensions).Index())
        {
            foreach (var (side, face) in ((string, double)[])[("min", grid[normal].Min), ("max", grid[normal].Max)])
            {
                var place = Place.SpaceTime(grid.Dimensions);
                var end = root["boundaries"][name][side];
                foreach (var patch in end.IsList ? end.Items("patches") : [end])
                {
                    Check(patch, place, Points(axis => axis == normal ? [face] : Centres(axis)));
                }
            }
        }

        IEnumerable<double> Centres(int axis) =>
            Enumerable.Range(0, Samples).Select(k => grid[axis].Min + grid[axis].Length * (k + 0.5) / Samples);

        IEnumerable<Point> Points(Func<int, IEnumerable<double>> along) =>
            from x in along(0) from y in along(1) from z in along(2) select grid.PointAt(new(x, y, z));

        void Check(Entry section, Place place, IEnumerable<Point> positions)
        {
            if ((section["temperature"].Optional ?? section["total_temperature"].Optional) is { } entry
                && substance.FrozenWarning(Lowest(scope.Formula(entry, place), positions)) is { } warning)
            {
                entry.Warn(warning);
            }
        }
    }

    /// <summary>At the start and without noise. Values that are no temperature at all are refused elsewhere.</summary>
    private static double Lowest(Expr temperature, IEnumerable<Point> positions)
    {
        Expr[] others = [.. Graph.Nodes([temperature]).Where(node => node.Op == Op.Variable).Except(Symbols.Position)];
        var field = new Interpreter([.. Symbols.Position, .. others], [temperature]);
        var values = positions.Select(at => field.Evaluate([at.X, at.Y, at.Z, .. new double[others.Length]])[0]);
        return values.Where(value => value > 0).DefaultIfEmpty(double.NaN).Min();
    }
}
