using ClusterFlow.Solver.Kernels;

namespace ClusterFlow.Solver.Geometry;

/// <summary>
/// One axis as kernels see it, at this cell or the face after it. Physics is written in its normals and areas. Those of
/// a straight axis are the constants 0 and 1, which drop out; a <see cref="CurvedAxis"/> has tables for them.
/// </summary>
internal class MeshAxis
{
    public MeshAxis(Axis axis, int number, int order, Mesh mesh)
    {
        (Axis, Number, Mesh) = (axis, number, mesh);
        Metrics = new AxisMetrics(axis, order);
        double spacing = axis.Length / axis.Cells;
        Expr Metric(Func<int, double> stretched, Func<double, double> f) =>
            axis.Stretching is null ? f(spacing) : Table(i => f(stretched(i)));

        Index = Table(i => i);
        Position = Table(i => Metrics.Centre(axis.IsPeriodic ? Metrics.Image(i) : i));
        Step = Metric(Metrics.Width, width => width);
        InverseStep = Metric(Metrics.Width, width => 1 / width);
        InverseGap = Metric(Metrics.Gap, gap => 1 / gap);
        FourthOrder = Table(Metrics.FourthOrder);
    }

    public Axis Axis { get; }

    public int Number { get; }

    public AxisMetrics Metrics { get; }

    public virtual bool IsCurved => false;

    public Expr Index { get; }

    /// <summary>The Cartesian coordinate of this axis's number.</summary>
    public virtual Expr Position { get; }

    /// <summary>In the halo, the position of the cell that is copied; always inside the domain.</summary>
    public virtual Expr ImagePosition => Table(i => Metrics.Centre(Metrics.Image(i)));

    /// <summary>The cell's width in the axis's own coordinate, which on a curved axis counts cells.</summary>
    public Expr Step { get; }

    public Expr InverseStep { get; }

    /// <summary>What turns a difference across a face into a derivative by that coordinate.</summary>
    public Expr InverseGap { get; }

    public Expr InverseWideGap => Axis.Stretching is null ? InverseGap / 3 : Table(i => 1 / Metrics.WideGap(i));

    /// <summary>The cell's thickness, in m.</summary>
    public virtual Expr Width => Step;

    public virtual Expr InverseWidth => InverseStep;

    /// <summary>What turns a difference of fluxes into a rate.</summary>
    public virtual Expr PerVolume => InverseStep;

    /// <summary>With equal cells, the bound for fourth order covers a wall's face as well.</summary>
    public virtual Expr InverseSpacingSquared =>
        Axis.Stretching is null ? Square(InverseWidth) : Table(Metrics.InverseSpacingSquared);

    /// <summary>The cell's unit normal, towards higher indices.</summary>
    public virtual IReadOnlyList<Expr> Normal => Cartesian;

    /// <summary>The size of its cross-section. It is 1 on a straight axis, whose fluxes are per area.</summary>
    public virtual Expr Section => 1;

    /// <summary>The normal times the section.</summary>
    public virtual IReadOnlyList<Expr> Area => Cartesian;

    /// <summary>The change of the area from cell to cell, per unit volume. Over all axes it sums to 0.</summary>
    public virtual IReadOnlyList<Expr> Widening => [.. Cartesian.Select(Expr (_) => 0)];

    /// <summary>The normal at the nearer end of the cell's grid line.</summary>
    public virtual IReadOnlyList<Expr> EndNormal => Cartesian;

    public virtual Expr EndSection => 1;

    /// <summary>The area of the face, for diffusion.</summary>
    public virtual IReadOnlyList<Expr> FaceArea => Cartesian;

    /// <summary>The normal of the face, for a flux that stands for those of all pairs across it.</summary>
    public virtual IReadOnlyList<Expr> GatheredNormal => Cartesian;

    public virtual Expr GatheredSection => 1;

    /// <summary>1 on faces where diffusion is of fourth order, and 0 where it is of second.</summary>
    public Expr FourthOrder { get; }

    protected Mesh Mesh { get; }

    private Expr[] Cartesian => [.. Enumerable.Range(0, Mesh.Grid.Dimensions).Select(Expr (k) => k == Number ? 1 : 0)];

    /// <summary>That of the axis's coordinate: in the cell, or on its face along some axis.</summary>
    public virtual IReadOnlyList<Expr> Gradient(MeshAxis? onFaceOf = null) => Cartesian;

    /// <summary>From this cell to another. Behind an end, a cell lies where the cell that it copies does.</summary>
    public virtual IReadOnlyList<Expr> Separation(int distance)
    {
        var length = Axis is { IsPeriodic: true, Stretching: null } ? distance * Width
            : Axis.IsPeriodic
                ? Table(i => Metrics.Centre(Metrics.Image(i) + distance) - Metrics.Centre(Metrics.Image(i)))
            : Table(i => Metrics.Centre(Metrics.Image(i + distance)) - Metrics.Centre(Metrics.Image(i)));
        return [.. Cartesian.Select(part => part * length)];
    }

    /// <summary>A vector as it is, but reflected in the mirror image behind a wall.</summary>
    public virtual IReadOnlyList<Expr> Mirrored(IReadOnlyList<Expr> vector) =>
        [.. vector.Select((part, k) => k == Number ? Table(i => Metrics.IsMirrored(i) ? -1 : 1) * part : part)];

    /// <summary>A gradient with its slope along this axis times a factor, and the others as they are.</summary>
    public virtual Expr[] Scaled(IReadOnlyList<Expr> vector, Expr factor) =>
        [.. vector.Select((part, k) => k == Number ? factor * part : part)];

    /// <summary>From the first cell behind an end to its image, along the normal.</summary>
    public virtual Expr DistanceToImage(Face face) =>
        Table(i => 2 * Math.Abs(Metrics.Centre(i) - Mesh.Grid.PositionOf(face)));

    /// <summary>The surface between this cell and the one at a distance, given each cell's velocity.</summary>
    public virtual Crossing Between(IReadOnlyList<Expr> velocity, int distance) =>
        new(Cartesian, velocity[Number].Stored(), velocity[Number].At(Number, distance));

    /// <summary><see cref="AxisMetrics.Extrapolation"/> on the face of one end, and 0 on all others.</summary>
    public Expr ExtrapolationTo(Face end) =>
        Table(face => face == (end.IsMin ? -1 : Axis.Cells - 1) ? Metrics.Extrapolation(face) : 0);

    /// <summary>1 on the face of one end, and 0 on all others.</summary>
    public Expr IsOn(Face end) => Table(face => face == (end.IsMin ? -1 : Axis.Cells - 1) ? 1 : 0);

    public Expr Table(Func<int, double> value) => Mesh.Table(Number, value);
}
