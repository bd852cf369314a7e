namespace ClusterFlow.Solver.Geometry;

/// <summary>A block of cells with one, two or three axes: a box, or its image under a <see cref="Mapping"/>.</summary>
internal sealed record Grid(IReadOnlyList<Axis> Axes)
{
    /// <summary>An axis that the grid lacks has one cell of length 1, centred on 0.</summary>
    private static readonly Axis Absent = new(1, -0.5, 0.5);

    /// <summary>The lines along which the length of a curved axis is measured, across each other axis.</summary>
    private const int SampleLines = 8;

    /// <summary>A share of a length that is the rounding of a mesh file.</summary>
    private const double Parallel = 1e-6;

    public Mapping? Mapping { get; init; }

    public int Dimensions => Axes.Count;

    public Index3 Cells => new(this[0].Cells, this[1].Cells, this[2].Cells);

    /// <summary>Of a box. That of a curved block is a sum over its cells.</summary>
    public double Volume => this[0].Length * this[1].Length * this[2].Length;

    public bool IsPeriodic => Axes.All(axis => axis.IsPeriodic);

    public Axis this[int axis] => axis < Dimensions ? Axes[axis] : Absent;

    /// <summary>The ends of one kind, from x_min to z_max.</summary>
    public IEnumerable<(Face Face, T End)> Ends<T>()
        where T : End =>
        from axis in Enumerable.Range(0, Dimensions)
        from isMin in (bool[])[true, false]
        let end = isMin ? Axes[axis].Ends?.Min : Axes[axis].Ends?.Max
        where end is T
        select (new Face(axis, isMin), (T)end);

    /// <summary>The coordinate at which a face lies along its axis.</summary>
    public double PositionOf(Face face) => face.IsMin ? this[face.Axis].Min : this[face.Axis].Max;

    /// <summary>The coordinate of the centres of the cells beside a face.</summary>
    public double PositionBeside(Face face) => this[face.Axis].Centres()[face.IsMin ? 0 : ^1];

    /// <summary>A formula on a face: a straight one fixes a coordinate. On a curved one the formula stays.</summary>
    public Expr On(Face face, Expr formula) => Fixed(face.Axis, PositionOf(face), formula);

    /// <summary>Likewise at the centres of the cells beside it.</summary>
    public Expr Beside(Face face, Expr formula) => Fixed(face.Axis, PositionBeside(face), formula);

    public Grid WithEnds(Func<int, (End Min, End Max)?> ends) =>
        this with { Axes = [.. Axes.Select((axis, k) => axis with { Ends = ends(k) })] };

    /// <summary>The length after which the grid repeats along a Cartesian direction, if it does.</summary>
    public double? PeriodAlong(int direction) => Enumerable.Range(0, Dimensions).Where(axis => this[axis].IsPeriodic)
        .Select(axis => this[axis].IsCurved ? Mapping!.Span(axis, default) : this[axis].Length * Point.Along(axis))
        .Where(span => span.With(direction, 0).Length < Parallel * span.Length)
        .Select(span => (double?)span.Length)
        .FirstOrDefault(length => length > Parallel * LengthAlong(direction));

    /// <summary>Where a point lies in space, given its coordinate along each axis.</summary>
    public Point PointAt(Point coordinates) => Mapping is null ? coordinates
        : this[2].IsCurved ? Mapping.At(coordinates)
        : Mapping.At(coordinates).With(2, coordinates.Z);

    /// <summary>In m. For a curved axis, a mean over its lines.</summary>
    public double LengthAlong(int axis)
    {
        if (!this[axis].IsCurved)
        {
            return this[axis].Length;
        }

        double[] faces = (this[axis] with { Cells = Math.Min(this[axis].Cells, 4 * SampleLines) }).Faces();
        return Lattice(SampleLines, axis, 0).Average(start => faces.Zip(faces.Skip(1))
            .Sum(step => (PointAt(start.With(axis, step.Second)) - PointAt(start.With(axis, step.First))).Length));
    }

    /// <summary>The unit normal of a face, towards higher indices, for use in its formulas.</summary>
    public IReadOnlyList<Expr> NormalOf(Face face) => [.. Axes.Select(
        (axis, k) => this[face.Axis].IsCurved && axis.IsCurved ? Face.Normal[k] : k == face.Axis ? 1 : 0)];

    /// <summary>
    /// The position and the normal of the cells beside a face: all, or as many along each axis, evenly spread. The
    /// position is the cell's centre, or on a curved face the point of that.
    /// </summary>
    public IReadOnlyList<double[]> PointsBeside(Face face, int most)
    {
        bool isCurved = this[face.Axis].IsCurved;
        return
        [
            .. from s in Lattice(most, face.Axis, isCurved ? PositionOf(face) : PositionBeside(face))
               let x = PointAt(s)
               let n = isCurved ? Mapping!.Normal(face.Axis, s) : Point.Along(face.Axis)
               select new[] { x.X, x.Y, x.Z, n.X, n.Y, n.Z },
        ];
    }

    /// <summary>The same domain with at most so many cells along each axis.</summary>
    public Grid Coarsened(int most) =>
        this with { Axes = [.. Axes.Select(axis => axis with { Cells = Math.Min(axis.Cells, most) })] };

    private Expr Fixed(int axis, double coordinate, Expr formula) =>
        this[axis].IsCurved ? formula : formula.Substitute([Symbols.Position[axis]], [coordinate]);

    /// <summary>The coordinates of cell centres, evenly spread, but with one coordinate fixed.</summary>
    private IEnumerable<Point> Lattice(int most, int fixedAxis, double coordinate)
    {
        double[] Along(int axis)
        {
            double[] centres = this[axis].Centres();
            int count = Math.Min(most, centres.Length);
            return axis == fixedAxis
                ? [coordinate]
                : [.. Enumerable.Range(0, count).Select(k => centres[(2L * k + 1) * centres.Length / (2 * count)])];
        }

        var (xs, ys, zs) = (Along(0), Along(1), Along(2));
        return from x in xs from y in ys from z in zs select new Point(x, y, z);
    }
}
