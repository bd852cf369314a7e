namespace ClusterFlow.Solver.Geometry;

/// <summary>The <see cref="AxisMetrics"/> of one axis as kernels see them, at this cell or the face after it.</summary>
internal sealed class MeshAxis
{
    private readonly Mesh mesh;

    public MeshAxis(Axis axis, int number, int order, Mesh mesh)
    {
        (Axis, Number, this.mesh) = (axis, number, mesh);
        Metrics = new AxisMetrics(axis, order);
        double spacing = axis.Length / axis.Cells;
        Expr Metric(Func<int, double> stretched, Func<double, double> f) =>
            axis.Stretching is null ? f(spacing) : Table(i => f(stretched(i)));

        Index = Table(i => i);
        Position = Table(i => Metrics.Centre(axis.IsPeriodic ? Metrics.Image(i) : i));
        Width = Metric(Metrics.Width, width => width);
        InverseWidth = Metric(Metrics.Width, width => 1 / width);
        InverseGap = Metric(Metrics.Gap, gap => 1 / gap);
        FourthOrder = Table(Metrics.FourthOrder);
    }

    public Axis Axis { get; }

    public int Number { get; }

    public AxisMetrics Metrics { get; }

    public Expr Index { get; }

    public Expr Position { get; }

    /// <summary>In the halo, the position of the cell that is copied; always inside the domain.</summary>
    public Expr ImagePosition => Table(i => Metrics.Centre(Metrics.Image(i)));

    public Expr Width { get; }

    public Expr InverseWidth { get; }

    /// <summary>What turns a difference across a face into a gradient.</summary>
    public Expr InverseGap { get; }

    public Expr InverseWideGap => Axis.Stretching is null ? InverseGap / 3 : Table(i => 1 / Metrics.WideGap(i));

    /// <summary>With equal cells, the bound for fourth order covers a wall's face as well.</summary>
    public Expr InverseSpacingSquared =>
        Axis.Stretching is null ? Square(InverseWidth) : Table(Metrics.InverseSpacingSquared);

    /// <summary>1 on faces where diffusion is of fourth order, and 0 where it is of second.</summary>
    public Expr FourthOrder { get; }

    /// <summary>−1 in the mirror image behind a wall, and else 1.</summary>
    public Expr MirrorSign => Table(i => Metrics.IsMirrored(i) ? -1 : 1);

    /// <summary><see cref="AxisMetrics.Extrapolation"/> on the face of one end, and 0 on all others.</summary>
    public Expr ExtrapolationTo(Face end) =>
        Table(face => face == (end.IsMin ? -1 : Axis.Cells - 1) ? Metrics.Extrapolation(face) : 0);

    public Expr Table(Func<int, double> value) => mesh.Table(Number, value);
}
