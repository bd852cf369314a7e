using ClusterFlow.Solver.Geometry;
using ClusterFlow.Solver.Setup;

namespace ClusterFlow.Solver.Diagnostics;

/// <summary>A grid line that stands on a wall.</summary>
/// <param name="Depths">The distances of its cells' centres from the wall, nearest first.</param>
/// <param name="Height">That of its far end.</param>
/// <param name="Normal">Of the wall, towards higher indices.</param>
internal sealed record WallLine(double[] Depths, double Height, Point Normal)
{
    /// <summary>What the scheme's fluxes through its foot have as a factor.</summary>
    public double Section { get; init; } = 1;

    /// <summary>Of its foot on a curved grid, in m².</summary>
    public double Area { get; init; }
}

/// <summary>
/// Measures the lines that stand on a wall. On a curved grid, distance is the thickness of the layers of cells in
/// between, so that a line may lean or bend.
/// </summary>
internal sealed class WallLines(Problem problem, Face face)
{
    private readonly Grid grid = problem.Grid;

    /// <summary>What all lines are like if the wall's axis is straight.</summary>
    public WallLine Straight { get; } = new(
        [.. problem.Grid[face.Axis].Centres().Select(at => face.Inward * (at - problem.Grid.PositionOf(face))).Order()],
        problem.Grid[face.Axis].Length,
        Point.Along(face.Axis));

    /// <summary>The lines of a box that touches the wall, as far as they lie in it, x fastest.</summary>
    public IEnumerable<WallLine> In(Box box)
    {
        if (grid.Mapping is null || box.IsEmpty)
        {
            return box.Lines(face.Axis).Select(_ => Straight);
        }

        var (points, next) = (new GridPoints(grid), Index3.Along(face.Axis, 1));
        var wider = box with { End = box.End + next };
        var (shapes, faces) = (points.Shapes(box), points.FacesBefore(face.Axis, wider));
        var metrics = new BlockMetrics(grid, problem.Scheme.Order, cells: default);
        return box.Lines(face.Axis).Select(line => Measure(face.IsMin ? line : [.. line.Reverse()]));

        WallLine Measure(Index3[] line)
        {
            var first = shapes[box.OffsetOf(line[0])];
            if (!grid[face.Axis].IsCurved)
            {
                return Straight with { Area = Math.Abs(first.SignedVolume) / first.AlongZ.Length };
            }

            var (depths, height) = (new double[line.Length], 0.0);
            foreach (var (depth, cell) in line.Index())
            {
                var shape = shapes[box.OffsetOf(cell)];
                var fromFace = shape.Centre - faces[wider.OffsetOf(face.IsMin ? cell : cell + next)];
                depths[depth] = height + face.Inward * fromFace.Dot(shape.Gradient(face.Axis).Unit);
                height += 1 / shape.Gradient(face.Axis).Length;
            }

            var area = metrics.Faces.Area(face.Axis, face.IsMin ? line[0] - next : line[0]);
            return new(depths, height, area.Unit)
            {
                Section = area.Length,
                Area = area.Length * (grid[2].IsCurved ? 1 : first.AlongZ.Length),
            };
        }
    }
}
