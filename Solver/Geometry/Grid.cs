namespace ClusterFlow.Solver.Geometry;

/// <summary>A box of cells with one, two or three axes.</summary>
internal sealed record Grid(IReadOnlyList<Axis> Axes)
{
    /// <summary>An axis that the grid lacks has one cell of length 1, centred on 0.</summary>
    private static readonly Axis Absent = new(1, -0.5, 0.5);

    public int Dimensions => Axes.Count;

    public Index3 Cells => new(this[0].Cells, this[1].Cells, this[2].Cells);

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

    /// <summary>The centres of the cells beside a face: all, or as many along each axis, evenly spread.</summary>
    public IReadOnlyList<double[]> PointsBeside(Face face, int most)
    {
        double[] Along(int axis)
        {
            double[] centres = this[axis].Centres();
            int count = Math.Min(most, centres.Length);
            return axis == face.Axis
                ? [PositionBeside(face)]
                : [.. Enumerable.Range(0, count).Select(k => centres[(2L * k + 1) * centres.Length / (2 * count)])];
        }

        var (xs, ys, zs) = (Along(0), Along(1), Along(2));
        return [.. from x in xs from y in ys from z in zs select new[] { x, y, z }];
    }

    /// <summary>The same domain with at most so many cells along each axis.</summary>
    public Grid Coarsened(int most) => new([.. Axes.Select(axis => axis with { Cells = Math.Min(axis.Cells, most) })]);
}
