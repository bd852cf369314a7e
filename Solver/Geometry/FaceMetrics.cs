namespace ClusterFlow.Solver.Geometry;

/// <summary>
/// The metric terms on the faces of a curved block, for diffusion. They are the <see cref="Staggered"/> differences of
/// the positions, so the gradient of a linear field is exact.
/// </summary>
internal sealed class FaceMetrics
{
    private readonly BlockMetrics block;
    private readonly double[] weights;
    private readonly Memo<Frame>[] frames;

    public FaceMetrics(BlockMetrics block, int order)
    {
        (this.block, weights) = (block, Differences.Weights(order));
        frames = [.. block.Axes.Select(normal => new Memo<Frame>(block.Cells, site => Compute(normal, site.Cell)))];
    }

    /// <summary>That of the face after a cell along an axis, as a vector.</summary>
    public Point Area(int normal, Index3 cell) => At(normal, cell).Areas(normal);

    /// <summary>On that face, the gradient of the index along any curved axis.</summary>
    public Point Gradient(int normal, int axis, Index3 cell) => 1 / Volume(normal, cell) * At(normal, cell).Areas(axis);

    /// <summary>The volume between the centres on either side of it.</summary>
    public double Volume(int normal, Index3 cell) => At(normal, cell).Volume;

    private Frame At(int normal, Index3 cell)
    {
        var (axis, image) = (block.Axis(normal), block.Image(cell));
        int face = axis.IsPeriodic ? image[normal] : Math.Clamp(cell[normal], -1, axis.Cells - 1);
        return frames[normal][image.With(normal, face)];
    }

    private Frame Compute(int normal, Index3 cell)
    {
        var line = block.Line(normal);
        var (fourth, toWall) = (line.FourthOrder(cell[normal]), line.Extrapolation(cell[normal]));
        Point At(int across, Index3 along = default) => block.Extended(cell + Index3.Along(normal, across) + along);

        var (jump, wideJump) = (At(1) - At(0), At(2) - At(-1));
        var slope = jump - fourth / 24 * (wideJump - 3 * jump) + toWall * (jump - 1.0 / 3 * wideJump);
        Point OnFace(Index3 along) =>
            (0.5 + fourth / 16) * (At(0, along) + At(1, along)) - fourth / 16 * (At(-1, along) + At(2, along));
        Point[] tangents = [.. block.Axes.Select(axis => axis == normal ? slope : Point.Sum(weights.Select(
            (a, r) => a * (OnFace(Index3.Along(axis, r + 1)) - OnFace(Index3.Along(axis, -r - 1))))))];
        Point Cofactor(int axis) => block.Cofactor(axis, other => tangents[other]);
        return new Frame(Cofactor(0), Cofactor(1), Cofactor(2), block.Determinant(axis => tangents[axis]));
    }

    private readonly record struct Frame(Point First, Point Second, Point Third, double Volume)
    {
        public Point Areas(int axis) => axis == 0 ? First : axis == 1 ? Second : Third;
    }
}
