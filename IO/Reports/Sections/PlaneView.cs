using ClusterFlow.IO.Reports.Drawing;
using ClusterFlow.IO.Reports.Reading;
using ClusterFlow.Solver.Geometry;

namespace ClusterFlow.IO.Reports.Sections;

/// <summary>How a plane of cells is seen: in its true shape, along the direction that shows most of it.</summary>
internal sealed class PlaneView
{
    private readonly Run run;
    private readonly Cut cut;
    private readonly Overlay overlay;
    private readonly Window? window;
    private readonly Lazy<Raster> raster;

    public PlaneView(Overlay overlay, Run run, Cut cut)
    {
        (this.overlay, this.run, this.cut) = (overlay, run, cut);
        Directions = cut.Axes;
        window = overlay.Window;
        var corners = new Lazy<Point[]>(Corners);
        if (cut.Curved is not null)
        {
            Directions = ((int[][])[[0, 1], [0, 2], [1, 2]]).MaxBy(pair => AreaOf(Project(corners.Value, pair)))!;
            var lattice = Project(corners.Value, Directions);
            var near = window is null ? lattice.Near : null;
            window = (window ?? near ?? lattice.Whole).AtLeast(Map.Flattest);
            Note = near is null ? "" : " The far field is left out; --window shows any part.";
        }

        raster = new(() =>
        {
            var lattice = Project(corners.Value, Directions);
            return new(lattice, window ?? lattice.Whole);
        });
    }

    /// <summary>The Cartesian directions that run to the right and upwards.</summary>
    public int[] Directions { get; }

    /// <summary>For the end of a caption.</summary>
    public string Note { get; } = "";

    public Raster Raster => raster.Value;

    /// <summary>Of values in SI units.</summary>
    public Map MapOf(string name, string caption, string field, double[] values)
    {
        var unit = overlay.Units.Field(field);
        var position = Array.ConvertAll(Directions, overlay.Units.Position);
        double[][] faces = window is var (left, bottom, right, top)
            ? [[left, right], [bottom, top]]
            : [.. cut.Axes.Select((axis, k) => position[k].Of(run, Faces(axis)))];
        MapAxis AxisOf(int k) => new(position[k].Title, faces[k]);
        return new(name, caption + Note, AxisOf(0), AxisOf(1), unit.Title, unit.Of(run, values))
        {
            Raster = window is null ? null : Raster,
        };
    }

    private static double AreaOf(Lattice lattice) => Enumerable.Range(0, lattice.Columns * lattice.Rows)
        .Sum(cell => lattice.Area(cell % lattice.Columns, cell / lattice.Columns));

    /// <summary>For want of the case's grid.</summary>
    private static Point[] FacesBetween(IReadOnlyList<Point> centres) =>
    [
        1.5 * centres[0] - 0.5 * centres[1],
        .. centres.Zip(centres.Skip(1), (left, right) => 0.5 * (left + right)),
        1.5 * centres[^1] - 0.5 * centres[^2],
    ];

    private bool HasGrid(int axis) => run.Grid?[axis].Cells == cut.Centres[axis].Length;

    private double[] Faces(int axis) => HasGrid(axis)
        ? run.Grid![axis].Faces()
        : Array.ConvertAll(FacesBetween([.. cut.Centres[axis].Select(x => new Point(x, 0, 0))]), face => face.X);

    private Point[] Corners()
    {
        var (first, second) = (cut.Axes[0], cut.Axes[1]);
        if (cut.Curved is not null && !cut.Axes.All(HasGrid))
        {
            var rows = cut.Curved.Chunk(cut.Centres[first].Length).Select(FacesBetween).ToList();
            var columns = rows[0].Select((_, i) => FacesBetween(rows.ConvertAll(row => row[i]))).ToList();
            return [.. Enumerable.Range(0, rows.Count + 1).SelectMany(j => columns.Select(column => column[j]))];
        }

        int third = 3 - first - second;
        double level = cut.Curved is null ? 0 : run.Grid![third].Centres()[cut.Start[third]];
        double[] across = Faces(first);
        Point[] corners =
        [
            .. from b in Faces(second)
               from a in across
               select Point.Of(axis => axis == first ? a : axis == second ? b : level),
        ];
        return cut.Curved is null ? corners : Array.ConvertAll(corners, run.Grid!.PointAt);
    }

    private Lattice Project(Point[] corners, int[] directions)
    {
        double size = overlay.Units.Position(0).Size(run);
        return new(
            cut.Centres[cut.Axes[0]].Length,
            cut.Centres[cut.Axes[1]].Length,
            Array.ConvertAll(corners, corner => (corner[directions[0]] / size, corner[directions[1]] / size)));
    }
}
